// The entries of `intersphinx_mapping`, by the rules of Sphinx 7 to 9.
import { ObjinvError } from "../../errors.js";
import { type ConfValue, isKind } from "../../python/conf/setting.js";
import { printable } from "../../text.js";

/** `"kit": ("https://kit.example/", (None, "kit.inv"))`. */
export interface MappingEntry {
  /** Empty in the form that only Sphinx 7 takes, `"https://kit.example/": None`. */
  readonly key: string;
  /** What links begin with. It may be a path, and may hold a password. */
  readonly target: string;
  /** Where the inventory is. Sphinx tries each in turn. `null` is `None`: the objects.inv in `target`. */
  readonly locations: readonly (string | null)[];
  /** What in it only Sphinx 7 takes. */
  readonly outdated?: string;
}

/** An entry that has no inventory to load. Its key may be a URL with a password. */
export interface UnusableEntry {
  readonly key: string;
  readonly status: "broken" | "unknown";
  readonly problem: string;
}

export interface Entries {
  readonly entries: readonly (MappingEntry | UnusableEntry)[];
  /** A line of conf.py that may add or change entries in a way that its text does not settle. */
  readonly unknownLine?: number;
}

export function isUsable(entry: MappingEntry | UnusableEntry): entry is MappingEntry {
  return "target" in entry;
}

export function toEntries(mapping: ConfValue | undefined): Entries {
  if (mapping === undefined) return { entries: [] };
  if (isKind(mapping, "unknown")) return { entries: [], unknownLine: mapping.line };
  if (!isKind(mapping, "dict")) throw new ObjinvError(`intersphinx_mapping must be a dict, and is ${typeOf(mapping)}`);
  const keyByTarget = new Map<string, string>();
  const entries = mapping.pairs.map(([key, value]): MappingEntry | UnusableEntry => {
    const entry = toEntry(key, value);
    if (!isUsable(entry)) return entry;
    const earlier = keyByTarget.get(entry.target);
    if (earlier === undefined) keyByTarget.set(entry.target, entry.key);
    else {
      const problem = `it has the same URL as ${earlier ? `"${earlier}"` : "an earlier entry"}, which Sphinx 8 and later refuse; remove one of the two`;
      return { key: entry.key || entry.target, status: "broken", problem };
    }
    return entry;
  });
  return { entries, unknownLine: mapping.unknownLine };
}

function toEntry(name: ConfValue, value: ConfValue): MappingEntry | UnusableEntry {
  const key = typeof name === "string" ? name : `(${typeOf(name)})`;
  const broken = (problem: string): UnusableEntry => ({ key, status: "broken", problem });
  if (typeof name !== "string") return broken("its key must be a string");
  const line = unknownLineIn(value);
  if (line !== undefined)
    return { key, status: "unknown", problem: `it depends on what line ${line} does when it runs` };

  if (!isKind(value, "sequence")) {
    const isOldForm = (value === null || typeof value === "string") && /[/.]/.test(key);
    if (isOldForm) return { key: "", target: key, locations: [value || null], outdated: "an entry with no name" };
    return broken(`its value must be a pair such as ("https://…", None), and is ${typeOf(value)}`);
  }
  const [target, inventory] = value.items;
  if (target === undefined || inventory === undefined || value.items.length > 2)
    return broken(`its value must have two items, as in ("https://…", None), and has ${value.items.length}`);
  if (typeof target !== "string") return broken(`its URL must be a string, and is ${typeOf(target)}`);
  const locations: (string | null)[] = [];
  for (const location of isKind(inventory, "sequence") ? inventory.items : [inventory]) {
    if (location !== null && typeof location !== "string")
      return broken(`an inventory's location must be a string or None, and one is ${typeOf(location)}`);
    locations.push(location);
  }
  if (locations.length === 0) return broken("its list of locations is empty, so Sphinx loads nothing; write None");
  const outdated = [key, target, ...locations].includes("") ? "an empty string in an entry" : undefined;
  return { key, target, locations: locations.map((location) => location || null), outdated };
}

function unknownLineIn(setting: ConfValue): number | undefined {
  if (isKind(setting, "sequence")) return setting.items.map(unknownLineIn).find((line) => line !== undefined);
  return isKind(setting, "unknown") ? setting.line : undefined;
}

function typeOf(setting: ConfValue): string {
  if (setting === null) return "None";
  if (typeof setting !== "object") return `a ${typeof setting}`;
  return setting.kind === "other" ? `of type ${setting.type}` : setting.kind === "dict" ? "a dict" : "a list or tuple";
}

/** The path or URL that Sphinx opens for a location. It adds `objects.inv` to the target as text, whatever that ends in. */
export function addressOf(location: string | null, target: string): string {
  return location ?? `${target}${target === "" || target.endsWith("/") ? "" : "/"}objects.inv`;
}

/** Sphinx fetches whatever has `://` in it, and opens anything else as a file. */
export function isRemote(address: string): boolean {
  return address.includes("://");
}

/** The URLs that Sphinx asks for, in order. */
export function remoteAddressesOf({ target, locations }: MappingEntry): string[] {
  return locations.map((location) => addressOf(location, target)).filter(isRemote);
}

/** Whether a redirect of the inventory moves the links too. It does when the inventory lies at the target. */
export function liesAtTarget(address: string, target: string): boolean {
  const folder = address.replace(/\/+[^/]*$/, "");
  return [address, folder, `${folder}/`].includes(target);
}

/** `"kit": ("https://kit.example/", (None, "kit.inv")),` */
export function toPython({ key, target, locations }: MappingEntry): string {
  // Python reads every escape that JSON.stringify and `printable` write.
  const literal = (text: string | null): string => (text === null ? "None" : printable(JSON.stringify(text)));
  const where = locations.map(literal).join(", ");
  return `${literal(key)}: (${literal(target)}, ${locations.length > 1 ? `(${where})` : where}),`;
}

/** A key for a project. Sphinx makes it part of a role (`:external+key:`) and of a file's name, and refuses an empty one. */
export function keyFor(project: string): string {
  const plain = project.slice(0, 64).normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/[a-z\d]+(?:_[a-z\d]+)*/g)?.join("-") ?? "project";
}
