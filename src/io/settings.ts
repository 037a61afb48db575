// Settings: the file named by `--rules`, else objinv.toml, else `[tool.objinv]` in pyproject.toml.
import { basename, dirname, isAbsolute, join } from "node:path";
import type { Rules } from "../alias/evidence/rules.js";
import { concerning, ObjinvError } from "../errors.js";
import { nearestNames } from "../inventory/nearest.js";
import { enforce } from "../limits.js";
import { isTable, parseToml, type Table } from "../toml.js";
import { readBytes, statOf } from "./files.js";

export interface Settings {
  /** The file that they came from. */
  readonly file?: string;
  /** Paths are ready to open: they have been joined to the file's folder. */
  readonly source?: readonly string[];
  readonly previous?: readonly string[];
  readonly removed?: readonly string[];
  readonly aliases?: Rules;
  readonly inherited?: boolean;
  readonly imports?: boolean;
}

const KEYS = ["source", "previous", "removed", "aliases", "inherited", "imports"];

/** The settings in `file`, or with none those that `folder` has. Empty when it has none. */
export function loadSettings(file?: string, folder = "."): Settings {
  const path = file ?? ["objinv.toml", "pyproject.toml"].map((name) => join(folder, name)).find((one) => statOf(one));
  if (path === undefined) return {};
  const bytes = readBytes(path, "settingsBytes");
  return concerning(path, () => {
    const document = parseToml(bytes);
    const nested = isTable(document.tool) ? document.tool.objinv : undefined;
    if (nested === undefined && basename(path) === "pyproject.toml") {
      if (file === undefined) return {};
      throw new ObjinvError("it has no [tool.objinv] table");
    }
    if (nested !== undefined && !isTable(nested)) throw new ObjinvError("tool.objinv must be a table");
    return { file: path, ...checkSettings(nested ?? document, dirname(path)) };
  });
}

/** Checks a table of settings, and joins its paths to `folder`. */
export function checkSettings(table: Table, folder: string): Settings {
  for (const key of Object.keys(table)) if (!KEYS.includes(key)) throw unknownKey(key);
  const locate = (path: string): string => (isAbsolute(path) || /^https?:\/\//i.test(path) ? path : join(folder, path));
  if (table.aliases !== undefined && !isTable(table.aliases))
    throw new ObjinvError('"aliases" must be a table of "old" = "new"');
  return {
    source: strings(table, "source")?.map(locate),
    previous: strings(table, "previous")?.map(locate),
    removed: strings(table, "removed"),
    aliases: isTable(table.aliases) ? toRules(flatten(table.aliases, "", 0)) : undefined,
    inherited: flag(table, "inherited"),
    imports: flag(table, "imports"),
  };
}

function unknownKey(key: string): ObjinvError {
  if (key === "python")
    return new ObjinvError('"python" is no setting, since it runs code; pass --python on the command line');
  const [near] = nearestNames(key, KEYS, 1);
  const cure = near
    ? `did you mean "${near}"?`
    : `the settings are ${KEYS.join(", ")}, and a rule goes under [aliases]`;
  return new ObjinvError(`unknown setting ${JSON.stringify(key)}; ${cure}`);
}

/** TOML reads an unquoted `pack.old = …` as a table in a table. */
function flatten(table: Table, prefix: string, depth: number): [string, string][] {
  enforce("nesting", depth);
  return Object.entries(table).flatMap(([key, value]): [string, string][] => {
    if (typeof value === "string") return [[prefix + key, value]];
    if (isTable(value)) return flatten(value, `${prefix}${key}.`, depth + 1);
    const cure = KEYS.includes(prefix + key) ? "move this setting above the [aliases] line" : 'write "old" = "new"';
    throw new ObjinvError(`the alias ${JSON.stringify(prefix + key)} must be a string; ${cure}`);
  });
}

function toRules(pairs: readonly [string, string][]): Rules {
  const seen = new Set<string>();
  for (const [old] of pairs) {
    if (seen.has(old)) throw new ObjinvError(`the alias ${JSON.stringify(old)} is given twice`);
    seen.add(old);
  }
  return Object.fromEntries(pairs);
}

function strings(table: Table, key: string): readonly string[] | undefined {
  const value = table[key];
  const list: readonly unknown[] = Array.isArray(value) ? value : [value];
  if (list.every((item) => typeof item === "string")) return list;
  if (value !== undefined) throw new ObjinvError(`"${key}" must be a list of strings`);
  return undefined;
}

function flag(table: Table, key: string): boolean | undefined {
  const value = table[key];
  if (value === undefined || typeof value === "boolean") return value;
  throw new ObjinvError(`"${key}" must be true or false`);
}
