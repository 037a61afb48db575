// Where a project's pyproject.toml says that its packages are. Each build backend has its own keys for this.

import { dirname, join } from "node:path";
import { ifPossible } from "../errors.js";
import { isTable, parseToml, type Table } from "../toml.js";
import { readBytes, statOf } from "./files.js";
import { expandGlob } from "./glob.js";

export interface Layout {
  /** Folders that hold packages under their own names, as `src` does. */
  readonly roots: readonly string[];
  /** Each package that is given a folder of its own, as by `package-dir = {kit = "bindings/py"}`. */
  readonly packages: readonly (readonly [name: string, path: string])[];
  /** The projects of a uv workspace, each with a layout of its own. */
  readonly members: readonly string[];
}

const ROOT_KEYS = [
  "setuptools.packages.find.where",
  "hatch.build.sources",
  "hatch.build.targets.wheel.sources",
  "pdm.build.package-dir",
  "maturin.python-source",
  "uv.build-backend.module-root",
];
/** These list the packages' own folders. */
const PACKAGE_KEYS = ["hatch.build.packages", "hatch.build.targets.wheel.packages", "scikit-build.wheel.packages"];
const NAME_TO_FOLDER_KEYS = ["setuptools.package-dir", "scikit-build.wheel.packages"];
const FOLDER_TO_NAME_KEYS = ["hatch.build.sources", "hatch.build.targets.wheel.sources"];

/** Paths are ready to open: they have been joined to `folder`. */
export function readLayout(folder: string): Layout {
  const { tool } = readPyproject(join(folder, "pyproject.toml"));
  const at = (key: string): unknown => key.split(".").reduce(valueIn, tool);
  const locate = (path: string): string => join(folder, path, ".");

  const pairs = [
    ...NAME_TO_FOLDER_KEYS.flatMap((key) => stringPairs(at(key))),
    ...FOLDER_TO_NAME_KEYS.flatMap((key) => stringPairs(at(key))).map(([path, name]) => [name, path] as const),
  ];
  const roots = [
    // The empty name is the package that holds all others: `package-dir = {"" = "python"}`.
    ...pairs.filter(([name]) => name === "").map(([, path]) => path),
    ...ROOT_KEYS.flatMap((key) => strings(at(key))),
    ...PACKAGE_KEYS.flatMap((key) => strings(at(key))).map(dirname),
    ...[at("poetry.packages")].flat().flatMap((item) => strings(valueIn(item, "from"))),
  ];
  const expand = (key: string): string[] => strings(at(key)).flatMap((pattern) => expandGlob(locate(pattern)));
  const excluded = expand("uv.workspace.exclude");
  return {
    roots: roots.map(locate),
    packages: pairs.filter(([name]) => name !== "").map(([name, path]) => [name.replaceAll("/", "."), locate(path)]),
    members: expand("uv.workspace.members").filter((member) => !excluded.includes(member)),
  };
}

/** This only helps to find the source, so a file that cannot be read says nothing, and stops nothing. */
function readPyproject(path: string): Table {
  return ifPossible(() => statOf(path) && parseToml(readBytes(path, "settingsBytes"))) ?? {};
}

function valueIn(table: unknown, key: string): unknown {
  return isTable(table) ? table[key] : undefined;
}

function strings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

function stringPairs(table: unknown): (readonly [string, string])[] {
  const entries = isTable(table) ? Object.entries(table) : [];
  return entries.flatMap(([key, value]) => (typeof value === "string" ? [[key, value] as const] : []));
}
