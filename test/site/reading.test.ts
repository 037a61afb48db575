// What follows from a part of a release that is there, absent or unknown, and what a verdict then says of itself.
import { describe, expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { describeLacking, doubtAbout, warnOfUnknown } from "../../src/redirect/summary.js";
import { ABSENT, allThere, errorFor, onlyInventory, releaseFrom, there, unknown } from "../../src/site/reading.js";
import { inv } from "../support/files.js";

const inventory = decodeInventory(inv(["a std:doc -1 a.html A", "b std:doc -1 b.html B", "c std:doc -1 c.html C"]));
const origin = "old";
const page = (uri: string) => ({ uri, sections: [], anchors: [] });
const A = there(page("a.html"));
const STALE = { message: "it is of another build" };
const release = (pages: object, more = {}) =>
  releaseFrom({ inventory, origin, history: ABSENT, pages: new Map(Object.entries(pages)), ...more });

test("a release that was read in full leaves no doubt, even if a page is surely absent", () => {
  const history = { urls: new Map() };
  const whole = release(
    { ...Object.fromEntries(allThere([page("a.html")])), "b.html": ABSENT },
    { history: there(history) },
  );
  expect(whole).toEqual({ inventory, origin, history, pages: [page("a.html")], doubts: [] });
  expect([doubtAbout([whole]), warnOfUnknown(whole)]).toEqual([undefined, []]);
  expect([doubtAbout([{ pages: [] }]), warnOfUnknown({ pages: [] })]).toEqual([undefined, []]);
});

test("an unknown history is an error", () => {
  expect(() => release({}, { history: unknown("damaged", "it is cut short") })).toThrow("it is cut short");
});

test.each([
  ["down", "unreachable"],
  ["refused", "unreachable"],
  ["damaged", "input"],
  ["copy", "input"],
])("the error for what is %s is of the kind %s", (obstacle, kind) => {
  expect(errorFor(unknown(obstacle, "why"))).toMatchObject({ kind, message: "why" });
});

describe("an unknown page", () => {
  test("keeps what was last known of it, and else gets a stand-in from the inventory", () => {
    const { pages } = release({
      "a.html": { ...unknown("refused", "401"), lastKnown: page("a.html") },
      "b.html": unknown("refused", "401"),
      "unlisted.html": unknown("refused", "401"),
    });
    expect(pages).toMatchObject([
      page("a.html"),
      { uri: "b.html", sections: [{ title: "B" }] },
      { uri: "unlisted.html", anchors: [] },
    ]);
  });

  test("has the first page's cause, unless the host was down for one, which may pass", () => {
    const unreadWith = (other) => release({ "c.html": unknown("refused", "401"), "b.html": other, "a.html": A }).unread;
    const uris = ["b.html", "c.html"];
    expect(unreadWith(unknown("damaged", "garbled"))).toEqual({
      uris,
      isAll: false,
      obstacle: "refused",
      cause: "401",
    });
    expect(unreadWith(unknown("down", "503"))).toMatchObject({ obstacle: "down", cause: "503" });
  });

  test("takes away the all-clear, with a warning before the other doubts", () => {
    const partial = release({ "a.html": A, "b.html": unknown("refused", "401") }, { doubts: [STALE] });
    expect(warnOfUnknown(partial)).toEqual([
      { message: "old: could not read 1 page (b.html), so not every old URL is known: 401" },
      STALE,
    ]);
    expect(doubtAbout([release({}), partial])).toBe("1 old page was not read, so others may be");
    expect(doubtAbout([partial, partial])).toBe("2 old pages were not read, so others may be");
    expect(doubtAbout([partial, release({ "a.html": unknown("down", "503") })])).toMatch(
      /^the old pages were not read/,
    );
  });
});

test("what may be out of date takes away the all-clear", () => {
  const stale = release({ "a.html": A }, { doubts: [STALE] });
  expect(warnOfUnknown(stale)).toEqual([STALE]);
  expect(doubtAbout([release({}), stale])).toContain("may be out of date");
});

test("an inventory alone is no error, and is warned of for its pages and for its history", () => {
  const copy = releaseFrom(onlyInventory({ inventory, origin }));
  expect(copy).toMatchObject({ history: undefined, pages: { length: 3 }, unread: { isAll: true, obstacle: "copy" } });
  expect(warnOfUnknown(copy).map(({ message }) => message)).toEqual([
    "old: could not read its pages, so not every old URL is known: it is only an inventory",
    expect.stringMatching(/^old: this inventory comes without a history.*objinv snapshot$/),
  ]);
});

test.each([
  [{ links: 1 }, "1 link"],
  [{ urls: 2 }, "2 URLs"],
  [{ links: 2, urls: 1 }, "2 links and 1 URL"],
])("a backport that lacks %j is told so", (amounts, words) => {
  expect(describeLacking(amounts, "1.9")).toContain(`this build (1.9), which lacks ${words} of it`);
});
