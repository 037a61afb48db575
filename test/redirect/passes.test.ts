// The passes that go by paths and by text, each run alone, so that no other pass can make up for a fault in it.
import { describe, expect, test } from "vitest";
import { matchRenamedFolders, matchSamePaths } from "../../src/redirect/match/by-path.js";
import {
  guessByText,
  matchByText,
  matchByTitleAndText,
  matchSiblingsByText,
} from "../../src/redirect/match/by-text.js";
import { Matches } from "../../src/redirect/match/matches.js";
import { type Part, SiteTree } from "../../src/redirect/match/tree.js";
import { fingerprintOf } from "../../src/site/fingerprint.js";
import { parseSiteUrl, type SiteUrl } from "../../src/site/url.js";

/** A text, as the hashes of its phrases. A fingerprint holds all of them if there are no more than 20. */
const phrases = (first: number, count: number) => Array.from({ length: count }, (_, at) => first + at);

/**
 * A section's id and its text, which is left out if its page was not read. `kit.Box` is an object, and any other id is
 * a heading. Its title is the id less any digits after `~`. Each `>` before the id nests it one level deeper.
 */
type Section = [id: string, text?: number[]];
type Site = Record<string, Section[]>;

function treeOf(site: Site) {
  const toSection = ([marked, text]: Section) => {
    const id = marked.replace(/^>*/, "");
    const hashes = text && Uint32Array.from(text).sort();
    const kind = id.startsWith("kit.") ? ("object" as const) : ("heading" as const);
    const title = id.replace(/~\d*$/, "").replace(/.*\./, "");
    return {
      kind,
      depth: marked.length - id.length,
      title,
      ids: [id],
      phrases: hashes,
      fingerprint: hashes && fingerprintOf(hashes),
    };
  };
  const pages = Object.entries(site).map(([path, sections]) => ({
    url: urlOf(path),
    sections: sections.map(toSection),
  }));
  return new SiteTree(pages, () => []);
}

const urlOf = (uri: string) => parseSiteUrl(uri) as SiteUrl;

/** What the pass adds to the matches that are `known`. A page is named by its path, and a section by its id. */
function run(pass: (matches: Matches) => void, old: Site, now: Site, known: Record<string, string> = {}) {
  const matches = new Matches(treeOf(old), treeOf(now));
  const nameOf = (part: Part) => part.ids[0] ?? part.page.path;
  const find = ({ pages, sections }: SiteTree, name: string) =>
    [...pages, ...sections].find((part) => nameOf(part) === name);
  for (const [from, to] of Object.entries(known))
    matches.add({ from: find(matches.old, from), to: find(matches.now, to), kind: "name", reason: "" });
  const open = [...matches.openPages(), ...matches.openSections()];
  pass(matches);
  const added = open.flatMap((part) => (matches.of(part) ? [{ from: nameOf(part), ...matches.of(part) }] : []));
  return {
    map: Object.fromEntries(added.map(({ from, to }) => [from, nameOf(to)])),
    reasons: added.map(({ kind, reason }) => `${kind}: ${reason}`),
  };
}

/** The same, for the sections of one page. */
const onPage = (pass: (matches: Matches) => void, old: Section[], now: Section[], known = {}) =>
  run(pass, { "a.html": old }, { "a.html": now }, known);
const pages = (...paths: string[]): Site => Object.fromEntries(paths.map((path) => [path, []]));

describe("the same path", () => {
  test("is the same page, unless another old page has become that", () => {
    const [old, now] = [pages("a.html", "b.html", "c.html", "d.html"), pages("a/", "b/")];
    expect(run(matchSamePaths, old, now, { "c.html": "b/" })).toEqual({
      map: { "a.html": "a/" },
      reasons: ["path: it has the same path"],
    });
  });

  test.each([
    ["is the title there", "Own", { "a.html": "a/" }],
    ["is a subsection elsewhere", "Part", { "a.html": "a/" }],
    ["is the title of another page", "Other", {}],
  ])("counts only if the page is nowhere else: its title %s", (_, title, map) => {
    const now: Site = { "a/": [["Own"]], "b/": [["Other"], [">Part"]] };
    expect(run(matchSamePaths, { "a.html": [["Title"]] }, now, { Title: title }).map).toEqual(map);
  });
});

