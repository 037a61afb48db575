// Documented modules that the source lacks, as when a package lies in several folders and only one was read.
import type { Warning } from "../../errors.js";
import type { Entry } from "../../inventory/model.js";
import { isIdentifier, leafOf, parentOf, withAncestors } from "../../names.js";
import { optionName } from "../../option-names.js";
import type { Program } from "../../python/program.js";
import type { SourceTree } from "../../python/source-tree.js";
import { few } from "../../text.js";

const MODULE_LEVEL_TYPES = ["py:class", "py:exception", "py:function"];

export function warnOfMissingSource(entries: readonly Entry[], tree: SourceTree, { modules }: Program): Warning[] {
  const namesOf = (types: readonly string[]): string[] =>
    entries.filter(({ type }) => types.includes(type)).map(({ name }) => name);
  const declared = withAncestors(namesOf(["py:module"]));
  // `kit.plugin.Thing` implies a module `kit.plugin`, unless that is documented as something else, such as a class.
  const objects = new Set(entries.filter(({ type }) => type !== "py:module").map(({ name }) => name));
  const implied = [...withAncestors(namesOf(MODULE_LEVEL_TYPES).map(parentOf))].filter((name) => !objects.has(name));

  const isMissing = (name: string): boolean => {
    if (!isIdentifier(leafOf(name)) || modules.has(name) || tree.find(name)) return false;
    // A first segment may be no module at all, as in `.. function:: parser.add_option`.
    if (parentOf(name) === "") return declared.has(name);
    // A package may bind the name itself, as `os` does `path`.
    const isBound = modules.get(parentOf(name))?.object.members.has(leafOf(name));
    return Boolean(tree.find(parentOf(name))?.isPackage) && !isBound;
  };
  const missing = [...new Set([...declared, ...implied])].filter(isMissing).sort();
  if (missing.length === 0) return [];
  const advice = `for aliases there too, name every source folder in ${optionName("source")}`;
  return [{ message: `found no source for ${few(missing)}; ${advice}` }];
}
