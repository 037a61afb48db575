// Opens an earlier release whole: its inventory, and the headings and history that it publishes beside that.
import { concerning } from "../errors.js";
import type { LoadedInventory } from "../io/loaded.js";
import { readHeadings, SEARCH_INDEX } from "../redirect/headings.js";
import { decodeHistory, HISTORY_FILE } from "../redirect/history.js";
import type { Release } from "../redirect/old-urls.js";
import { decodeAsSaved } from "../text.js";

/** What to ask `Open` for beside the inventory. */
export const COMPANIONS = [HISTORY_FILE, SEARCH_INDEX] as const;

export function toRelease({ inventory, origin, companions }: LoadedInventory): Release {
  const read = <T>(name: string, parse: (text: string) => T): T | undefined => {
    const file = companions?.get(name);
    return file && concerning(file.origin, () => parse(decodeAsSaved(file.bytes)));
  };
  return {
    inventory,
    origin,
    history: read(HISTORY_FILE, decodeHistory),
    headings: read(SEARCH_INDEX, (text) => readHeadings(text, inventory)),
  };
}
