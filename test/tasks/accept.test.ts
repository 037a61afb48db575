import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import {
  acceptLosses,
  addAliases,
  addRedirects,
  decodeInventory,
  diffInventories,
  encodeInventory,
  loadInventory,
  saveSnapshot,
} from "../../src/index.js";
import { inv, tree, writeTree } from "../support/files.js";
import { built, filesIn, prose, saved } from "../support/redirect.js";

const HEADER = "# objinv baseline, version 1\n";
const REFERENCE = "dead-reference document index py:class Slab\n";
const api = (...names: string[]) => ({ "api.html": names.map((name) => `kit.${name} | ${prose(name)}`) });
const inventoryOf = async (site: string) => (await loadInventory(site)).inventory;

/** A project whose first release is out. */
async function project(first: string) {
  const root = tree();
  const [published, baseline] = [join(root, "published.json"), join(root, "baseline.txt")];
  const settings = { previous: [published], baseline };
  await saveSnapshot(first, published);
  const alias = async (site: string, options = {}) => {
    const result = await addAliases(await inventoryOf(site), { ...settings, site, ...options });
    writeFileSync(join(site, "objects.inv"), encodeInventory(result.inventory));
    return result;
  };
  return {
    ...settings,
    published,
    alias,
    lines: () => readFileSync(baseline, "utf8").replace(HEADER, ""),
    accept: (site: string, options = {}) => acceptLosses(site, { ...settings, ...options }),
    release: (site: string, options = {}) => saveSnapshot(site, published, { ...settings, ...options }),
    /** Runs `alias` and `redirect`, and gives all that would fail a strict run. */
    async faults(site: string, options = {}) {
      const { lost } = await alias(site, options);
      const { dead } = await addRedirects(site, { ...settings, ...options });
      const diff = diffInventories(await inventoryOf(published), await inventoryOf(site), { ...settings, ...options });
      expect(diff.lost.map(({ entry }) => entry.name)).toEqual(lost.map(({ name }) => name));
      return [...lost.map(({ name }) => name), ...dead.map(({ url }) => url)];
    },
  };
}

test("over four releases, only the losses that nobody accepted fail", async () => {
  const kit = await project(built({ ...api("Box", "Lid", "Crate", "Tray"), "setup.html": [`^Setup | ${prose("s")}`] }));
  const guide = { "start.html": [`^Start | ${prose("s")}`] };

  const second = () => built({ ...api("Box", "Lid", "Tray"), ...guide });
  const site = second();
  expect(await kit.faults(site)).toEqual(["kit.Crate", "api.html#kit.Crate"]);
  await kit.accept(site);
  expect(kit.lines()).toBe("dead-url api.html#kit.Crate\nlost-link py:class kit.Crate\n");
  expect(await kit.faults(second())).toEqual([]);
  expect(await kit.faults(built({ ...api("Box", "Tray"), ...guide }))).toEqual(["kit.Lid", "api.html#kit.Lid"]);
  expect(await kit.release(site)).toMatchObject({ warnings: [], spent: [expect.anything(), expect.anything()] });
  expect(kit.lines()).toBe("");

  const third = built({ ...api("Box", "Lid", "Crate"), ...guide });
  expect(await kit.faults(third)).toEqual(["kit.Tray", "api.html#kit.Tray"]);
  await kit.accept(third);
  await kit.release(third);

  const fourth = built({ ...api("Box", "Lid"), ...guide });
  expect(await kit.faults(fourth)).toEqual(["kit.Crate", "api.html#kit.Crate"]);
  expect(readFileSync(join(fourth, "setup.html"), "utf8")).toContain("start.html");
});

