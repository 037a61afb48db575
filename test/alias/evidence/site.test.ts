// What the pages of a build folder add to `alias`: the redirects that it has, and rules that name a URL.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeInventory } from "../../../src/inventory/decode.js";
import { type AliasOptions, addAliases } from "../../../src/tasks/alias.js";
import { objinv } from "../../support/cli.js";
import { inv, tree } from "../../support/files.js";
import { built, prose, redirected, stub } from "../../support/redirect.js";

const inventoryIn = (folder: string) => decodeInventory(readFileSync(join(folder, "objects.inv")));

async function aliased(site: string, old: string, options: AliasOptions = {}) {
  const { aliases, lost } = await addAliases(inventoryIn(site), { site, previous: [inventoryIn(old)], ...options });
  return {
    links: Object.fromEntries(aliases.map(({ entry }) => [entry.name, entry.uri])),
    titles: aliases.map(({ entry }) => entry.title),
    lost: lost.map(({ name }) => name),
  };
}

describe("a stub", () => {
  test("says where a page went, and the labels that kept their anchors, but nothing of Python names", async () => {
    const old = built({ "old.html": ["@old:usage=usage", "@old:gone=gone", "@old:x=id1", "kit.A=same"] });
    const now = { "new/": ["@new:usage=usage", "@new:y=id1", "kit.B=same"] };
    expect(await aliased(built(now, { "old.html": stub("new/index.html") }), old)).toMatchObject({
      links: { old: "new/", "old:usage": "new/#usage" },
      lost: ["kit.A", "old:gone", "old:x"],
    });
  });

  test.each([
    ["the page that it leads to had itself", { "a.html": ["@a:n=n"], "c.html": ["@c:n=n"] }],
    ["another merged page had", { "a.html": ["@a:n=n"], "b.html": ["@b:n=n"] }],
  ])("gives no label an anchor that %s", async (_, old) => {
    const site = built({ "c.html": ["@c:n=n"] }, { "a.html": stub("c.html"), "b.html": stub("c.html") });
    const { links, lost } = await aliased(site, built(old));
    expect([links.a, lost]).toEqual(["c.html", expect.arrayContaining(["a:n"])]);
  });

  test.each(["missing.html", "https://other.example/new.html"])("that leads to %s gives no alias", async (to) => {
    expect(
      (await aliased(built({ "new.html": [] }, { "old.html": stub(to) }), built({ "old.html": [] }))).lost,
    ).toEqual(["old"]);
  });

  test("that objinv wrote is no evidence", async () => {
    const old = built({ "old.html": [] });
    const { site, read } = await redirected(built({ "new.html": [] }), old, { urls: { "old.html": "new.html" } });
    expect(read("old.html")).toContain("refresh");
    expect((await aliased(site, old)).lost).toEqual(["old"]);
  });

  test("is read by the command when it is given the build folder", async () => {
    const site = built({ "new.html": [] }, { "old.html": stub("new.html") });
    const { stdout } = await objinv(["alias", site, "--previous", built({ "old.html": [] }), "--dry-run"], {
      cwd: tree(),
    });
    expect(stdout).toBe("old (std:doc) -> new  [previous: the site redirects old.html to new.html]\n");
  });
});

describe("a rule that names a URL", () => {
  const site = () => built({ "intro.html": ["^Introduction", "Setup"] });
  const old = () => tree({ "objects.inv": inv(["intro.md#setup std:label -1 intro.html#setup Setting up"]) });

  test("gives a label that URL, with the title that it had, or else the page's", async () => {
    const aliases = { "std:label intro.md#setup": "intro.html#setup", "std:label start": "intro.html" };
    expect(await aliased(site(), old(), { aliases })).toEqual({
      links: { "intro.md#setup": "intro.html#setup", start: "intro.html" },
      titles: ["Setting up", "Introduction"],
      lost: [],
    });
  });

  test("still speaks for its label once the pages show that its URL has moved", async () => {
    const before = built({ "intro.html": ["^Introduction", `Setup | ${prose("a")}`, "@start=setup"] });
    const moved = built({ "guide.html": ["^Guide", `Setup | ${prose("a")}`] });
    const rules = { "std:label start": "intro.html#setup" };
    const { aliases } = await addAliases(inventoryIn(moved), { site: moved, previous: [before], aliases: rules });
    const label = aliases.find(({ entry }) => entry.name === "start");
    expect([label.kind, label.entry.uri]).toEqual(["rule", "guide.html#setup"]);
  });

  test("adds nothing on a second run", async () => {
    const [folder, cwd] = [site(), tree({ "objinv.toml": '[aliases]\n"std:label a" = "intro.html#setup"' })];
    expect((await objinv(["alias", folder], { cwd })).stderr).toContain("Added 1 alias");
    expect((await objinv(["alias", folder], { cwd })).stderr).toMatch(/^Read .*\nNo aliases to add/);
  });

  test("is an error if the URL does not arrive, or with no pages to look at, if no entry is on its page", async () => {
    const to = (url: string, options = {}) => aliased(site(), old(), { aliases: { "std:label a": url }, ...options });
    await expect(to("intro.html#setpu")).rejects.toThrow("that page or anchor is not in the build folder");
    await expect(to("outro.html#setup", { site: undefined })).rejects.toThrow(
      "no entry of the inventory is on that page",
    );
  });
});

