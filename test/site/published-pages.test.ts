// Whether a URL works, as read from the pages that will be published.
import { expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { openBuildFolder } from "../../src/io/site-files.js";
import { markAsAdded, STUB_START } from "../../src/site/additions.js";
import { MOST_HOPS } from "../../src/site/pages.js";
import { PublishedPages } from "../../src/site/published-pages.js";
import { inv, tree } from "../support/files.js";
import { page, stub } from "../support/redirect.js";

function published(files: Record<string, string>) {
  const folder = tree({ "live.html": page("here"), ...files });
  const pages = new PublishedPages(openBuildFolder(folder, decodeInventory(inv([]))).pages);
  return { pages, working: (...uris: string[]) => uris.filter((uri) => pages.works(pages.urlOf(uri))) };
}

const moved = (id: string, href: string) => `<a id="${id}" class="objinv-moved" href="${href}">Moved</a>`;
const heir = (href: string, except = "[]") => `<a class="objinv-heir" href="${href}" data-except='${except}'></a>`;

test("an old anchor works only if its link does", () => {
  const added = [
    moved("kept", "live.html#here"),
    moved("out", "https://other.example/"),
    '<span id="top-of-page" class="objinv-moved"></span>',
    moved("broken", "live.html#gone"),
    '<span id="near" class="objinv-moved" data-href="#gone"></span>',
    '<a data-anchor="own" class="objinv-moved" href="gone.html"></a>',
  ];
  const { working } = published({ "a.html": page("own") + markAsAdded(added.join("")) });
  const anchors = ["kept", "out", "top-of-page", "broken", "near", "own", "never"];
  expect(working(...anchors.map((id) => `a.html#${id}`))).toEqual(["a.html#kept", "a.html#out", "a.html#top-of-page"]);
});

test("a stub works only if the page that took over does", () => {
  const { working } = published({ "a.html": STUB_START + heir("live.html"), "b.html": STUB_START + heir("gone.html") });
  expect(working("a.html", "b.html")).toEqual(["a.html"]);
});

test.each([
  ['["y"]', ["a.html#x"]],
  ["not JSON", ["a.html#x", "a.html#y"]],
])("a copy of a live page, with %s for its dead anchors, answers for %j", (except, wanted) => {
  const { working } = published({ "a.html": STUB_START + page("x", "y") + heir("live.html", except) + moved("z", "") });
  expect(working("a.html#x", "a.html#y")).toEqual(wanted);
});

test("another tool's stub works if it shows a page, and not if it ends at a list that lacks its anchor", () => {
  const { working } = published({
    "list.html": STUB_START + moved("kept", "live.html#here"),
    "heir.html": STUB_START + heir("live.html"),
    "to-page.html": stub("live.html#gone"),
    "to-heir.html": stub("heir.html#gone"),
    "to-self.html": stub("#gone"),
    "to-kept.html": stub("list.html#kept"),
    "to-list.html": stub("list.html#gone"),
    "to-nothing.html": stub("gone.html") + page("own"),
  });
  const good = ["to-page.html", "to-heir.html", "to-self.html", "to-kept.html", "to-nothing.html#own"];
  expect(working(...good, "to-list.html", "to-nothing.html")).toEqual(good);
});

test("a chain of redirects works up to the length that a browser follows", () => {
  const link = (at: number) => [`${at}.html`, stub(at > 1 ? `${at - 1}.html` : "live.html")];
  const chain = Object.fromEntries(Array.from({ length: MOST_HOPS + 1 }, (_, at) => link(at + 1)));
  const { working } = published({ ...chain, "loop.html": STUB_START + heir("loop.html") });
  expect(working(`${MOST_HOPS}.html`, `${MOST_HOPS + 1}.html`, "loop.html")).toEqual([`${MOST_HOPS}.html`]);
});

test("the host's redirect to another site is taken on trust", () => {
  expect(published({ _redirects: "/a.html https://other.example/" }).working("a.html", "b.html")).toEqual(["a.html"]);
});

test("a change counts before it is written", () => {
  const { pages, working } = published({ "old.html": STUB_START + heir("live.html"), "notes.txt": "" });
  pages.change("new.html", STUB_START + heir("live.html"));
  pages.change("live.html", page("here") + markAsAdded(moved("was", "#here")));
  pages.change("old.html", undefined);
  pages.change("notes.txt", "More");
  pages.change("left-over.html", page());
  const good = ["new.html", "live.html#was", "notes.txt"];
  expect(working(...good, "old.html", "left-over.html")).toEqual(good);
});
