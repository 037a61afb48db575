import { join } from "node:path";
import { tree } from "./files.js";

/** What the extension says of intersphinx. Each key has a line for each entry: type, URL and name, with tabs between. */
export function intersphinxWith(inventories: Record<string, string>) {
  const keys = Object.keys(inventories);
  const lines = keys.flatMap((key) => inventories[key].match(/.+/g)?.map((line) => `${key}\t${line}`) ?? []);
  const file = join(tree({ entries: lines.join("\n") }), "entries");
  return { file, digest: lines.join(), unloaded: keys.filter((key) => inventories[key] === "") };
}