describe("the pages of both releases", () => {
  const withPages = async (site: string, old: string, options: AliasOptions = {}) => {
    const result = await addAliases(inventoryIn(site), { site, previous: [old], ...options });
    return { ...result, links: Object.fromEntries(result.aliases.map(({ entry }) => [entry.name, entry.uri])) };
  };

  test("keep the name of a page or a label whose text moved, and of no other", async () => {
    const old = built({
      "setup.html": [`^Setting up | ${prose("a")}`, `Glue | ${prose("b")}`, "@glue"],
      "fax.html": [`^Limits | ${prose("c")}`],
    });
    const site = built({
      "install.html": [`^Installing | ${prose("a")}`, `Paste | ${prose("b")}`],
      "pay.html": [`^Limits | ${prose("d")}`],
    });
    const { links, lost } = await withPages(site, old);
    expect([links, lost]).toEqual([
      { setup: "install.html", glue: "install.html#paste" },
      [expect.objectContaining({ name: "fax" })],
    ]);
  });

  test("send a label after its text, when a short new section has taken its title and its id", async () => {
    const old = built({ "news.html": ["^News", `Fixes | ${prose("a")}`, "@fixes-in-1=fixes"] });
    const site = built({ "news.html": ["^News", "Fixes | None so far.", `Fixes=id1 | ${prose("a")}`] });
    expect((await withPages(site, old)).links).toEqual({ "fixes-in-1": "news.html#id1" });
  });

  test("keep the name of a page that has a rule, but not where that leads to another site", async () => {
    const urls = { "a.html": "c.html", "b.html": "https://other.example/" };
    expect((await withPages(built({ "c.html": [] }), built({ "a.html": [], "b.html": [] }), { urls })).links).toEqual({
      a: "c.html",
    });
  });

  test("keep pages and labels after a move to MkDocs, whose inventory lists neither", async () => {
    const old = built({ "glazes.html": ["^Glazes", "@glazes", "Mixing"] });
    const site = tree({
      "objects.inv": inv(["kit.A py:class 1 api/#$ -"]),
      "api/index.html": '<h1 id="api">API</h1><h2 id="kit.A">A</h2>',
      "glazes/index.html": '<h1 id="glazes">Glazes</h1><h2 id="mixing">Mixing<a class="headerlink"></a></h2>',
    });
    const { aliases } = await withPages(site, old);
    expect(aliases.map(({ entry: { type, uri, title } }) => `${type} ${uri} ${title}`)).toEqual([
      "std:doc glazes/ Glazes",
      "std:label glazes/#glazes Glazes",
    ]);
  });

  test("give only a guess for a Python name with the same text", async () => {
    const old = built({ "api.html": [`kit.a.Box | ${prose("a")}`, `kit.a.Lid | ${prose("b")}`] });
    const site = built({ "api.html": [`kit.b.Crate | ${prose("a")}`, `kit.b.Cover | ${prose("b")}`] });
    const { links, guesses } = await withPages(site, old);
    expect([links, guesses.map(({ from, to }) => [from, to])]).toEqual([
      {},
      [
        ["kit.a.Box", "kit.b.Crate"],
        ["kit.a.Lid", "kit.b.Cover"],
      ],
    ]);
    expect((await withPages(site, old, { guess: true })).aliases).toMatchObject([{ kind: "guess" }, { kind: "guess" }]);
  });
});
