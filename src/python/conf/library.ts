// What the built-in functions, the methods of dicts and lists, and a few of the standard library's functions do.
// Any other function may change the dicts and lists that it is given.
import { braceFormat, callTextMethod, toText } from "../literals.js";
import type { Literal } from "../syntax/tree.js";
import type { Heap } from "./heap.js";
import { absolutePath, joinPaths, parentPath, purePath } from "./paths.js";
import {
  type Arguments,
  type Container,
  type Content,
  is,
  isContainer,
  isKey,
  isLiteral,
  isWhole,
  itemsOf,
  literalOf,
  numbered,
  type Value,
} from "./values.js";

const ONLY_READS =
  /^(?:print|len|sorted|reversed|enumerate|zip|set|any|all|isinstance|repr|json\.dumps?|pprint\.\w+|copy\.deepcopy)$/;
const METHOD_ONLY_READS =
  /^(?:get|keys|values|items|copy|index|count|debug|info|warning|write|format|join|render|substitute)$/;

export function attributeOf(heap: Heap, owner: Value, name: string): Value {
  if (is(owner, "path") && name === "parent") return { kind: "path", text: parentPath(owner.text) || "." };
  if (!is(owner, "external")) return heap.derivedFrom([owner]);
  const full = `${owner.name}.${name}`;
  // No Sphinx in support runs on another.
  return full === "sys.version_info.major" ? 3 : { kind: "external", name: full, line: heap.line };
}

/** `folder` is the one that holds conf.py, which Sphinx makes the working folder. */
export function callExternal(heap: Heap, name: string, args: Arguments, folder: string): Value {
  const { positional } = args;
  const [first] = positional;
  if (name === "dict" || name === "collections.OrderedDict") return updateDict(heap, heap.make("dict"), args);
  if (name === "copy.copy" && isContainer(first)) return heap.make(first.kind, first.content);
  if (name === "str" || name === "os.fspath") return heap.orUnknown(toText(literalOf(first)));
  if (name === "list" || name === "tuple") {
    const items = first === undefined ? [] : itemsOf(first);
    return items ? heap.sequence(name, items) : heap.derivedFrom(positional);
  }
  const paths = positional.map(literalOf);
  if (paths.every((path) => typeof path === "string")) {
    const path = joinPaths(paths);
    if (name === "pathlib.Path") return { kind: "path", text: purePath(paths) };
    if (name === "os.path.join") return path;
    if (name === "os.path.dirname") return parentPath(path);
    if (name === "os.path.abspath" || name === "os.path.realpath") return absolutePath(path, folder);
  }
  return ONLY_READS.test(name) ? heap.derivedFrom(valuesIn(args)) : callUnknown(heap, valuesIn(args));
}

export function callMethod(heap: Heap, owner: Value, method: string, args: Arguments, folder: string): Value {
  if (typeof owner === "string") return callStringMethod(heap, owner, method, args);
  if (is(owner, "path") && method === "as_posix") return owner.text;
  if (is(owner, "path") && method === "resolve") return { kind: "path", text: absolutePath(owner.text, folder) };
  if (is(owner, "path") && method === "absolute") return { kind: "path", text: purePath([folder, owner.text]) };
  const call = is(owner, "dict") ? callDictMethod : callListMethod;
  const result = is(owner, "dict", "list") ? call(heap, owner, method, args) : undefined;
  if (result !== undefined) return result;
  const values = [owner, ...valuesIn(args)];
  return METHOD_ONLY_READS.test(method) ? heap.derivedFrom(values) : callUnknown(heap, values);
}

export function callUnknown(heap: Heap, values: readonly Value[]): Value {
  heap.markAsMaybeChanged(values);
  return heap.derivedFrom(values);
}

export function valuesIn({ positional, keywords }: Arguments): Value[] {
  return [...positional, ...keywords.items.values()];
}

function callStringMethod(heap: Heap, text: string, method: string, { positional, keywords }: Arguments): Value {
  const field = (name: number | string, attributes: readonly string[]): Literal | undefined => {
    const value = heap.orUnknown(typeof name === "number" ? positional[name] : keywords.items.get(name));
    return literalOf(attributes.reduce((owner, attribute) => attributeOf(heap, owner, attribute), value));
  };
  const plain = (value: Value): Literal | string[] | undefined => {
    const items = itemsOf(value);
    return isLiteral(value) ? value : items?.every((item) => typeof item === "string") ? items : undefined;
  };
  if (keywords.unknownLine !== undefined) return heap.unknown();
  if (method === "format") return heap.orUnknown(braceFormat(text, field));
  const result = keywords.items.size > 0 ? undefined : callTextMethod(text, method, positional.map(plain));
  if (typeof result !== "object" || result === null) return heap.orUnknown(result);
  return heap.sequence(method.endsWith("partition") ? "tuple" : "list", result);
}

function callDictMethod(heap: Heap, dict: Container, method: string, args: Arguments): Value | undefined {
  const { content } = dict;
  const [key, fallback = null] = args.positional;
  if (method === "copy") return heap.make("dict", content);
  if (method === "update" || method === "clear") {
    if (method === "update") updateDict(heap, dict, args);
    else heap.replace(dict, { items: new Map() });
    return null;
  }
  if (isKey(key) && ["get", "pop", "setdefault"].includes(method)) {
    const found = content.items.get(key);
    const isSettled = content.unknownLine === undefined && !is(found, "unknown");
    const value = !isSettled ? heap.derivedFrom([dict, fallback]) : found === undefined ? fallback : found;
    if (method === "pop") heap.put(dict, key, undefined);
    if (method === "setdefault" && (found === undefined || is(found, "unknown"))) heap.put(dict, key, value);
    return value;
  }
  if (!isWhole(content)) return undefined;
  if (method === "keys" || method === "values") return heap.sequence("list", [...content.items[method]()]);
  if (method !== "items") return undefined;
  return heap.sequence(
    "list",
    [...content.items].map((pair) => heap.sequence("tuple", pair)),
  );
}

function callListMethod(heap: Heap, list: Container, method: string, { positional }: Arguments): Value | undefined {
  if (method === "copy") return heap.make("list", list.content);
  const added = method === "append" ? positional : method === "extend" ? itemsOf(positional[0]) : undefined;
  if (!added) return undefined;
  heap.replace(list, numbered([...list.content.items.values(), ...added], list.content.unknownLine));
  return null;
}

/** `dict(…)` and `update` both take a dict or a list of pairs, and then keywords. */
function updateDict(heap: Heap, dict: Container, { positional, keywords }: Arguments): Container {
  for (const source of positional) heap.update(dict, is(source, "dict") ? source.content : fromPairs(heap, source));
  heap.update(dict, keywords);
  return dict;
}

function fromPairs(heap: Heap, source: Value): Content {
  const pairs = itemsOf(source)?.map(itemsOf);
  const known = (pairs ?? []).flatMap(([key, value] = []) =>
    isKey(key) && value !== undefined ? [[key, value] as const] : [],
  );
  return { items: new Map(known), unknownLine: known.length === pairs?.length ? undefined : heap.line };
}
