// Signs that the user named the wrong earlier release, or the wrong source.

import type { Warning } from "../../errors.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { domainOf, type Entry, type Inventory, titleOf } from "../../inventory/model.js";
import { rootOf } from "../../names.js";

/** A warning when an inventory is unlikely to be an earlier release of this project. */
export function warnIfUnrelated(previous: Inventory, built: Inventory): Warning | undefined {
  const objects = ({ entries }: Inventory): Entry[] => entries.filter(({ type }) => domainOf(type) !== "std");
  const [before, now] = [objects(previous), objects(built)];
  const label = `the previous inventory (${titleOf(previous) || "unnamed"})`;

  const isFarSmaller = now.length > 0 || built.entries.length > 5 * previous.entries.length;
  if (before.length === 0 && previous.entries.length <= 20 && isFarSmaller) {
    const advice = "name the docs of one version, such as …/en/stable/";
    return { message: `${label} is nearly empty, like a landing page's; ${advice}`, isRequested: true };
  }
  const roots = new Set(now.map(({ name }) => rootOf(name)));
  const plain = ({ project }: Inventory): string => project.toLowerCase().replace(/[\W_]/g, "");
  if (before.some(({ name }) => roots.has(rootOf(name))) || plain(previous) === plain(built)) return undefined;
  return {
    message: `${label} looks like another project's: it shares no package with ${built.project || "this one"}`,
    isRequested: true,
  };
}

/** A warning when the inventory documents nothing of the packages that were read. */
export function warnIfUndocumented(packages: readonly string[], { python }: IndexedInventory): Warning[] {
  const isDocumented = packages.some((name) => python.at(name).length + python.below(name).length > 0);
  const advice = "is that the right source? If the package has another name than its folder, write NAME=FOLDER";
  return isDocumented ? [] : [{ message: `the inventory has no name in ${packages.join(" or ")}; ${advice}` }];
}
