// The TOML form of Julia's DocInventories: the project and its version, then a `[[domain.role]]` table for each entry.
import { ObjinvError } from "../errors.js";
import { enforce } from "../limits.js";
import { isTable, parseToml, type Table } from "../toml.js";
import { sphobjinvEntry, text } from "./fields.js";
import type { Entry, InventoryFile } from "./model.js";

/** Its first line. Early releases have an `[Inventory]` table in its place, which also holds the project and version. */
export const DOCINVENTORIES_SIGNATURE = /^[ \t]*(?:# DocInventory version |\[Inventory\])/m;

export function parseDocInventories(bytes: Uint8Array): InventoryFile {
  const { Inventory: header, ...document } = parseToml(bytes);
  const { project: _project, version: _version, ...domains } = document;
  const about = { version: "", ...(isTable(header) ? header : document) };
  const inventory = {
    project: text(about, "project", "the header"),
    version: text(about, "version", "the header"),
    entries: Object.entries(domains).flatMap(([domain, roles]) => entriesOf(domain, roles)),
  };
  enforce("inventoryLines", inventory.entries.length);
  return { inventory, format: "docinventories-toml", flaws: [] };
}

function entriesOf(domain: string, roles: unknown): Entry[] {
  if (!isTable(roles)) throw notEntries(domain);
  const defaults: Table = { priority: domain === "std" ? -1 : 1, dispname: "-" };
  return Object.entries(roles).flatMap(([role, items]) => {
    if (!Array.isArray(items) || !items.every(isTable)) throw notEntries(`${domain}.${role}`);
    return items.map((item, index) =>
      sphobjinvEntry({ ...defaults, ...item, domain, role }, `[[${domain}.${role}]] number ${index + 1}`),
    );
  });
}

function notEntries(key: string): ObjinvError {
  return new ObjinvError(`${JSON.stringify(key)} is not a list of entries; start each with a line [[domain.role]]`);
}
