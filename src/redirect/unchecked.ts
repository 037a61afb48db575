// What a verdict on old URLs does not cover. None of it fails a command, and all of it is said.
import { groupBy } from "../collections.js";
import { wordsOf } from "../site/fingerprint.js";
import type { Page, Release } from "../site/model.js";
import { type Traits, UNCHECKED_FOLDERS } from "../site/traits.js";
import { few } from "../text.js";

export interface Unchecked {
  readonly kind: "files" | "language" | "leftover" | "replaced";
  /** objinv's own words. */
  readonly message: string;
  /** What it concerns, which may hold text from the site. */
  readonly subjects: readonly string[];
}

export function describeUnchecked({ message, subjects }: Unchecked): string {
  return `${message}: ${few(subjects)}`;
}

interface Build extends Pick<Release, "pages" | "traits"> {
  /** The files of former documents that may or may not have been left behind. */
  readonly doubtful: readonly string[];
}

export function uncheckedIn(release: Release, now: Build): Unchecked[] {
  // A snapshot from before objinv 1.0 does not say what its pages link to, so the new site's folders count too.
  const linked = [release, now].flatMap(({ traits }) => traits?.folders ?? []);
  const folders = Object.entries(UNCHECKED_FOLDERS).filter(([name]) => linked.includes(name));
  const all: Unchecked[] = [
    {
      kind: "files",
      message: `the URLs of ${folders.map(([, what]) => what).join(" and ")} are neither checked nor redirected`,
      subjects: folders.map(([name]) => `${name}/`),
    },
    {
      kind: "replaced",
      message: "these URLs now show another page, so their old links cannot be redirected",
      subjects: replacedPages(release.pages, now.pages),
    },
    {
      kind: "leftover",
      message:
        "these URLs are no longer documents but still show a page, which could not be told from one that an earlier " +
        "build left behind; a build into an empty folder drops any that is",
      subjects: now.doubtful,
    },
  ];
  return [...all.filter(({ subjects }) => subjects.length > 0), ...otherLanguage(release, now.traits)];
}

/** `en` and `en-gb` have nearly all their words in common. */
export function otherLanguage({ traits }: Release, now: Traits | undefined): Unchecked[] {
  const [before, after] = [traits?.language, now?.language];
  if (!before || !after || before.split("-")[0] === after.split("-")[0]) return [];
  const message =
    "the earlier release is in another language, so no text or title can be followed; give each translation its own";
  return [{ kind: "language", message, subjects: [`it is in ${before} and this build in ${after}`] }];
}

/** When a chapter is inserted, `ch2.html` gets a new title, and its old one turns up on `ch3.html`, and nowhere else. */
function replacedPages(old: readonly Page[], now: readonly Page[]): string[] {
  // A title may hold its chapter's number.
  const titleOf = ({ sections: [first] }: Page): string =>
    wordsOf(first?.title ?? "")
      .filter((word) => /\D/.test(word))
      .join(" ");
  const [before, after] = [groupBy(old, titleOf), groupBy(now, titleOf)];
  const uris = new Set(now.flatMap(({ uri, redirect }) => (redirect === undefined ? uri : [])));
  return [...before].flatMap(([title, [page, twin]]) => {
    const [moved, rival] = after.get(title) ?? [];
    const isReplaced = title !== "" && page && moved && !twin && !rival && moved.uri !== page.uri && uris.has(page.uri);
    return isReplaced ? `${page.uri} (its old page is at ${moved.uri})` : [];
  });
}
