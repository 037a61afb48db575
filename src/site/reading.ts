// Whatever objinv reads of a release is there, surely absent, or unknown. `releaseFrom` says what follows from each.
import { ObjinvError, type Warning } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import type { History } from "./history.js";
import { entriesByPage, unreadPages } from "./listed-pages.js";
import type { Obstacle, Page, Release } from "./model.js";
import type { Traits } from "./traits.js";

export type Reading<T> = { readonly state: "there"; readonly value: T } | typeof ABSENT | Unknown<T>;

export interface Unknown<T = never> {
  readonly state: "unknown";
  readonly obstacle: Obstacle;
  readonly cause: string;
  /** What an earlier reading found. */
  readonly lastKnown?: T;
}

export const ABSENT = { state: "absent" } as const;

export function there<T>(value: T): Reading<T> {
  return { state: "there", value };
}

export function unknown(obstacle: Obstacle, cause: string): Unknown {
  return { state: "unknown", obstacle, cause };
}

/** For what can be done without. */
export function valueIfThere<T>(reading: Reading<T>): T | undefined {
  return reading.state === "there" ? reading.value : undefined;
}

/** What is there, or else was when it could last be read. */
export function lastKnown<T>(reading: Reading<T>): T | undefined {
  return reading.state === "unknown" ? reading.lastKnown : valueIfThere(reading);
}

/** For what cannot be done without, if it exists. */
export function valueOrError<T>(reading: Reading<T>): T | undefined {
  if (reading.state !== "unknown") return valueIfThere(reading);
  throw errorFor(reading);
}

export function errorFor({ obstacle, cause }: Pick<Unknown, "obstacle" | "cause">): ObjinvError {
  return new ObjinvError(cause, obstacle === "down" || obstacle === "refused" ? "unreachable" : "input");
}

export interface PagesReading {
  /** By each page's URI. */
  readonly pages: ReadonlyMap<string, Reading<Page>>;
  readonly traits?: Traits;
  /** Why what was read may be out of date. */
  readonly doubts?: readonly Warning[];
  /** Whether one of the `doubts` is that the release may have had more pages than these. */
  readonly isPartial?: boolean;
}

export interface ReleaseReading extends PagesReading {
  readonly inventory: Inventory;
  /** Where it came from, for messages. */
  readonly origin: string;
  readonly history: Reading<History>;
  /** The text of Sphinx's search index, which has the headings of the pages that are unknown. */
  readonly searchIndex?: string;
}

export function allThere(pages: readonly Page[]): Map<string, Reading<Page>> {
  return new Map(pages.map((page) => [page.uri, there(page)]));
}

/** All that is known of an inventory that was saved apart from its site. `cause` says why it has no pages. */
export function onlyInventory(
  { inventory, origin }: Pick<Release, "inventory" | "origin">,
  cause = "it is only an inventory",
): ReleaseReading {
  const loss = "this inventory comes without a history, so if its site has redirects, this release drops them";
  return {
    inventory,
    origin,
    history: unknown("copy", `${origin}: ${loss}; name the site itself, or a file saved with objinv snapshot`),
    pages: new Map([...entriesByPage(inventory).keys()].map((uri) => [uri, unknown("copy", cause)])),
  };
}

/**
 * An unknown history is an error, since to publish without it would lose its redirects for good. An unknown page gets
 * a stand-in and is listed as `unread`, which takes away the all-clear. Whoever names only an inventory has chosen to
 * go without both, and is warned.
 */
export function releaseFrom({
  history,
  pages,
  searchIndex,
  doubts = [],
  isPartial: _,
  ...rest
}: ReleaseReading): Release {
  const isCopy = history.state === "unknown" && history.obstacle === "copy";
  const release = {
    ...rest,
    history: isCopy ? undefined : valueOrError(history),
    pages: [...pages.values()].flatMap((page) => lastKnown(page) ?? []),
    doubts: isCopy ? [...doubts, { message: history.cause }] : doubts,
  };
  const unknowns = [...pages].flatMap(([uri, page]) => (page.state === "unknown" ? { ...page, uri } : []));
  const [first] = unknowns;
  if (!first) return release;

  const listed = entriesByPage(rest.inventory);
  const neverKnown = unknowns.filter((page) => !page.lastKnown);
  const standIns = unreadPages(new Map(neverKnown.map(({ uri }) => [uri, listed.get(uri) ?? []])), searchIndex);
  const { obstacle, cause } = unknowns.find((page) => page.obstacle === "down") ?? first;
  return {
    ...release,
    pages: [...release.pages, ...standIns],
    unread: {
      uris: unknowns.map(({ uri }) => uri).sort(),
      isAll: ![...pages.values()].some(valueIfThere),
      obstacle,
      cause,
    },
  };
}
