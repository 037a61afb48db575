// Takes the faults that a baseline accepts out of a finished result. So a baseline changes only what is reported.
import type { Entry } from "../inventory/model.js";
import { deadUrl, type Fault, lostLink } from "./fault.js";

/** Undefined where there is no baseline. A result then has no `accepted`. */
export type IsAccepted = ((fault: Fault) => boolean) | undefined;

interface LostLinks {
  readonly lost: readonly (Entry | { readonly entry: Entry })[];
  readonly guesses: readonly { readonly mends: readonly { readonly lost: Entry }[] }[];
}

/** For the result of `alias` or of `diff`. A guess that would mend only accepted links goes with them. */
export function acceptLinks<T extends LostLinks>(
  result: T,
  isAccepted: IsAccepted,
): T & { accepted?: readonly Entry[] } {
  if (!isAccepted) return result;
  const entryOf = (one: LostLinks["lost"][number]): Entry => ("entry" in one ? one.entry : one);
  const accepted = new Set(result.lost.map(entryOf).filter((entry) => isAccepted(lostLink(entry))));
  return {
    ...result,
    lost: result.lost.filter((one) => !accepted.has(entryOf(one))),
    guesses: result.guesses.filter(({ mends }) => mends.some(({ lost }) => !accepted.has(lost))),
    accepted: [...accepted],
  };
}

export function acceptUrls<T extends { readonly dead: readonly { readonly url: string }[] }>(
  result: T,
  isAccepted: IsAccepted,
): T & { accepted?: readonly string[] } {
  if (!isAccepted) return result;
  return {
    ...result,
    dead: result.dead.filter(({ url }) => !isAccepted(deadUrl(url))),
    accepted: result.dead.flatMap(({ url }) => (isAccepted(deadUrl(url)) ? url : [])),
  };
}
