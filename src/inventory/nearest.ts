import { distance } from "fastest-levenshtein";
import { compareText } from "../collections.js";
import { leafOf } from "../names.js";

/** Edit distance takes quadratic time, and no name that a person mistyped is longer than this. */
const LONGEST = 300;

/** The few names most like `wanted`, for a "did you mean": a slip of the keys, or the same last segment elsewhere. */
export function nearestNames(wanted: string, names: Iterable<string>, most = 3): string[] {
  const query = wanted.slice(0, LONGEST).toLowerCase();
  const leaf = leafOf(query);
  const tolerance = Math.max(2, Math.floor(query.length / 3));
  const near: { name: string; cost: number }[] = [];
  for (const name of new Set(names)) {
    if (name === wanted || name.length > LONGEST) continue;
    const candidate = name.toLowerCase();
    const sameLeaf = leafOf(candidate) === leaf;
    if (!sameLeaf && Math.abs(candidate.length - query.length) > tolerance) continue;
    const edits = distance(query, candidate);
    // A moved name ranks below a one-letter slip, and above anything looser.
    if (sameLeaf) near.push({ name, cost: Math.min(edits, 1.5 + edits / LONGEST) });
    else if (edits <= tolerance) near.push({ name, cost: edits });
  }
  near.sort((a, b) => a.cost - b.cost || compareText(a.name, b.name));
  return near.slice(0, most).map(({ name }) => name);
}
