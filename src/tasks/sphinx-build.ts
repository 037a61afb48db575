// One Sphinx build: the evidence is read once, and serves both the project's own references and its objects.inv.

import { createHash } from "node:crypto";
import { type AliasResult, type Evidence, planAliases } from "../alias/plan-aliases.js";
import type { Warning } from "../errors.js";
import { describeWarning } from "../errors.js";
import { encodeInventory } from "../inventory/encode.js";
import type { Inventory } from "../inventory/model.js";
import { loadInventory } from "../io/load.js";
import type { PackageLocation } from "../io/packages.js";
import { findSettings, findSource, foldersAround } from "../io/sphinx-project.js";
import { writeAtomically } from "../io/write.js";
import { rootOf } from "../names.js";
import { type LinkTarget, type Reference, ReferenceResolver } from "../references/resolver.js";
import { Suggestions } from "../references/suggestions.js";
import { count, printable } from "../text.js";
import { type AliasRun, describeInputs, runAlias } from "./alias.js";
import { openPrevious } from "./open.js";
import { pythonNames } from "./read-code.js";

export interface Project {
  /** The folder of conf.py. */
  readonly folder: string;
  /** The settings that conf.py gives. */
  readonly overrides: Readonly<Record<string, unknown>>;
  /** Where Sphinx's interpreter would import the documented packages from. */
  readonly importable: readonly PackageLocation[];
  /** What Sphinx has read, as it would write it. */
  readonly inventory: Inventory;
}

/** A Sphinx warning of the type `objinv.SUBTYPE`. */
interface Notice {
  readonly subtype: "alias" | "lost" | "source";
  readonly place: string | null;
  readonly message: string;
}

interface Report {
  readonly summary: string;
  readonly warnings: readonly Notice[];
  /** Changes when the aliases do. */
  readonly digest: string;
}

const FEW = 10;
/** The error above it may name options that only the command line has. */
const PREVIOUS_ADVICE =
  'This is the earlier release in "previous". Name a copy saved with objinv fetch, ' +
  "or pass -D objinv_previous= for a build that will not be published.";

export class SphinxBuild {
  readonly opening: Report;
  readonly #evidence: Evidence;
  readonly #references: ReferenceResolver;
  readonly #suggestions: Suggestions;

  static async open({ folder, overrides, importable, inventory }: Project): Promise<SphinxBuild> {
    // Frozen, as a decoded inventory is, its entries are indexed once for all the steps below.
    Object.freeze(inventory.entries);
    const folders = foldersAround(folder);
    const settings = findSettings(folders, overrides);
    const releases = await openPrevious(settings.previous ?? [], loadInventory, PREVIOUS_ADVICE);
    const previous = releases.map(({ inventory }) => inventory);
    const run = await runAlias(inventory, {
      ...settings,
      previous,
      findSource: (names) => findSource(folders, importable, names),
    });
    const { sources } = run;
    const names = pythonNames([inventory, ...previous]);
    const isMissing = names.length > 0 && sources.length === 0 && settings.source === undefined;
    const summary = `read ${describeInputs(sources, settings.file) || "no source and no settings file"}`;
    return new SphinxBuild(inventory, run, summary, isMissing ? [noSource(names)] : []);
  }

  private constructor(
    inventory: Inventory,
    { evidence, result }: AliasRun,
    summary: string,
    notices: readonly Notice[],
  ) {
    const warnings = [...notices, ...result.warnings.map(toNotice), ...lostLinks(result)];
    this.opening = { summary, warnings, digest: digestOf(result) };
    this.#evidence = evidence;
    this.#references = new ReferenceResolver(inventory, result.aliases, evidence.source, evidence.removed);
    this.#suggestions = new Suggestions(inventory.entries);
  }

  resolve(reference: Reference): LinkTarget[] {
    return this.#references.resolve(reference);
  }

  suggest(reference: Reference): string[] {
    return this.#suggestions.nearest(reference).map(printable);
  }

  /** Plans anew from the file, which another extension may have changed. */
  async publish(path: string): Promise<Report> {
    const result = planAliases((await loadInventory(path)).inventory, this.#evidence);
    const { length } = result.aliases;
    if (length > 0) writeAtomically(path, encodeInventory(result.inventory));
    const told = new Set(this.opening.warnings.map(({ message }) => message));
    return {
      summary: length > 0 ? `added ${count(length, "alias", "aliases")} to objects.inv` : "no aliases to add",
      warnings: result.warnings.map(toNotice).filter(({ message }) => !told.has(message)),
      digest: digestOf(result),
    };
  }
}

function digestOf({ aliases }: AliasResult): string {
  const entries = aliases.map(({ entry }) => entry);
  return createHash("sha256").update(JSON.stringify(entries)).digest("hex");
}

/** Sphinx takes a location with no line for the name of a document. */
function toNotice({ place, message }: Warning): Notice {
  if (place && /:\d+$/.test(place)) return { subtype: "alias", place: printable(place), message: printable(message) };
  return { subtype: "alias", place: null, message: describeWarning({ place, message }) };
}

function lostLinks({ lost }: AliasResult): Notice[] {
  if (lost.length === 0) return [];
  const names = few(lost.map(({ type, name }) => `${type} ${name}`));
  const cure = 'give each an alias, or list it under "removed"; objinv diff shows them all';
  return [
    {
      subtype: "lost",
      place: null,
      message: `${count(lost.length, "link")} of an earlier release lost: ${names}; ${cure}`,
    },
  ];
}

function noSource(names: readonly string[]): Notice {
  const cure = "install the package, or set objinv_source in conf.py to its folder (or to [] if there is none)";
  return {
    subtype: "source",
    place: null,
    message: `found no source for ${few([...new Set(names.map(rootOf))])}; ${cure}`,
  };
}

function few(names: readonly string[]): string {
  return printable(names.slice(0, FEW).join(", ") + (names.length > FEW ? ", …" : ""));
}
