import { obtain } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { wildcard } from "../wildcard.js";

/** Tests a type against patterns such as `py:class`, `py:*`, or `class` for any domain. With none, all pass. */
export function typeFilter(patterns: readonly string[]): (type: string) => boolean {
  if (patterns.length === 0) return () => true;
  const tests = patterns.map((pattern) => wildcard(pattern.includes(":") ? pattern : `*:${pattern}`));
  const verdicts = new Map<string, boolean>();
  return (type) => obtain(verdicts, type, () => tests.some((test) => test(type)));
}

/** The entries whose whole name fits the pattern, and whose type fits one of `types`, in their order. */
export function selectEntries(entries: readonly Entry[], pattern = "*", types: readonly string[] = []): Entry[] {
  const [hasName, hasType] = [wildcard(pattern), typeFilter(types)];
  return entries.filter(({ name, type }) => hasType(type) && hasName(name));
}
