// Evidence from the built pages of two releases: where what was at an entry's URL is now.
import { isModule, isPython } from "../../inventory/entry-types.js";
import type { Entry } from "../../inventory/model.js";
import { only } from "../../pairing.js";
import type { EntryClaim } from "../plan/claim.js";
import type { Move } from "./guess/compared-release.js";

/** A page or a section of the new site. */
interface NewPlace {
  readonly uri: string;
  readonly title: string;
  /** The originals that lead to it. */
  readonly entries: readonly Entry[];
  readonly reason: string;
}

/** Where a URI of one earlier release surely leads now, by a rule, a redirect, a name or its text. */
export type PageMoves = (uri: string) => NewPlace | undefined;

/** A `:doc:` or a `:ref:` names a place in the docs and nothing else, so it goes wherever its URL does. */
export function pageClaims(lost: readonly Entry[], moves: PageMoves): EntryClaim[] {
  return lost.flatMap(({ name, type, uri }): EntryClaim[] => {
    const place = type.startsWith("std:") ? moves(uri) : undefined;
    const isPlace = type === "std:doc" || type === "std:label";
    const unlisted =
      place && isPlace ? { name: place.uri, type, priority: -1, uri: place.uri, title: place.title } : undefined;
    const target = place?.entries.find((entry) => entry.type === type) ?? unlisted;
    return place && target
      ? [{ name, type, target, authority: "previous", kind: "previous", reason: place.reason }]
      : [];
  });
}

/** The same text proves where a URL should lead. It does not prove that two Python names are one object, so it is a guess. */
export function guessesByText(lost: readonly Entry[], moves: PageMoves): Map<Entry, Move> {
  return new Map(
    lost.flatMap((entry): [Entry, Move][] => {
      const place = isPython(entry) ? moves(entry.uri) : undefined;
      const target = only(
        place?.entries.filter((other) => isPython(other) && isModule(other) === isModule(entry)) ?? [],
      );
      return place && target ? [[entry, { target, reason: place.reason }]] : [];
    }),
  );
}
