// Redirects last, though each release names only the one before.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { writeTree } from "../support/files.js";
import { built, filesIn, page, prose, redirected, stub } from "../support/redirect.js";

const HISTORY = "objinv-redirects.json";
const history = (urls: object, version = 1) => JSON.stringify({ format: "objinv-redirects", version, urls });

async function publish(...sites: string[]) {
  let last: Awaited<ReturnType<typeof redirected>>;
  for (const [at, site] of sites.slice(1).entries()) last = await redirected(site, sites[at]);
  return last;
}

test("the first release's URLs arrive in the fourth, in one hop", async () => {
  const { map, dead } = await publish(
    built({ "one.html": ["kit.A", "kit.B", "Caching"] }),
    built({ "two.html": ["kit.A=kit.x.A", "kit.B", "Caching"] }),
    built({ "three/": ["kit.A", "kit.B"], "guide/": ["Caching"] }),
    built({ "three/": ["kit.B"], "four/": ["kit.A"], "guide/": ["Caching"] }),
  );
  expect(map).toMatchObject({
    "one.html": "three/",
    "one.html#kit.A": "four/#kit.A",
    "one.html#kit.B": "three/#kit.B",
    "one.html#caching": "guide/#caching",
    "two.html#kit.x.A": "four/#kit.A",
  });
  expect(dead).toEqual([]);
});

test("the file has the documented form", async () => {
  const { site } = await publish(
    built({ "a.html": ["kit.A", "kit.B"] }),
    built({ "x.html": ["kit.A"], "y.html": ["kit.B"] }),
  );
  expect(JSON.parse(readFileSync(join(site, HISTORY), "utf8"))).toEqual({
    format: "objinv-redirects",
    version: 1,
    urls: { "a.html": null, "a.html#kit.A": "x.html#kit.A", "a.html#kit.B": "y.html#kit.B" },
  });
});

test("a list stays a list, and a page whose successor is split later leads to that one's list", async () => {
  const split = () => built({ "x.html": ["kit.A"], "y.html": ["kit.B"] });
  const second = built({ "b.html": ["^Title", "kit.A", "kit.B"] });
  const { map } = await publish(built({ "a.html": ["^Title"] }), second, split(), split());
  expect(map).toMatchObject({ "a.html": "b.html", "b.html": null, "b.html#kit.A": "x.html#kit.A" });
});

test("a target with a numbered id is followed by its name, and not by its number", async () => {
  const { map } = await publish(
    built({ "a.html": ["@x"] }),
    built({ "a.html": [], "b.html": ["@x=id1"] }),
    built({ "a.html": [], "b.html": ["@other=id1", "@x=id2"] }),
  );
  expect(map).toEqual({ "a.html#x": "b.html#id2" });
});

test("a URL that arrived by an unlisted id or another tool's stub is remembered until that goes", async () => {
  const { map } = await publish(
    built({ "a.html": ["@x"], "b.html": [] }),
    built({ "a.html": [], "c.html": [] }, { "a.html": page("x"), "b.html": stub("c.html") }),
    built({ "a/": [], "c/": [] }, { "a/index.html": page("x") }),
  );
  expect(map).toMatchObject({ "a.html#x": "a/#x", "b.html": "c/" });
});

test("a URL that is live again loses its redirect, and one whose target goes is reported", async () => {
  const { redirects, dead } = await publish(
    built({ "a.html": ["kit.A", "kit.B"] }),
    built({ "a.html": [], "b.html": ["kit.A", "kit.B"] }),
    built({ "a.html": ["kit.A"], "b.html": [] }),
  );
  expect(redirects).toMatchObject([{ from: "b.html#kit.A", to: "a.html#kit.A" }]);
  expect(dead).toEqual(["a.html#kit.B", "b.html#kit.B"]);
});

test("publishing a release again, over itself, changes nothing", async () => {
  const again = () => built({ "x.html": ["^Title", "kit.A"], "y.html": ["kit.B", "Notes"] });
  const [second, third] = [again(), again()];
  await publish(built({ "a.html": ["^Title", "kit.A"], "x.html": ["kit.B", "Notes"] }), second, third);
  expect(filesIn(third)).toEqual(filesIn(second));
});

test("a redirect to another site lasts as long as its rule, and is never taken from the history alone", async () => {
  const urls = { "a.html": "https://other.example/" };
  const second = built({ "b.html": [] });
  await redirected(second, built({ "a.html": ["Notes"] }), { urls });
  expect((await redirected(built({ "b.html": [] }), second, { urls })).map["a.html#notes"]).toBe(
    "https://other.example/#notes",
  );
  expect(await redirected(built({ "b.html": [] }), second)).toMatchObject({
    redirects: [],
    dead: ["a.html", "a.html#notes"],
  });
});

