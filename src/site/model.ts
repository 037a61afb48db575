// A built site, as objinv remembers it: enough to list every URL, and to recognise each section in a later release.
import type { Warning } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import type { Fingerprint } from "./fingerprint.js";
import type { History } from "./history.js";
import type { Traits } from "./traits.js";

/** A heading with the text under it, or the description of an object, such as a class or a glossary term. */
export interface Section {
  readonly kind: "heading" | "object";
  /** How many sections it lies in. Its parent is the nearest section before it with a smaller depth. */
  readonly depth: number;
  /** For an object, its name as the page shows it: `open` for the method `pack.Box.open`. */
  readonly title: string;
  /** Every id that leads to it, the one of its `¶` link first. */
  readonly ids: readonly string[];
  /** Of its own text, which leaves out its title and the sections inside it. Undefined if the page was not read. */
  readonly fingerprint?: Fingerprint;
}

export interface Page {
  /** As links spell it, from the root of the site: `api.html`, or `api/` with the dirhtml builder. */
  readonly uri: string;
  /** In the page's order. */
  readonly sections: readonly Section[];
  /** The other ids on it that the inventory links to, such as a figure's label. */
  readonly anchors: readonly string[];
  /** Where its meta refresh leads: a URI from the root of the site, or another site's URL. */
  readonly redirect?: string;
}

/**
 * Why something of a release is unknown.
 * - `down`: the host is out of reach or busy, which may pass.
 * - `refused`: the host answered, with something else than was asked for.
 * - `damaged`: the file cannot be understood, or has been lost.
 * - `copy`: only the inventory was named, saved apart from its site.
 */
export type Obstacle = "down" | "refused" | "damaged" | "copy";

/** Pages that could not be read. What is known of them comes from the inventory and the search index. */
export interface UnreadPages {
  readonly uris: readonly string[];
  /** Whether no page at all was read. */
  readonly isAll: boolean;
  readonly obstacle: Obstacle;
  readonly cause: string;
}

/** All that objinv needs of an earlier release. */
export interface Release {
  readonly inventory: Inventory;
  /** Where it came from, for messages. */
  readonly origin: string;
  readonly pages: readonly Page[];
  readonly unread?: UnreadPages;
  /** Undefined if the site has none. */
  readonly history?: History;
  readonly traits?: Traits;
  /** Why it may have had URLs that are not known, beside the pages that are `unread`. */
  readonly doubts?: readonly Warning[];
}
