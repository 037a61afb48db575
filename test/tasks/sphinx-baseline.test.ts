// What a build accepts and prunes, given what the extension found. test/extension/baseline.ts has the real builds.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatFault, parseFault } from "../../src/baseline/fault.js";
import { loadInventory, saveSnapshot } from "../../src/index.js";
import { BuildBaseline } from "../../src/tasks/sphinx-baseline.js";
import { openBuild } from "../../src/tasks/sphinx-build.js";
import { publish } from "../../src/tasks/sphinx-publish.js";
import { inv, tree } from "../support/files.js";
import { intersphinxWith } from "../support/intersphinx.js";
import { built, saved } from "../support/redirect.js";

const [SLAB, SLIP, MENDED] = ["Slab", "Slip", "Mended"].map((name) => `dead-reference document index py:class ${name}`);
const [URL, LINK] = ["dead-url api.html#kit.Lid", "lost-link py:class kit.Lid"];
const [OLD_URL, OLD_LINK] = ["dead-url old.html", "lost-link py:class kit.Old"];
const UNNEEDED = [MENDED, OLD_URL, OLD_LINK];
const faults = (...lines: string[]) => lines.map((line) => parseFault(line).fault);
const lastRelease = (files = {}) => built({ "api.html": ["kit.Box", "kit.Lid"] }, files);

