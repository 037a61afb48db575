// Python's operations on strings, for the forms that a URL or a path is built with.
import type { Heap } from "./heap.js";
import { type Arguments, is, itemsOf, textOf, type Value } from "./values.js";

/** `"https://%s.example/" % name`. */
export function percentFormat(heap: Heap, template: string, values: Value): Value {
  const positional = is(values, "tuple") ? (itemsOf(values) ?? []) : [values];
  const parts = template.split(/(%(?:\([^)]*\))?.?)/s).map((part, at) => {
    if (at % 2 === 0) return part;
    if (part === "%%") return "%";
    const [, key, form] = /^%(?:\((.*)\))?([sd])$/.exec(part) ?? [];
    const value =
      key === undefined ? positional.shift() : is(values, "dict") ? values.content.items.get(key) : undefined;
    return form === "s" || (form === "d" && Number.isInteger(value)) ? textOf(value) : undefined;
  });
  return heap.text(parts);
}

/** `"https://{}.example/{version.major}".format(…)`. */
export function braceFormat(
  heap: Heap,
  template: string,
  { positional, keywords }: Arguments,
  attributeOf: (owner: Value, name: string) => Value,
): Value {
  let next = 0;
  const parts = template.split(/(\{\{|\}\}|\{[^}]*\})/).map((part, at) => {
    if (at % 2 === 0) return part;
    if (part === "{{" || part === "}}") return part[0];
    if (!/^\{[\w.]*\}$/.test(part)) return undefined;
    const [field = "", ...attributes] = part.slice(1, -1).split(".");
    const value = /^\d*$/.test(field) ? positional[field ? Number(field) : next++] : keywords.items.get(field);
    return value === undefined ? undefined : textOf(attributes.reduce(attributeOf, value));
  });
  return heap.text(parts);
}

export function callStringMethod(heap: Heap, text: string, method: string, { positional, keywords }: Arguments): Value {
  const [first, second] = positional;
  if (method === "join")
    return heap.text(itemsOf(first)?.map((item) => (typeof item === "string" ? item : undefined)) ?? [undefined], text);
  if (keywords.items.size > 0) return heap.unknown();
  if (first === undefined) {
    if (method === "lower") return text.toLowerCase();
    if (method === "upper") return text.toUpperCase();
    if (method === "strip") return text.trim();
    if (method === "split") return heap.sequence("list", text.match(/\S+/g) ?? []);
  }
  if (typeof first !== "string" || first === "") return heap.unknown();
  if (method === "replace" && typeof second === "string" && positional.length === 2)
    return heap.text(text.split(first), second);
  if (second !== undefined) return heap.unknown();
  if (method === "split") return heap.sequence("list", text.split(first));
  if (method === "startswith") return text.startsWith(first);
  if (method === "endswith") return text.endsWith(first);
  if (method === "rstrip") return text.slice(0, text.split("").findLastIndex((one) => !first.includes(one)) + 1);
  return heap.unknown();
}