test.each([false, true])("a baseline changes no file of the site, with guess = %s", async (guess) => {
  const kit = await project(built({ "api.html": ["kit.a.Box", ">kit.a.Box.fold", "kit.Gone"], "faq.html": ["Why"] }));
  const now = () => built({ "api.html": ["kit.b.Box", ">kit.b.Box.fold"] });
  const [plain, withBaseline] = [now(), now()];
  await kit.accept(now());
  expect(kit.lines()).toContain("lost-link py:class kit.a.Box\n");
  expect(await kit.faults(plain, { guess, baseline: undefined })).toContain("kit.Gone");
  expect(await kit.faults(withBaseline, { guess })).toEqual([]);
  expect(filesIn(withBaseline)).toEqual(filesIn(plain));
});

test("a result lists what the baseline took out of it", async () => {
  const kit = await project(built({ "api.html": ["kit.a.Box", ">kit.a.Box.fold", "kit.Gone"] }));
  const site = built({ "api.html": ["kit.b.Box", ">kit.b.Box.fold"] });
  writeFileSync(kit.baseline, "lost-link py:class kit.a.Box\ndead-url api.html#kit.Gone\n");
  expect(await kit.alias(site)).toMatchObject({ accepted: [{ name: "kit.a.Box" }] });
  expect((await addRedirects(site, kit)).accepted).toEqual(["api.html#kit.Gone"]);
  for (const baseline of [undefined, ""]) {
    expect(await kit.alias(site, { baseline })).not.toHaveProperty("accepted");
    expect(await addRedirects(site, { ...kit, baseline })).not.toHaveProperty("accepted");
  }
});

test("a guess is offered until every link that it would mend is accepted", () => {
  const [old, now] = ["kit.a", "kit.b"].map((module) =>
    decodeInventory(inv(["Box", "Lid", "Tray"].map((name) => `${module}.${name} py:class 1 a.html#$ -`))),
  );
  const guessesWith = (...names: string[]) => {
    const text = names.map((name) => `lost-link py:class kit.a.${name}`).join("\n");
    return diffInventories(old, now, { baseline: join(tree({ "b.txt": text }), "b.txt") }).guesses;
  };
  expect(guessesWith("Box", "Lid")).toMatchObject([{ from: "kit.a", to: "kit.b" }]);
  expect(guessesWith("Box", "Lid", "Tray")).toEqual([]);
});

