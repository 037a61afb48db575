// Every container that conf.py has made. Where the text does not settle which way the code goes, each way is followed
// from the same state, and only what all of them agree on stays known.
import { ObjinvError } from "../../errors.js";
import type { Literal } from "../syntax/tree.js";
import {
  areSame,
  type Container,
  type Content,
  is,
  isContainer,
  numbered,
  type Unknown,
  type Value,
} from "./values.js";

export type State = ReadonlyMap<Container, Content>;

/** Far more than any real conf.py takes, and few enough that a runaway loop ends in a second or so. */
const MOST_STEPS = 5_000_000;

export class Heap {
  /** The line being read. */
  line = 1;
  /** The containers that have been changed, each with the content that it was made with. */
  readonly #original = new Map<Container, Content>();
  #steps = 0;

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MOST_STEPS) throw new ObjinvError(`line ${this.line} takes too much computation to follow`);
  }

  unknown(): Unknown {
    return { kind: "unknown", line: this.line };
  }

  /** An unknown value that may be, or hold, one of these. If it is changed, they may be too. */
  derivedFrom(values: readonly (Value | undefined)[]): Unknown {
    const sources = values.flatMap(
      (value) => (isContainer(value) || is(value, "function") ? [value] : is(value, "unknown") && value.sources) || [],
    );
    return { ...this.unknown(), sources: [...new Set(sources)] };
  }

  /** The value, or an unknown one in place of undefined. */
  orUnknown(value: Value | undefined): Value {
    return value === undefined ? this.unknown() : value;
  }

  make(kind: Container["kind"], content: Content = { items: new Map() }): Container {
    this.spend(content.items.size);
    return { kind, content, possibleAliases: [] };
  }

  sequence(kind: "list" | "tuple", values: readonly Value[]): Container {
    return this.make(kind, numbered(values));
  }

  /** Sets a key, or with no value removes it. */
  put(container: Container, key: Literal, value: Value | undefined): void {
    const items = new Map(container.content.items);
    if (value === undefined) items.delete(key);
    else items.set(key, value);
    this.replace(container, { ...container.content, items });
  }

  replace(container: Container, content: Content): void {
    this.spend(content.items.size);
    this.#setContent(container, content);
    for (const alias of container.possibleAliases) this.#markUnknown(alias);
  }

  /** `dict.update`. */
  update(dict: Container, more: Content): void {
    const items = new Map(dict.content.items);
    for (const [key, value] of more.items) {
      const earlier = items.get(key);
      items.set(key, is(value, "unknown") && earlier !== undefined ? { ...value, mayBeAbsent: false } : value);
    }
    this.replace(dict, { items, unknownLine: dict.content.unknownLine ?? more.unknownLine });
  }

  /** Notes that code which is not followed has these values, and may change any dict or list in them. */
  markAsMaybeChanged(values: Iterable<Value | undefined>, seen = new Set<Container>()): Unknown {
    for (const value of values) {
      if (is(value, "unknown")) this.markAsMaybeChanged(value.sources ?? [], seen);
      if (!isContainer(value) || seen.has(value)) continue;
      seen.add(value);
      this.spend(value.content.items.size);
      if (value.kind !== "tuple") this.#markUnknown(value);
      this.markAsMaybeChanged([...value.content.items.values(), ...value.possibleAliases], seen);
    }
    return this.unknown();
  }

  /** Notes that any name in a namespace may have been rebound, as by `from base import *`. */
  markAsMaybeRebound(scope: Container): void {
    const { items } = scope.content;
    const isKept = (value: Value): boolean => is(value, "dict", "list", "external", "function", "unknown");
    const rebound = [...items].map(
      ([name, value]) =>
        [
          name,
          isKept(value) || name === "__file__" || name === "__name__" ? value : this.derivedFrom([value]),
        ] as const,
    );
    this.replace(scope, { ...scope.content, items: new Map(rebound) });
    this.markAsMaybeChanged([scope]);
  }

  save(): State {
    this.spend(this.#original.size);
    return new Map([...this.#original.keys()].map((container) => [container, container.content]));
  }

  restore(state: State): void {
    for (const [container, original] of this.#original) container.content = state.get(container) ?? original;
  }

  /** Follows each way from the present state. A way gives false if it does not reach its end, and so does this if none does. */
  branch(ways: readonly (() => boolean)[]): boolean {
    const [start, line] = [this.save(), this.line];
    const ends = ways.flatMap((way) => {
      this.restore(start);
      return way() ? [this.save()] : [];
    });
    this.line = line;
    return this.merge(ends);
  }

  /** Goes on from any one of these states. False if there is none. */
  merge(states: readonly State[]): boolean {
    const [first, ...others] = states;
    if (!first) return false;
    this.restore(first);
    for (const state of others) {
      const theirs = (container: Container): Content =>
        state.get(container) ?? this.#original.get(container) ?? container.content;
      const differing = [...this.#original.keys()].filter((container) => container.content !== theirs(container));
      // All are compared before any is changed, since one may hold another.
      const merged = differing.map((one) => [one, this.#mergeContents(one, theirs(one), theirs)] as const);
      for (const [container, content] of merged) container.content = content;
    }
    return true;
  }

  /** The value that is one of these two. `contentOfB` gives what a container held in the state that `b` comes from. */
  either(a: Value, b: Value, contentOfB?: (container: Container) => Content, depth = 0): Value {
    if (areSame(a, b)) return a;
    if (is(a, "external") && is(b, "external") && a.name === b.name) return a;
    // Two dicts are merged key by key, so that the entries which both have stay known.
    if (is(a, "dict") && is(b, "dict") && depth === 0) {
      const merged = this.make("dict", this.#mergeContents(a, contentOfB?.(b) ?? b.content, undefined, 1));
      for (const alias of new Set([a, b, ...a.possibleAliases, ...b.possibleAliases])) {
        merged.possibleAliases.push(alias);
        alias.possibleAliases.push(merged);
      }
      return merged;
    }
    const mayBeAbsent = [a, b].some((one) => is(one, "unknown") && one.mayBeAbsent);
    const possibleKeys = [a, b].flatMap((one) => (is(one, "dict") ? [...one.content.items.keys()] : []));
    return { ...this.derivedFrom([a, b]), mayBeAbsent, possibleKeys };
  }

  #mergeContents(
    { kind, content }: Container,
    other: Content,
    contentOfOther?: (one: Container) => Content,
    depth = 0,
  ): Content {
    this.spend(content.items.size + other.items.size);
    const items = new Map<Literal, Value>();
    for (const key of new Set([...content.items.keys(), ...other.items.keys()])) {
      const [a, b] = [content.items.get(key), other.items.get(key)];
      const absent = { ...this.unknown(), mayBeAbsent: true };
      items.set(key, this.either(a === undefined ? absent : a, b === undefined ? absent : b, contentOfOther, depth));
    }
    const lengthsDiffer = kind === "list" && content.items.size !== other.items.size;
    return { items, unknownLine: content.unknownLine ?? other.unknownLine ?? (lengthsDiffer ? this.line : undefined) };
  }

  #markUnknown(container: Container): void {
    if (container.content.unknownLine === undefined)
      this.#setContent(container, { ...container.content, unknownLine: this.line });
  }

  #setContent(container: Container, content: Content): void {
    if (!this.#original.has(container)) this.#original.set(container, container.content);
    container.content = content;
  }
}
