// Settings: the file named by `--config`, else objinv.toml, else `[tool.objinv]` in pyproject.toml.

import { basename, dirname, isAbsolute, join } from "node:path";
import type { Rules } from "../alias/evidence/rules.js";
import { concerning, ObjinvError } from "../errors.js";
import { nearestNames } from "../inventory/nearest.js";
import { enforce } from "../limits.js";
import { optionName } from "../option-names.js";
import type { UrlRules } from "../redirect/rules.js";
import { isTable, parseToml, type Table } from "../toml.js";
import { readBytes, statOf } from "./files.js";
import { splitSource } from "./named-source.js";

export interface Settings {
  /** The file that they came from. */
  readonly file?: string;
  /** Paths are ready to open: they have been joined to the file's folder. */
  readonly source?: readonly string[];
  readonly previous?: readonly string[];
  readonly removed?: readonly string[];
  /** The file of accepted faults. */
  readonly baseline?: string;
  readonly aliases?: Rules;
  readonly urls?: UrlRules;
  /** Whether the Sphinx extension writes redirects. */
  readonly redirect?: boolean;
  readonly inherited?: boolean;
  readonly imports?: boolean;
  /** The folder for saved copies of other sites' inventories. Empty turns them off. */
  readonly inventories?: string;
}

export const KEYS = [
  "source",
  "previous",
  "removed",
  "baseline",
  "aliases",
  "urls",
  "redirect",
  "inherited",
  "imports",
  "inventories",
];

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
  const locateSource = (item: string): string => {
    const { name, path } = splitSource(item, folder);
    return name === undefined ? locate(path) : `${name}=${locate(path)}`;
  };
  return {
    source: strings(table, "source")?.map(locateSource),
    previous: strings(table, "previous")?.map(locate),
    removed: strings(table, "removed"),
    baseline: path(table, "baseline", folder),
    aliases: rules(table, "aliases"),
    urls: rules(table, "urls"),
    redirect: flag(table, "redirect"),
    inherited: flag(table, "inherited"),
    imports: flag(table, "imports"),
    inventories: path(table, "inventories", folder),
  };
}

function unknownKey(key: string): ObjinvError {
  if (key === "python")
    return new ObjinvError(`"python" is no setting, since it runs code; use ${optionName("python")}`);
  const [near] = nearestNames(key, KEYS, 1);
  const advice = near
    ? `did you mean "${near}"?`
    : `the settings are ${KEYS.join(", ")}, and a rule goes under [aliases] or [urls]`;
  return new ObjinvError(`unknown setting ${JSON.stringify(key)}; ${advice}`);
}

function rules(settings: Table, key: "aliases" | "urls"): Rules | undefined {
  const table = settings[key];
  if (table === undefined) return undefined;
  if (!isTable(table)) throw new ObjinvError(`"${key}" must be a table of "old" = "new"`);
  const subject = (old: string): string => `the ${key === "urls" ? "URL" : "alias"} ${JSON.stringify(old)}`;
  const found = new Map<string, string>();
  for (const [old, value] of flatten(table, "", 0)) {
    const advice = KEYS.includes(old) ? `move this setting above the [${key}] line` : 'write "old" = "new"';
    if (typeof value !== "string") throw new ObjinvError(`${subject(old)} must be a string; ${advice}`);
    if (found.has(old)) throw new ObjinvError(`${subject(old)} is given twice`);
    found.set(old, value);
  }
  return Object.fromEntries(found);
}

/** TOML reads an unquoted `pack.old = …` as a table in a table. */
function flatten(table: Table, prefix: string, depth: number): [string, unknown][] {
  enforce("nesting", depth);
  return Object.entries(table).flatMap(([key, value]): [string, unknown][] =>
    isTable(value) ? flatten(value, `${prefix}${key}.`, depth + 1) : [[prefix + key, value]],
  );
}

function strings(table: Table, key: string): readonly string[] | undefined {
  const value = table[key];
  const list: readonly unknown[] = Array.isArray(value) ? value : [value];
  if (list.every((item) => typeof item === "string")) return list;
  if (value !== undefined) throw new ObjinvError(`"${key}" must be a list of strings`);
  return undefined;
}

/** The empty string is no path, so that `-D objinv_baseline=` turns the setting off. */
function path(table: Table, key: string, folder: string): string | undefined {
  const value = table[key];
  if (value === undefined) return undefined;
  if (typeof value !== "string" || value.includes("://")) throw new ObjinvError(`"${key}" must be a path`);
  return value && (isAbsolute(value) ? value : join(folder, value));
}

function flag(table: Table, key: string): boolean | undefined {
  const value = table[key];
  if (value === undefined || typeof value === "boolean") return value;
  throw new ObjinvError(`"${key}" must be true or false`);
}