describe("accept", () => {
  const STALE = "dead-url old.html\nlost-link py:class kit.Old\n";
  const setUp = async (text: string) => {
    const kit = await project(built(api("Box", "Lid", "Crate")));
    writeFileSync(kit.baseline, text);
    return { kit, site: built(api("Box")) };
  };

  test("only adds, and pruning only removes, and both leave references alone", async () => {
    const { kit, site } = await setUp(`${REFERENCE}${STALE}lost-link py:class kit.Lid\n`);
    expect(await kit.accept(site, { prune: true })).toMatchObject({ added: [], pruned: { length: 2 } });
    expect(kit.lines()).toBe(`${REFERENCE}lost-link py:class kit.Lid\n`);
    writeFileSync(kit.baseline, REFERENCE + STALE);
    expect(await kit.accept(site)).toMatchObject({ added: { length: 4 }, pruned: [] });
    expect(kit.lines().split("\n")).toEqual(expect.arrayContaining((REFERENCE + STALE).split("\n")));
  });

  test("a dry run, or a run with nothing to add, leaves the file's bytes alone", async () => {
    const text = "dead-url z.html\r\ndead-url a.html\r\n";
    const { kit, site } = await setUp(text);
    expect((await kit.accept(site, { dryRun: true })).added).toHaveLength(4);
    expect((await kit.accept(site, { removed: ["kit.Lid", "kit.Crate"] })).added).toEqual([]);
    expect(kit.lines()).toBe(text);
  });

  test("keeps the lines for URLs when the last release is only an inventory, which does not list them all", async () => {
    const { kit, site } = await setUp(STALE);
    await kit.accept(site, { prune: true, previous: [saved(built(api("Box")), "objects.inv")] });
    expect(kit.lines()).toBe("dead-url old.html\n");
  });

  test.each([
    [{ previous: [] }, "nothing to compare the site with"],
    [{ previous: ["missing.json"] }, /missing.json.*\nThe baseline is unchanged/s],
    [{ previous: undefined }, "nothing to compare the site with"],
    [{ baseline: undefined }, /no baseline is named.*`baseline`/],
    [{ baseline: "" }, "no baseline is named"],
  ])("with %j it refuses", async (options, cause) => {
    const { kit, site } = await setUp(STALE);
    await expect(kit.accept(site, options)).rejects.toThrow(cause);
    await expect(kit.accept(site, { ...options, prune: true })).rejects.toThrow(cause);
    expect(kit.lines()).toBe(STALE);
  });

  test("refuses a site that has not been through alias and redirect, when the last release had", async () => {
    const kit = await project(built({ "old.html": ["kit.Box"] }));
    const now = () => built({ "api.html": ["kit.Box"] });
    expect((await kit.accept(now(), { dryRun: true })).warnings).toMatchObject([
      { message: "objinv alias would keep 1 lost link: std:doc old" },
      { message: "objinv redirect would keep 2 dead URLs: old.html, old.html#kit.Box" },
    ]);
    const second = now();
    await kit.faults(second);
    await kit.release(second);

    const third = now();
    await expect(kit.accept(third)).rejects.toThrow(
      /has no objinv-redirects.json.*Run objinv alias and objinv redirect/s,
    );
    // An incremental build leaves the history of the run before.
    writeTree(third, { "objinv-redirects.json": readFileSync(join(second, "objinv-redirects.json")) });
    await expect(kit.accept(third)).rejects.toThrow("objinv alias would keep 1 lost link");
    await kit.alias(third);
    await expect(kit.accept(third)).rejects.toThrow("objinv redirect would keep 2 dead URLs");
    expect(existsSync(kit.baseline)).toBe(false);
  });

  test("refuses to accept the loss of an alias that alias would keep, but Sphinx's own are no sign that it ran", async () => {
    const BOX = ["kit.Box py:class 1 api.html#$ -", "api std:doc -1 api.html -"];
    const CANONICAL = "kit.core.Box py:class -1 api.html#kit.Box -";
    const site = (pages, ...lines: string[]) => built(pages, { "objects.inv": inv([...BOX, ...lines]) });
    const first = site({ "api.html": ["kit.Box", "@old=kit.Box"] }, CANONICAL, "kit.Old py:class 1 api.html#kit.Box -");
    const kit = await project(first);
    const aliases = { "kit.Old": "kit.Box" };
    expect((await kit.accept(site(api("Box"), CANONICAL), { aliases, dryRun: true })).warnings).toEqual([
      { message: "objinv alias would keep 1 lost link: py:class kit.Old" },
    ]);
    await expect(kit.accept(site(api("Box")), { aliases })).rejects.toThrow("alias would keep 2 lost links");
  });

  test("refuses if any one of the earlier releases has redirects, and not for what alias and redirect cannot keep", async () => {
    const kit = await project(built(api("Box", "Lid")));
    const [second, third] = [built(api("Box", "Lid")), built(api("Box"))];
    await kit.faults(second);
    const previous = [kit.published, second];
    await expect(kit.accept(third, { previous })).rejects.toThrow("has no objinv-redirects.json");
    await kit.faults(third, { previous });
    expect(await kit.accept(third, { previous })).toMatchObject({ added: { length: 2 }, warnings: [] });
  });

  test("takes what a backport lacks, since diff fails on it, and changes no file of the site", async () => {
    const lines = ["kit.Box py:class 1 api.html#$ -", "kit.Lid py:class 1 api.html#$ -"];
    const kit = await project(built(api("Box", "Lid"), { "objects.inv": inv(lines, "kit", "2.0") }));
    const site = built(api("Box"));
    const before = filesIn(site);
    expect(await kit.accept(site)).toMatchObject({ added: { length: 2 }, warnings: [] });
    expect(filesIn(site)).toEqual(before);
  });

  test("warns if the earlier release is another project's, or was not read in full", async () => {
    const { kit, site } = await setUp("");
    const previous = [tree({ "objects.inv": inv(["clay.Pot py:class 1 pot.html#$ -"], "clay") })];
    expect((await kit.accept(site, { previous })).warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining("looks like another project's"),
      expect.stringContaining("not every old URL is known"),
      expect.stringContaining("without a history"),
    ]);
  });

  test("refuses if a page of the earlier release is unknown", async () => {
    const { kit, site } = await setUp(STALE);
    const snapshot = JSON.parse(readFileSync(kit.published, "utf8"));
    writeFileSync(kit.published, JSON.stringify({ ...snapshot, unread: ["api.html"] }));
    await expect(kit.accept(site)).rejects.toThrow(/could not read its pages.*\nThe baseline is unchanged/);
    expect(kit.lines()).toBe(STALE);
  });

  test("a damaged baseline stops alias, redirect and snapshot before they write", async () => {
    const { kit, site } = await setUp("<<<<<<< HEAD\n");
    const before = [filesIn(site), readFileSync(kit.published)];
    for (const run of [kit.alias, kit.release, kit.accept, () => addRedirects(site, kit)])
      await expect(run(site)).rejects.toThrow("baseline.txt:1: a merge conflict marker");
    expect([filesIn(site), readFileSync(kit.published)]).toEqual(before);
  });
});

