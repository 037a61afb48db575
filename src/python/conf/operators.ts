// Operators, subscripts and slices.
import { joinTexts, NEGATIONS, percentFormat } from "../literals.js";
import type { Heap } from "./heap.js";
import { purePath } from "./paths.js";
import { areEqual, is, isContainer, isKey, isLiteral, isWhole, itemsOf, literalOf, type Value } from "./values.js";

export function applyOperator(heap: Heap, operator: string, left: Value, right: Value): Value {
  const answer = compare(NEGATIONS.get(operator) ?? operator, left, right);
  if (answer !== undefined) return NEGATIONS.has(operator) ? !answer : answer;
  if (operator === "%" && typeof left === "string") return heap.orUnknown(interpolate(left, right));
  if (operator === "+" && typeof left === "string" && typeof right === "string")
    return heap.orUnknown(joinTexts([left, right]));
  if (operator === "+" && is(left, "list", "tuple") && is(right, left.kind)) {
    const [first, second] = [itemsOf(left), itemsOf(right)];
    if (first && second) return heap.sequence(left.kind, [...first, ...second]);
  }
  if (operator === "/" && is(left, "path") && (typeof right === "string" || is(right, "path")))
    return { kind: "path", text: purePath([left.text, literalOf(right) as string]) };
  if (operator === "|" && (is(left, "dict") || is(right, "dict"))) return unite(heap, [left, right]);
  return heap.derivedFrom([left, right]);
}

function interpolate(template: string, values: Value): string | undefined {
  const positional = is(values, "tuple") ? (itemsOf(values) ?? []) : [values];
  const named = is(values, "dict") && isWhole(values.content) ? values.content.items : undefined;
  return percentFormat(template, positional.map(literalOf), (key) => literalOf(named?.get(key)));
}

/** `a | b`. */
function unite(heap: Heap, dicts: readonly Value[]): Value {
  const union = heap.make("dict");
  for (const one of dicts)
    heap.update(union, is(one, "dict") ? one.content : { items: new Map(), unknownLine: heap.line });
  return union;
}

function compare(operator: string, left: Value, right: Value): boolean | undefined {
  if (operator === "==" || (operator === "is" && right === null)) return areEqual(left, right);
  if (operator === "is" && typeof right === "boolean" && isLiteral(left)) return left === right;
  if (operator !== "in") return undefined;
  if (typeof left === "string" && typeof right === "string") return right.includes(left);
  const matches = itemsOf(right)?.map((item) => areEqual(left, item)) ?? [undefined];
  return matches.includes(true) || (matches.includes(undefined) ? undefined : false);
}

export function subscript(heap: Heap, owner: Value, index: Value): Value {
  if (is(owner, "external") && owner.name === "sys.version_info" && index === 0) return 3;
  if (!isContainer(owner) || !isKey(index) || owner.content.unknownLine !== undefined) return heap.derivedFrom([owner]);
  const { items } = owner.content;
  const countsFromEnd = owner.kind !== "dict" && typeof index === "number" && index < 0 && isWhole(owner.content);
  const item = items.get(countsFromEnd ? items.size + index : index);
  return heap.orUnknown(item);
}

export function slice(heap: Heap, owner: Value, start: Value, stop: Value): Value {
  const isIndex = (value: Value): value is number | null => value === null || Number.isInteger(value);
  if (!isIndex(start) || !isIndex(stop)) return heap.derivedFrom([owner]);
  const range = [start ?? undefined, stop ?? undefined] as const;
  if (typeof owner === "string") return [...owner].slice(...range).join("");
  const items = itemsOf(owner);
  return items && is(owner, "list", "tuple")
    ? heap.sequence(owner.kind, items.slice(...range))
    : heap.derivedFrom([owner]);
}
