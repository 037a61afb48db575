// What the Sphinx extension is told of the saved copies. python/objinv/_copies.py has the same records.
import { withoutSecrets } from "../../io/urls.js";
import type { SphinxCopies } from "../../tasks/mapping/sphinx-copies.js";
import { printable } from "../../text.js";
import { describeRemoved, describeSaved } from "./mapping.js";

const HOW_TO_SAVE =
  "run objinv mapping --save, or for an entry that an extension adds, build with -D objinv_save_inventories=1";

export interface CopiesReport {
  /** The path of each copy, by its entry's target. */
  readonly paths: Readonly<Record<string, string>>;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export function copiesReport(found: SphinxCopies | undefined): CopiesReport | null {
  if (!found) return null;
  const { copies, saved, removed } = found;
  const lacking = copies
    .filter(({ path }) => path === undefined)
    .map(({ entry }) => `"${entry.key || withoutSecrets(entry.target)}"`);
  const notes = [
    ...saved.filter(({ reason }) => reason === undefined).flatMap(describeSaved),
    ...removed.map(describeRemoved),
    ...(lacking.length > 0 ? [`no saved copy for the URL of ${lacking.join(", ")}; to save one, ${HOW_TO_SAVE}`] : []),
  ];
  const warnings = saved.filter(({ reason }) => reason !== undefined).flatMap(describeSaved);
  return {
    paths: Object.fromEntries(copies.flatMap(({ entry, path }) => (path === undefined ? [] : [[entry.target, path]]))),
    notes: notes.map(printable),
    warnings: warnings.map(printable),
  };
}
