// An old URL that does not work, as reports give it.
import { isNumbered } from "../inventory/uri.js";
import { formatUrl } from "../site/url.js";
import { describeOld, type OldUrl } from "./old-urls.js";

export interface DeadUrl {
  readonly url: string;
  /** What was there: an entry as its type and name, a heading, or a redirect. */
  readonly was: string;
  /** The Python name that was documented there, or that the page was named after. */
  readonly name?: string;
  /** For a second id of a section, the URL of its first. A rule for that one takes this along. */
  readonly sameAs?: string;
  /** Why no file can hold a redirect, when that is the cause. */
  readonly obstacle?: string;
  /** `name` is the Python name that is documented at its target. */
  readonly guess?: { readonly to: string; readonly reason: string; readonly name?: string };
}

/** What only the planning of redirects can tell of a dead URL. */
export type Diagnosis = Pick<DeadUrl, "obstacle" | "guess">;

export function toDeadUrl(old: OldUrl): DeadUrl {
  const anchor = old.section?.ids.find((id) => !isNumbered(id)) ?? old.url.anchor;
  const sameAs = anchor === old.url.anchor ? undefined : formatUrl({ ...old.url, anchor });
  return { url: formatUrl(old.url), was: describeOld(old), name: old.name, sameAs };
}
