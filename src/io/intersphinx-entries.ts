// The entries that intersphinx has loaded in a Sphinx build, which the extension hands over in a file.
import { readFileSync } from "node:fs";
import type { ExternalEntry } from "../references/dependencies.js";

/** There may be 100,000 entries. A rebuild in which nothing has changed reads them only to check rules. */
export interface IntersphinxEntries {
  /** It has a line for each entry: its key in `intersphinx_mapping`, its type, URL and name, with tabs between. */
  readonly file: string;
  /** Changes when the file does. */
  readonly digest: string;
  /** The keys whose inventory intersphinx could not load. */
  readonly unloaded: readonly string[];
}

export function readEntries({ file }: IntersphinxEntries): ExternalEntry[] {
  const lines = readFileSync(file, "utf8").matchAll(/^(.*?)\t(.*?)\t(.*?)\t(.*)/gm);
  return Array.from(lines, ([, project = "", type = "", uri = "", name = ""]) => ({ name, type, uri, project }));
}