describe("a renamed folder", () => {
  const inFolder = (folder: string, names: string) => [...names].map((name) => `${folder}${name}.html`);
  const moves = (from: string, to: string, names: string) =>
    Object.fromEntries([...names].map((name) => [`${from}${name}.html`, `${to}${name}.html`]));
  const follow = (old: string[], now: string[], known: Record<string, string>) =>
    run(matchRenamedFolders, pages(...old), pages(...now), known);

  test.each([
    ["gas/", "fuel/burners/", "gas/ is now fuel/burners/"],
    ["", "docs/", "./ is now docs/"],
    ["docs/", "", "docs/ is now ./"],
  ])("takes along the pages that could not be followed, from %j to %j", (from, to, reason) => {
    expect(follow(inFolder(from, "abcd"), inFolder(to, "abc"), moves(from, to, "ab"))).toEqual({
      map: moves(from, to, "c"),
      reasons: [`path: ${reason}`],
    });
  });

  test("takes along its index and its subfolders, even to the root", () => {
    const rest = { "gas/index.html": "index.html", "gas/old/c.html": "old/c.html" };
    const known = moves("gas/", "", "ab");
    const all = { ...known, ...rest };
    expect(follow(Object.keys(all), Object.values(all), known).map).toEqual(rest);
  });

  test("is shown by one page only if the new folder has every page of the old one", () => {
    const known = moves("gas/", "oil/", "a");
    expect(follow(inFolder("gas/", "abc"), inFolder("oil/", "abc"), known).map).toEqual(moves("gas/", "oil/", "bc"));
    expect(follow(inFolder("gas/", "abc"), inFolder("oil/", "ab"), known).map).toEqual({});
  });

  test("needs more than half of the pages that were followed", () => {
    const now = [...inFolder("oil/", "abe"), ...inFolder("coal/", "cd")];
    const half = { ...moves("gas/", "oil/", "ab"), ...moves("gas/", "coal/", "cd") };
    expect(follow(inFolder("gas/", "abcde"), now, half).map).toEqual({});
    const most = { ...moves("gas/", "oil/", "ab"), ...moves("gas/", "coal/", "c") };
    expect(follow(inFolder("gas/", "abce"), now, most).map).toEqual(moves("gas/", "oil/", "e"));
  });

  test("is not shown by pages that changed their names, or became sections", () => {
    const old = pages(...inFolder("gas/", "abc"));
    const renamed = { "gas/a.html": "oil/xa.html", "gas/b.html": "oil/xb.html" };
    expect(run(matchRenamedFolders, old, pages(...inFolder("oil/x", "abc")), renamed).map).toEqual({});
    const now: Site = { "oil/a.html": [["A"], [">In a"]], "oil/b.html": [["B"], [">In b"]], "oil/c.html": [] };
    expect(run(matchRenamedFolders, old, now, { "gas/a.html": "In a", "gas/b.html": "In b" }).map).toEqual({});
  });

  test("is not a folder that stayed", () => {
    expect(follow(inFolder("gas/", "abc"), inFolder("gas/", "abc"), moves("gas/", "gas/", "ab")).map).toEqual({});
  });

  test("is the nearest one around the page", () => {
    const known = { ...moves("", "v2/", "abcde"), ...moves("gas/", "oil/", "ab") };
    const now = [...Object.values(known), "v2/gas/z.html", "oil/z.html"];
    expect(follow([...Object.keys(known), "gas/z.html"], now, known).map).toEqual(moves("gas/", "oil/", "z"));
  });

  test("is the one around a folder whose own pages show nothing, since they changed their names", () => {
    const known = { ...moves("", "v2/", "abc"), "gas/a.html": "x.html", "gas/b.html": "y.html" };
    const now = [...Object.values(known), "v2/gas/z.html"];
    expect(follow([...Object.keys(known), "gas/z.html"], now, known).map).toEqual(moves("gas/", "v2/gas/", "z"));
  });

  test("sends no page to one that another has become", () => {
    const known = { ...moves("gas/", "oil/", "ab"), "x.html": "oil/c.html" };
    expect(follow([...inFolder("gas/", "abc"), "x.html"], inFolder("oil/", "abc"), known).map).toEqual({});
  });
});

