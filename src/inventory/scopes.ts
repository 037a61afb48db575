// How members are named in the C, C++ and JavaScript domains.
import { domainOf } from "./model.js";

interface Scoping {
  /** What stands between a class and its member. */
  readonly separator: string;
  /** The types of entry that have members. */
  readonly scopeTypes: readonly string[];
}

const SCOPING = new Map<string, Scoping>([
  ["c", { separator: ".", scopeTypes: ["c:struct", "c:union", "c:enum", "c:function"] }],
  ["cpp", { separator: "::", scopeTypes: ["cpp:class", "cpp:union", "cpp:enum", "cpp:function"] }],
  ["js", { separator: ".", scopeTypes: ["js:class", "js:module", "js:data"] }],
]);

export function scopingOf(type: string): Scoping | undefined {
  return SCOPING.get(domainOf(type));
}
