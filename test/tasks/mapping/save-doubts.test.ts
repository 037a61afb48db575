// In doubt, `--save` leaves a file as it is.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkMapping } from "../../../src/index.js";
import { inv, tree, writeTree } from "../../support/files.js";
import { KIT, OTHER, site } from "../../support/http.js";

const confOf = (entries: string, more = "") => ({ "docs/conf.py": `intersphinx_mapping = {${entries}}\n${more}\n` });
const repository = (files: object) => tree({ ".git/HEAD": "", ...files });
const save = (root: string, cache = "off") => checkMapping(root, { save: true, cache });
const savedIn = async (root: string, cache?: string) => (await save(root, cache)).rows.flatMap(({ saved }) => saved);
const kept = (outcome: string, reason: string) => ({ outcome, reason: expect.stringContaining(reason), lost: [] });
const COPIES = 'objinv_inventories = "saved"';

test("another project's inventory does not replace a file", async () => {
  const { url } = await site({ "*": OTHER });
  const root = repository({ ...confOf(`"kit": ("${url}/", (None, "kit.inv"))`), "docs/kit.inv": KIT });
  expect(await savedIn(root)).toMatchObject([kept("failed", "looks like another project's (other)")]);
  expect(readFileSync(join(root, "docs/kit.inv"))).toEqual(KIT);
});

test("the cache does not replace a file, which may be newer", async () => {
  const { url, stop } = await site({ "*": KIT });
  const root = repository(confOf(`"kit": ("${url}/", (None, "kit.inv"))`));
  await save(root, "revalidate");
  const newer = inv(["kit.Box py:class 1 api/box.html#$ -"], "kit", "2.0");
  writeTree(root, { "docs/kit.inv": newer });
  stop();
  expect(await savedIn(root, "fallback")).toMatchObject([kept("down", "may be older than this file")]);
  expect(readFileSync(join(root, "docs/kit.inv"))).toEqual(newer);
});

test("a file is not written if two entries name it, or it lies outside the repository", async () => {
  const { url } = await site({ "*": KIT });
  const paths = { a: "shared.inv", b: "./shared.inv", c: join(tree(), "kit.inv"), d: "own.inv" };
  const entries = Object.entries(paths).map(([key, path]) => `"${key}": ("${url}/${key}/", (None, "${path}"))`);
  const root = repository(confOf(`${entries}, "broken": 1`));
  const shared = kept("failed", "another entry names the same file");
  const outside = kept("failed", "not among the files of the repository");
  expect(await savedIn(root)).toMatchObject([shared, shared, outside, { outcome: "created", lost: [] }]);
  expect([existsSync(join(root, "docs/shared.inv")), existsSync(paths.c)]).toEqual([false, false]);
});

test("a missing objects.inv that is preferred to the site is left to its build", async () => {
  const { url } = await site({ "*": KIT });
  const root = repository(confOf(`"kit": ("${url}/", ("out/objects.inv", None, "spare/objects.inv"))`));
  expect(await savedIn(root)).toMatchObject([{ file: join(root, "docs/spare/objects.inv") }]);
});

test("a copy stays as it is when only its version has changed, and under its old name when its key has", async () => {
  const lines = ["kit.Box py:class 1 api/box.html#$ -"];
  const { url, routes } = await site({ "*": inv(lines) });
  const root = repository(confOf(`"kit": ("${url}/", None)`, COPIES));
  const [{ file }] = await savedIn(root);
  routes["*"] = inv(lines, "kit", "1.0+g1a2b");
  writeTree(root, confOf(`"renamed": ("${url}/", None)`, COPIES));
  expect(await savedIn(root)).toMatchObject([{ file, outcome: "unchanged" }]);
});

test.each([
  ["its entry is broken", () => '"kit": 1'],
  ["its entry's new URL gives nothing", (url: string) => `"kit": ("${url}/typo/", None)`],
  ["conf.py may have more entries", () => '**__import__("more").entries'],
])("a copy is not removed while %s", async (_, entries) => {
  const { url } = await site({ "/objects.inv": KIT });
  const root = repository(confOf(`"kit": ("${url}/", None)`, COPIES));
  const [{ file }] = await savedIn(root);
  writeTree(root, confOf(entries(url), COPIES));
  expect([(await save(root)).removed, existsSync(file)]).toEqual([[], true]);
});