test("a history that goes round in a circle leads nowhere", async () => {
  const old = built({}, { [HISTORY]: history({ "a.html": "b.html", "b.html": "a.html", "a.html#x": "b.html#x" }) });
  expect((await redirected(built({ "c.html": [] }), old)).redirects).toEqual([]);
});

test("a history in UTF-16 reads as the clean one does", async () => {
  const old = built(
    { "b.html": [] },
    { [HISTORY]: Buffer.from(`\ufeff${history({ "a.html": "b.html" })}`, "utf16le") },
  );
  expect((await redirected(built({ "b.html": [] }), old)).map).toEqual({ "a.html": "b.html" });
});

test.each([
  ["", "it is empty"],
  ["<html>", "it is an HTML page"],
  [history({ a: "b" }).slice(0, -3), "not valid JSON"],
  ["null", 'it has no "format"'],
  [history({}, 2), "version 2 of the format"],
  [history([]), "a damaged history"],
  [history({ "a.html": 3 }), "neither a URL nor null"],
])("a history of %j is an error, and nothing is written", async (content, message) => {
  const [old, site] = [writeTree(built({ "a.html": [] }), { [HISTORY]: content }), built({ "a/": [] })];
  const before = filesIn(site);
  await expect(redirected(site, old)).rejects.toThrow(new RegExp(`${HISTORY}: .*${message}.*\nNothing was written`));
  expect(filesIn(site)).toEqual(before);
});

test("a guess stays a guess in later releases, and goes when it is no longer asked for", async () => {
  const faq = (title: string) => built({ "faq.html": ["^Questions", title] });
  const [second, third] = [faq("How we count"), faq("How we count")];
  await redirected(second, faq("Who counts"), { guess: true });
  expect((await redirected(third, second, { guess: true })).kinds).toEqual({ "faq.html#who-counts": "guess" });
  expect(await redirected(faq("How we count"), third)).toMatchObject({
    redirects: [],
    guesses: { "faq.html#who-counts": "faq.html#how-we-count" },
  });
});

test("an anchor that led nowhere is not passed on to the page that took over, in any later release", async () => {
  const later = () => built({ "b.html": ["^Title", "kit.A", "Notes"] });
  const second = built({ "b.html": ["^Title", "kit.A"] });
  const { read } = await publish(built({ "a.html": ["^Title", "kit.A", "Notes"] }), second, later(), later());
  expect(read("a.html")).toContain('data-except="[&#34;notes&#34;]"');
});

test("a new page that takes a page's former name does not get its readers", async () => {
  const release = async (site: string, previous: string) => {
    await objinv(["alias", site, "--previous", previous], { cwd: site });
    return redirected(site, previous);
  };
  const second = await release(built({ "guide.html": ["kit.A"] }), built({ "faq.html": ["kit.A"] }));
  const third = await release(built({ "manual.html": ["kit.A"], "faq.html": ["^Questions"] }), second.site);
  expect(third.map["guide.html"]).toBe("manual.html");
  expect((await objinv(["list", third.site])).stdout).toMatch(/guide\b.*manual\.html/);
});

test("nor does it get those of the section that a page became", async () => {
  const section = `Questions | ${prose("why")}`;
  const second = built({ "guide.html": ["^Guide", section] });
  await objinv(["alias", second, "--previous", built({ "faq.html": [`^${section}`] })], { cwd: second });
  expect((await objinv(["list", second])).stdout).toMatch(/faq\b.*guide\.html#questions/);
  const third = built({ "guide.html": ["^Guide"], "help.html": ["^Help", section], "faq.html": ["^Prices"] });
  expect((await redirected(third, second)).map["guide.html#questions"]).toBe("help.html#questions");
});

test("a history that the first release of objinv wrote opens whole", async () => {
  const written = `{
 "format": "objinv-redirects",
 "version": 1,
 "urls": {
  "a.html": null,
  "a.html#kit.A": "x.html#kit.A",
  "gas/*": "x.html",
  "old.html": "x.html",
  "x.html#unlisted": "x.html#unlisted"
 }
}
`;
  const site = () => built({ "x.html": ["kit.A"] }, { "x.html": `${page("kit.A")}<p id="unlisted">` });
  const { read, warnings } = await redirected(site(), writeTree(site(), { [HISTORY]: written }));
  // It took the pattern of a rule for the name of a file, which is the one thing that is not kept.
  expect([read(HISTORY), warnings]).toEqual([written.replace('  "gas/*": "x.html",\n', ""), []]);
});
