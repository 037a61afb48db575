// The settings of a conf.py, from its text alone.
import { ObjinvError } from "../../errors.js";
import type { PythonParser } from "../syntax/parser.js";
import { callFunction, executeBlock } from "./execute.js";
import type { Frame } from "./frame.js";
import { Heap } from "./heap.js";
import { parentPath } from "./paths.js";
import { type ConfValue, type ConfValues, isKind } from "./setting.js";
import { is, isLiteral, type Value } from "./values.js";

/** No setting that is read here nests deeper, and a list may hold itself. */
const DEEPEST = 4;

/** `file` is the absolute path of conf.py, with forward slashes. */
export function readSettings(source: string, file: string, names: readonly string[], parser: PythonParser): ConfValues {
  const { body, errorLine } = parser.parseModule(source);
  if (errorLine !== undefined) throw new ObjinvError(`line ${errorLine} cannot be read as Python`);
  const heap = new Heap();
  const scope = heap.make("dict", {
    items: new Map([
      ["__file__", file],
      ["__name__", "builtins"],
    ]),
  });
  const frame: Frame = {
    heap,
    parser,
    uncalled: new Map(),
    folder: parentPath(file),
    scopes: [scope],
    globals: new Set(),
    returns: [],
    breaks: [],
    continues: [],
    depth: 0,
    call: callFunction,
  };
  if (!executeBlock(body, frame)) throw new ObjinvError(`line ${heap.line} raises an exception`);

  const settingOf = (name: string): ConfValue | undefined => {
    // Sphinx, or other code, may call a function that was not followed here.
    const value = scope.content.items.get(name);
    const aliases = [...scope.content.items].flatMap(([key, other]) =>
      is(value, "dict") && other === value ? [`${key}`] : [],
    );
    const mention = [...frame.uncalled.values()].find(({ source }) =>
      [name, ...aliases].some((one) => changes(source, one)),
    )?.line;
    const line = scope.content.unknownLine ?? mention;
    if (value === undefined) return line === undefined ? undefined : { kind: "unknown", line };
    const setting = toSetting(value, 0);
    return isKind(setting, "dict") ? { ...setting, unknownLine: setting.unknownLine ?? mention } : setting;
  };
  return Object.fromEntries(names.map((name) => [name, settingOf(name)]));
}

/** Whether some code names a setting other than to loop over it or to look a key up. */
function changes(code: string, name: string): boolean {
  // `globals()` can hold a key that is no name.
  if (!/^\w+$/.test(name)) return false;
  const onlyReads = `\\bin [\\w.]*${name}\\b|${name}\\.(?:get|items|keys|values)\\(|#.*`;
  return new RegExp(`\\b${name}\\b`).test(code.replace(new RegExp(onlyReads, "g"), ""));
}

function toSetting(value: Value, depth: number): ConfValue {
  if (isLiteral(value)) return value;
  if (depth === 0 && value.kind === "unknown" && value.possibleKeys?.length) {
    const unknown = { kind: "unknown", line: value.line } as const;
    return { kind: "dict", pairs: value.possibleKeys.map((key) => [key, unknown]), unknownLine: value.line };
  }
  if (value.kind === "unknown" || value.kind === "external") return { kind: "unknown", line: value.line };
  if (value.kind === "path") return { kind: "other", type: "Path", path: value.text };
  if (value.kind === "function" || depth > DEEPEST) return { kind: "other", type: value.kind };
  const { items, unknownLine } = value.content;
  const convert = (item: Value): ConfValue => toSetting(item, depth + 1);
  // A value that is only assumed to be a dict, as after `places[0] = None`, may as well be a list.
  if (value.kind === "dict" && (depth === 0 || unknownLine === undefined))
    return { kind: "dict", pairs: [...items].map(([key, item]) => [key, convert(item)]), unknownLine };
  if (unknownLine !== undefined) return { kind: "unknown", line: unknownLine };
  return { kind: "sequence", items: [...items.values()].map(convert) };
}