describe("how much text it takes", () => {
  const underOneParent = (matches: Matches) => {
    matches.add({ from: matches.old.pages[0], to: matches.now.pages[0], kind: "name", reason: "" });
    matchSiblingsByText(matches);
  };

  // The least old text, and the least of 20 phrases that the new text must keep.
  describe.each([
    ["a heading with the same title", matchByTitleAndText, "Lids", "Lids~2", 1, 4],
    ["an object with the same name", matchByTitleAndText, "kit.a.open", "kit.b.open", 5, 7],
    ["a heading with another title", matchByText, "Lids", "Tops", 12, 7],
    ["an object with another name", matchByText, "kit.open", "kit.unlock", 12, 10],
    ["a heading under the same parent", underOneParent, "Lids", "Tops", 4, 10],
    ["a heading with the same title, under the same parent", underOneParent, "Lids", "Lids~2", 1, 4],
    ["an object under the same parent", underOneParent, "kit.open", "kit.unlock", 12, 10],
    ["a guess", guessByText, "Lids", "Tops", 12, 3],
  ])("for %s", (_, pass, from, to, shortest, kept) => {
    const found = (size: number, left: number) =>
      onPage(pass, [[from, phrases(0, size)]], [[to, phrases(0, left)]]).map[from];

    test(`is ${shortest} phrases`, () => {
      expect([found(shortest, shortest), found(shortest - 1, shortest - 1)]).toEqual([to, undefined]);
    });

    test(`is ${kept} in 20 of them`, () => {
      expect([found(20, kept), found(20, kept - 1)]).toEqual([to, undefined]);
    });
  });

  test("for a heading that is now a part of a longer section is 24 phrases, and 14 in 20 of them", () => {
    const found = (size: number, lost: number) =>
      onPage(matchByText, [["Lids", phrases(0, size)]], [["Parts", phrases(lost, 500)]]).map.Lids;
    expect([found(24, 6), found(24, 7), found(23, 0)]).toEqual(["Parts", undefined, undefined]);
  });

  test("is never enough for an object that is now a part of a longer one, or to guess at an object", () => {
    const old: Section[] = [["kit.open", phrases(0, 30)]];
    expect(onPage(matchByText, old, [["kit.unlock", phrases(0, 500)]]).map).toEqual({});
    expect(onPage(guessByText, old, [["kit.unlock", phrases(0, 30)]]).map).toEqual({});
  });

  test.each([
    [19, "nearly all"],
    [18, "about 90%"],
    [9, "about 45%"],
  ])("is told in the reason: %i in 20 is %s", (left, share) => {
    const { reasons } = onPage(matchByText, [["Lids", phrases(0, 20)]], [["Tops", phrases(0, left)]]);
    expect(reasons).toEqual([`text: ${share} of its text is the same`]);
  });
});

describe("the same text", () => {
  const text = phrases(0, 20);

  test("does not pair a heading with an object, nor two titles where one title is asked for", () => {
    expect(onPage(matchByText, [["Lids", text]], [["kit.Lids", text]]).map).toEqual({});
    expect(onPage(matchByTitleAndText, [["Lids", text]], [["kit.Lids", text]]).map).toEqual({});
    expect(onPage(matchByTitleAndText, [["Lids", text]], [["Tops", text]]).map).toEqual({});
  });

  test("is followed beside a section that was not read", () => {
    expect(onPage(matchByText, [["Unread"], ["Lids", text]], [["Tops", text]]).map).toEqual({ Lids: "Tops" });
  });

  test.each([
    ["Step 2", "Step 3", 18, true],
    ["Step 2", "Step 3", 17, false],
    ["Version 1 12", "Version 11 2", 17, false],
    ["Step 2", "Stage 2", 17, true],
    ["Step 2", "Glue", 17, true],
    ["Glue", "Step 2", 17, true],
  ])("pairs other numbers only if nearly all is the same: %s and %s, with %i in 20", (from, to, left, isPaired) => {
    expect(onPage(matchByText, [[from, text]], [[to, phrases(0, left)]]).map).toEqual(isPaired ? { [from]: to } : {});
  });

  test("does not move a class while a new one has its name, unless that one has the text", () => {
    const namesake: Section = ["kit.b.Box", []];
    expect(onPage(matchByText, [["kit.Box", text]], [["kit.Crate", text], namesake]).map).toEqual({});
    expect(onPage(matchByText, [["kit.Box", text]], [["kit.a.Box", text], namesake]).map).toEqual({
      "kit.Box": "kit.a.Box",
    });
  });

  test("leads to the heading around it that kept the title, if that is free and both are headings", () => {
    const found = (from: string, around: string, inner: string, known = {}) =>
      onPage(
        matchByText,
        [["Other"], [from, text]],
        [
          [around, []],
          [`>${inner}`, text],
        ],
        known,
      ).map[from];
    expect(found("Lids", "Lids~2", "Details")).toBe("Lids~2");
    expect(found("Lids", "Parts", "Details")).toBe("Details");
    expect(found("Lids", "Lids~2", "Details", { Other: "Lids~2" })).toBe("Details");
    expect(found("Lids", "kit.Lids", "Details")).toBe("Details");
    expect(found("kit.Lids", "Lids", "kit.Tops")).toBe("kit.Tops");
  });

  test("is looked for under a parent only among the children of what that parent became", () => {
    const old: Section[] = [["Threads"], [">Closing", text], ["Tasks"], [">Closing~2", text]];
    const now: Section[] = [
      ["A", []],
      [">Ending", text],
      ["B", []],
      [">Ending~2", text],
    ];
    expect(onPage(matchSiblingsByText, old, now, { Tasks: "B" }).map).toEqual({ "Closing~2": "Ending~2" });
    expect(onPage(matchSiblingsByText, old, now, { Threads: "B", Tasks: "B" }).map).toEqual({});
  });
});

