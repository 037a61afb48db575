// The typed fields of a JSON or TOML inventory. `place` says in an error where the field is, as in `entries[3]`.
import { ObjinvError } from "../errors.js";
import { enforce } from "../limits.js";
import type { Table } from "../toml.js";
import { expand, writable } from "./line.js";
import type { Entry } from "./model.js";

export function asList(value: unknown, key: string): readonly unknown[] {
  if (!Array.isArray(value)) throw new ObjinvError(`"${key}" must be a list`);
  enforce("inventoryLines", value.length);
  return value;
}

export function text(table: Table, key: string, place: string): string {
  const value = table[key];
  if (typeof value === "string") return value;
  throw new ObjinvError(`${place} needs "${key}", as a string`);
}

/** sphobjinv writes its numbers as strings. */
export function number(table: Table, key: string, place: string): number {
  const value = table[key];
  if (typeof value === "number" || (typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value))) return Number(value);
  throw new ObjinvError(`${place} needs "${key}", as a number`);
}

/** An entry with sphobjinv's fields, which quartodoc and DocInventories use too. `$` and `-` stand for its name. */
export function sphobjinvEntry(table: Table, place: string): Entry {
  const field = (key: string): string => text(table, key, place);
  const type = `${field("domain")}:${field("role")}`;
  const priority = number(table, "priority", place);
  return writable(expand(field("name"), type, priority, field("uri"), field("dispname")), place);
}