describe("snapshot", () => {
  const LOSSES = "dead-url api.html#kit.Lid\nlost-link py:class kit.Lid\n";
  const first = () => built(api("Box", "Lid"));
  const setUp = async () => {
    const kit = await project(first());
    writeFileSync(kit.baseline, REFERENCE + LOSSES);
    return kit;
  };

  test("takes out the losses even if the name came back before the release, and leaves the references", async () => {
    const kit = await setUp();
    await kit.release(built(api("Box", "Lid", "Tray")));
    expect(kit.lines()).toBe(REFERENCE);
  });

  test("of the release that is saved already leaves what was accepted for the next one", async () => {
    const kit = await setUp();
    writeFileSync(kit.published, readFileSync(kit.published, "utf8").replaceAll("\n", "\r\n"));
    await kit.release(first());
    expect(kit.lines()).toBe(REFERENCE + LOSSES);
  });

  test("to a file that previous does not name leaves the baseline alone", async () => {
    const kit = await setUp();
    writeFileSync(kit.baseline, `${LOSSES}dead-url unneeded.html\n`);
    await saveSnapshot(built(api("Box")), join(tree(), "other.json"), kit);
    expect(kit.lines()).toBe(`${LOSSES}dead-url unneeded.html\n`);
  });

  test("knows the file of previous by another path, and before it exists", async () => {
    const kit = await setUp();
    const link = join(tree(), "link.json");
    symlinkSync(kit.published, link);
    await kit.release(built(api("Box")), { previous: [link] });
    expect(kit.lines()).toBe(REFERENCE);

    writeFileSync(kit.baseline, LOSSES);
    rmSync(kit.published);
    await kit.release(built(api("Box")), { previous: [relative(".", kit.published)] });
    expect(kit.lines()).toBe("");
  });

  test("needs the other releases in previous only when there is a loss to take out", async () => {
    const kit = await setUp();
    const [site, previous] = [built(api("Box")), [kit.published, "missing.json"]];
    await expect(kit.release(site, { previous })).rejects.toThrow(/missing.json.*may still need lines/s);
    writeFileSync(kit.baseline, REFERENCE);
    for (const baseline of [kit.baseline, "", undefined])
      expect(await kit.release(site, { previous, baseline })).not.toHaveProperty("spent");
  });

  test("leaves the lines that an older release in previous still needs", async () => {
    const kit = await setUp();
    writeFileSync(kit.baseline, `${LOSSES}lost-link py:class kit.Other\n`);
    await kit.release(built(api("Box")), { previous: [kit.published, first()] });
    expect(kit.lines()).toBe(LOSSES);
  });
});