describe("a section that another has already become", () => {
  const [text, own] = [phrases(0, 20), phrases(100, 10)];
  const found = (pass: typeof matchByText, from: number[], before: number[] | undefined, after: number[]) =>
    onPage(
      pass,
      [
        ["Lids", from],
        ["Parts", before],
      ],
      [["Parts", after]],
      { Parts: "Parts" },
    ).map.Lids;

  test("takes over a text that it has gained, even in place of its own", () => {
    expect(found(matchByText, text, own, [...own, ...text])).toBe("Parts");
    expect(found(matchByText, text, phrases(100, 40), text)).toBe("Parts");
    expect(found(matchByText, text, undefined, text)).toBe("Parts");
  });

  test("takes over a long text only if it has grown by half of what they share", () => {
    // The old fingerprint of Parts has none of the text of Lids, whether or not Parts had it.
    const [long, basics] = [phrases(1000, 40), phrases(0, 200)];
    const grownBy = (gain: number) => found(matchByText, long, phrases(0, 240 - gain), [...basics, ...long]);
    expect([grownBy(20), grownBy(19)]).toEqual(["Parts", undefined]);
  });

  test("takes over a long text when it is mostly rewritten, only if it has grown", () => {
    const [long, rewritten] = [phrases(1000, 40), phrases(300, 200)];
    expect(found(matchByText, long, phrases(0, 240), [...rewritten, ...long])).toBeUndefined();
  });

  test("does not take over a text that it had already, though its fingerprint does not show that", () => {
    const [shared, all] = [phrases(1000, 20), [...phrases(0, 20), ...phrases(1000, 20)]];
    expect(found(matchByText, shared, all, all)).toBeUndefined();
  });

  test("is no guess, and no match among siblings", () => {
    expect(found(guessByText, text, own, [...own, ...text])).toBeUndefined();
    const known = { "a.html": "a.html", Parts: "Parts" };
    expect(
      onPage(
        matchSiblingsByText,
        [
          ["Lids", text],
          ["Parts", own],
        ],
        [["Parts", text]],
        known,
      ).map,
    ).toEqual({});
  });
});

describe("a rival", () => {
  const text = phrases(0, 18);

  test("among the new sections keeps a text from being followed if it has over two thirds as much", () => {
    const found = (rival: number) =>
      onPage(
        matchByText,
        [["Lids", text]],
        [
          ["Copy", phrases(0, rival)],
          ["Tops", text],
          ["Bit", [0]],
        ],
      ).map;
    expect([found(12), found(13)]).toEqual([{ Lids: "Tops" }, {}]);
  });

  test("among the old sections does so too", () => {
    const found = (rival: number) =>
      onPage(
        matchByText,
        [
          ["Lids", text],
          ["Copy", phrases(0, rival)],
          ["Bit", [0]],
        ],
        [["Tops", text]],
      ).map.Lids;
    expect([found(12), found(13)]).toEqual(["Tops", undefined]);
  });

  test("is no old section that has under a quarter in common with it, since both may have been merged", () => {
    const found = (shared: number) => {
      const old: Section[] = [
        ["Lids", phrases(0, 16)],
        ["Zips", phrases(16 - shared, 20)],
      ];
      return onPage(matchByText, old, [["Parts", phrases(0, 36 - shared)]]).map;
    };
    expect([found(3), found(4)]).toEqual([{ Lids: "Parts", Zips: "Parts" }, {}]);
  });

  describe("that has only boilerplate in common with it", () => {
    const others = (count: number, common: number): Section[] =>
      phrases(0, count).map((at) => [`Other~${at}`, [...phrases(0, common), ...phrases(1000 + 100 * at, 80)]]);

    test.each(["old", "new"])("is assumed if over 16 %s sections have over two thirds of the text", (side) => {
      const found = (count: number, common: number) => {
        const [old, now] = side === "old" ? [others(count, common), []] : [[], others(count, common)];
        return onPage(matchByText, [["Lids", text], ...old], [["Tops", text], ...now]).map.Lids;
      };
      expect([found(15, 13), found(16, 13), found(16, 12)]).toEqual(["Tops", undefined, "Tops"]);
    });

    test("is assumed sooner if less of the text is left", () => {
      expect(onPage(matchByText, [["Lids", text]], [["Tops", phrases(0, 12)], ...others(16, 9)]).map).toEqual({});
    });
  });
});
