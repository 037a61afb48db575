// `--type`, which `list` and `search` share.
import { Option } from "commander";
import { typeFilter } from "../../inspect/select.js";
import { countTypes } from "../../inspect/summary.js";
import type { Entry } from "../../inventory/model.js";
import { collect } from "./input.js";

export function typeOption(): Option {
  return new Option("--type <type>", "only this type, such as py:class or 'py:*'; repeatable").argParser(collect);
}

/** Says so when the types that were asked for are the reason that nothing was found. */
export function explainTypes(entries: readonly Entry[], patterns: readonly string[] = []): string | undefined {
  const types = countTypes(entries).map(({ type }) => type);
  if (types.length === 0) return "the inventory has no entries";
  if (types.some(typeFilter(patterns))) return undefined;
  return `no entry has the type ${patterns.join(" or ")}; the types are ${types.sort().join(", ")}`;
}
