import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  acceptLosses,
  addAliases,
  addRedirects,
  diffInventories,
  encodeInventory,
  loadInventory,
  saveSnapshot,
} from "../../src/index.js";
import { tree, writeTree } from "../support/files.js";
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
  expect((await kit.alias(now())).guesses).toEqual([]);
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
    [{ baseline: undefined }, "no baseline is named"],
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
    await saveSnapshot(built(api("Box")), join(tree(), "other.json"), kit);
    expect(kit.lines()).toBe(REFERENCE + LOSSES);
  });

  test("leaves the lines that an older release in previous still needs", async () => {
    const kit = await setUp();
    writeFileSync(kit.baseline, `${LOSSES}lost-link py:class kit.Other\n`);
    await kit.release(built(api("Box")), { previous: [kit.published, first()] });
    expect(kit.lines()).toBe(LOSSES);
  });
});