/** A build that has lost `kit.Lid`, and whose dead references are `Slab` and `Slip`. */
async function build(lines: string[], { options = {}, overrides = {}, findings = {}, project = {} } = {}) {
  const [folder, site] = [tree({ ".git/HEAD": "", "b.txt": lines.join("\n") }), built({ "api.html": ["kit.Box"] })];
  const opened = await openBuild({
    folder,
    overrides: { baseline: "b.txt", previous: [lastRelease()], redirect: true, source: [], ...overrides },
    options,
    importable: [],
    environment: { path: [], builtinModules: [], standardModules: [], version: [3, 13, 0] },
    caBundles: {},
    inventory: (await loadInventory(site)).inventory,
    writesInventory: true,
    writesSite: true,
    intersphinx: intersphinxWith({}),
    ...project,
  });
  const baseline = new BuildBaseline(opened);
  const { lost } = baseline.acceptLinks(opened.result);
  const { redirects } = await publish(opened, join(site, "objects.inv"));
  const dead = redirects ? baseline.acceptUrls(redirects).dead : [];
  const outcome = await baseline.settle({
    warned: faults(SLAB, SLIP),
    needed: faults(...lines.filter((line) => [SLAB, SLIP].includes(line))),
    sawAllDocuments: true,
    isCutShort: false,
    ...findings,
  });
  const lists = ["accepted", "prunable", "unchecked", "unaccepted"];
  return {
    ...outcome,
    ...Object.fromEntries(lists.map((list) => [list, outcome[list].map(formatFault)])),
    ...baseline.references(),
    reported: [...lost.map(({ name }) => name), ...dead.map(({ url }) => url)],
    lines: readFileSync(join(folder, "b.txt"), "utf8").match(/^[^#\n].*/gm) ?? [],
  };
}

describe("a plain build", () => {
  test("holds back what is listed, says which lines are not needed, and writes nothing", async () => {
    const lines = [LINK, SLAB, URL, ...UNNEEDED];
    expect(await build(lines)).toEqual({
      file: expect.stringContaining("b.txt"),
      listed: faults(SLAB, MENDED),
      acceptsAll: false,
      reported: [],
      accepted: [SLAB, URL, LINK],
      prunable: UNNEEDED,
      unchecked: [],
      unaccepted: [SLIP],
      lines,
    });
  });

  test.each([
    [{}, [SLAB, SLIP, LINK]],
    [{ overrides: { baseline: "" } }, [SLAB, SLIP, LINK]],
    [{ options: { warn_all: true } }, [SLAB, SLIP, URL, LINK]],
    [{ project: { writesInventory: false, writesSite: false } }, [SLAB, SLIP]],
    [{ project: { writesInventory: false, writesSite: false }, options: { warn_all: true } }, [SLAB, SLIP, LINK]],
    [{ findings: { isCutShort: true } }, [SLAB, SLIP]],
  ])("with %j offers the lines for just the faults that warn", async (setUp, unaccepted) => {
    const outcome = await build([], setUp);
    expect(outcome).toMatchObject({ unaccepted, listed: [], reported: expect.arrayContaining(["kit.Lid"]) });
    expect(outcome.refusal).toBeUndefined();
  });

  test("that was cut short calls no line unneeded", async () => {
    expect(await build(UNNEEDED, { findings: { isCutShort: true } })).toMatchObject({ unchecked: UNNEEDED });
  });
});

test("accepting adds every fault, reports none, and removes no line", async () => {
  expect(await build([SLAB, MENDED], { options: { accept: true } })).toMatchObject({
    acceptsAll: true,
    reported: [],
    change: { added: faults(SLIP, URL, LINK), pruned: [] },
    accepted: [SLAB, SLIP, URL, LINK],
    prunable: [MENDED],
    unaccepted: [],
    lines: [MENDED, SLAB, SLIP, URL, LINK],
  });
});

describe("pruning", () => {
  const options = { accept: "prune" };

  test("removes the lines that are not needed, and accepts nothing", async () => {
    expect(await build([SLAB, URL, ...UNNEEDED], { options })).toMatchObject({
      acceptsAll: false,
      reported: ["kit.Lid"],
      change: { added: [], pruned: faults(...UNNEEDED) },
      prunable: [],
      unaccepted: [SLIP, LINK],
      lines: [SLAB, URL],
    });
  });

  test.each([
    ["left out a document", () => ({ findings: { sawAllDocuments: false } }), [MENDED]],
    ["has no earlier release", () => ({ overrides: { previous: [] } }), [OLD_URL, OLD_LINK]],
    ["has none in its settings", () => ({ overrides: { previous: undefined } }), [OLD_URL, OLD_LINK]],
    ["writes no redirects", () => ({ overrides: { redirect: false } }), [OLD_URL]],
    [
      "has only the old inventory",
      () => ({ overrides: { previous: [saved(lastRelease(), "objects.inv")] } }),
      [OLD_URL],
    ],
    ["has no pages", () => ({ project: { writesInventory: false, writesSite: false } }), [OLD_URL, OLD_LINK]],
  ])("leaves the lines that a build could not check, as when it %s", async (_, setUp, lines) => {
    expect(await build(UNNEEDED, { options, ...setUp() })).toMatchObject({ lines, unchecked: lines });
  });

  test("on a backport leaves the lines for what it lacks of the newer release", async () => {
    const newer = lastRelease({ "objects.inv": inv(["kit.Lid py:class 1 api.html#$ -"], "kit", "2.0") });
    expect((await build([URL, LINK], { options, overrides: { previous: [newer] } })).lines).toEqual([URL, LINK]);
  });
});

describe.each([true, "prune"])("objinv_accept = %s refuses, and leaves the file alone, when", (accept) => {
  test.each([
    [/^no baseline is named/, { overrides: { baseline: "" } }],
    [/^intersphinx has no inventory for dep,/, { project: { intersphinx: intersphinxWith({ dep: "" }) } }],
    [/^"previous" did not load/, { overrides: { previous: ["gone.json"] }, project: { writesInventory: false } }],
  ])("%s, and holds back no warning", async (cause, setUp) => {
    expect(await build(UNNEEDED, { options: { accept }, ...setUp })).toMatchObject({
      refusal: expect.stringMatching(cause),
      acceptsAll: false,
      lines: UNNEEDED,
    });
  });

  test("the build stopped early", async () => {
    expect(await build(UNNEEDED, { options: { accept }, findings: { isCutShort: true } })).toMatchObject({
      refusal: "the build stopped early. The baseline is unchanged.",
      lines: UNNEEDED,
    });
  });

  test("a page of the last release is unknown", async () => {
    const file = join(tree(), "published.json");
    await saveSnapshot(lastRelease(), file);
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), unread: ["api.html"] }));
    expect(await build(UNNEEDED, { options: { accept }, overrides: { previous: [file] } })).toMatchObject({
      refusal: expect.stringMatching(/could not read its pages.*\. The baseline is unchanged/),
      lines: UNNEEDED,
    });
  });
});
