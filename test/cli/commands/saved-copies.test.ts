// `objinv mapping --save` for a project with the `inventories` setting.
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { type CheckMappingOptions, checkMapping, loadMapping } from "../../../src/index.js";
import { objinv, run } from "../../support/cli.js";
import { inv, tree, writeTree } from "../../support/files.js";
import { KIT, OTHER, PAGE, reply, site } from "../../support/http.js";

const SETTING = 'objinv_inventories = "inventories"';
const conf = (entries: Record<string, string>, more = SETTING) => {
  const pairs = Object.entries(entries).map(([key, url]) => `"${key}": ("${url}", None)`);
  return `intersphinx_mapping = {${pairs.join(", ")}}\n${more}\n`;
};
const repository = (text: string, files = {}) => tree({ ".git/HEAD": "", "docs/conf.py": text, ...files });
const save = (root: string, options: CheckMappingOptions = {}) =>
  checkMapping(root, { save: true, cache: "off", ...options });
const outcomes = async (...args: Parameters<typeof save>) =>
  (await save(...args)).rows.flatMap(({ saved }) => saved.map(({ outcome }) => outcome));
const copiesIn = (root: string, folder = "docs/inventories") =>
  readdirSync(join(root, folder)).filter((name) => name.endsWith(".inv"));
const contentsOf = (root: string) => copiesIn(root).map((name) => readFileSync(join(root, "docs/inventories", name)));

test("saves every remote entry, reports it, and leaves conf.py as it is", async () => {
  const { url } = await site({ "/kit/objects.inv": KIT, "/other/objects.inv": OTHER, "*": PAGE });
  const text = conf({ kit: `${url}/kit/`, other: `${url}/other`, local: "../built" });
  const cwd = repository(text, { "built/objects.inv": KIT });
  expect((await objinv(["mapping"], { cwd })).stdout.match(/it has no saved copy/g)).toHaveLength(2);
  const { status, stdout, stderr } = await objinv(["mapping", "docs", "--save"], { cwd });
  expect(stdout).toMatch(/Saved kit 1.0 to docs.inventories.kit-[0-9a-f]{12}\.inv\n/);
  expect([status, stderr.includes("warning"), contentsOf(cwd)]).toEqual([0, false, [KIT, OTHER]]);
  expect(readFileSync(join(cwd, "docs/conf.py"), "utf8")).toBe(text);
});

test.each([
  ["", { "pyproject.toml": '[tool.objinv]\ninventories = "saved"\n' }],
  ['objinv_rules = "rules.toml"', { "docs/rules.toml": 'inventories = "../saved"\n' }],
  ['from pathlib import Path\nobjinv_inventories = Path(__file__).parent.parent / "saved"', {}],
])("finds the setting where the extension does: %j", async (more, files) => {
  const { url } = await site({ "*": KIT });
  const root = repository(conf({ kit: url }, more), files);
  await save(root);
  expect(copiesIn(root, "saved")).toHaveLength(1);
});

test("rewrites a copy only when its entries change, and keeps it when the download fails", async () => {
  const lines = ["kit.Box py:class 1 box.html#$ -", "kit.Lid py:class 1 lid.html#$ -"];
  const [first, last] = [inv(lines, "kit", "1"), inv(lines.slice(1), "kit", "3")];
  const { url, routes } = await site({ "*": PAGE });
  const root = repository(conf({ kit: url }));
  const steps = [
    [first, "created", "ok", first],
    [inv(lines.toReversed(), "kit", "2"), "unchanged", "ok", first],
    [reply(403, PAGE), "down", "down", first],
    [PAGE, "down", "down", first],
    [reply(404), "failed", "moved", first],
    [OTHER, "failed", "ok", first],
    [last, "updated", "ok", last],
  ] as const;
  for (const [served, ...expected] of steps) {
    routes["/objects.inv"] = served;
    const [{ saved, status }] = (await save(root)).rows;
    expect([saved[0].outcome, status, ...contentsOf(root)]).toEqual(expected);
  }
});

test("removes its own copy once the entry is surely gone, and nothing else", async () => {
  const { url } = await site({ "/typo/objects.inv": reply(404), "*": KIT });
  const mine = { "docs/inventories/mine.inv": KIT, "docs/inventories/kit-0123456789ab.inv": KIT };
  const root = repository(conf({ kit: `${url}/v1/` }), mine);
  const old = (await save(root)).rows[0].saved[0].file;
  const removedWith = async (text: string) => {
    writeTree(root, { "docs/conf.py": text });
    return (await save(root)).removed;
  };
  expect(await removedWith(conf({ renamed: `${url}/v1/` }))).toEqual([]);
  expect(await removedWith(conf({ renamed: `${url}/typo/` }))).toEqual([]);
  expect(await removedWith(conf({}, `${SETTING}\nimport more\nmore.fill(intersphinx_mapping)`))).toEqual([]);
  expect(await removedWith(conf({}, `${SETTING}\nimport more\nintersphinx_mapping["renamed"] = more.x`))).toEqual([]);
  expect(await removedWith(conf({ renamed: `${url}/v2/` }))).toEqual([old]);
  expect(copiesIn(root)).toEqual(["kit-0123456789ab.inv", "mine.inv", expect.stringMatching(/^renamed-/)]);
});

test("two projects that share a folder keep each other's copies", async () => {
  const { url } = await site({ "*": KIT });
  const root = repository(conf({ kit: `${url}/kit/` }, ""), {
    "objinv.toml": 'inventories = "saved"',
    "guide/conf.py": conf({ kit: `${url}/kit/`, clay: `${url}/clay/` }, ""),
  });
  for (const docs of ["guide", "docs"]) await save(join(root, docs));
  expect(copiesIn(root, "saved")).toHaveLength(2);
  writeTree(root, { "guide/conf.py": conf({}, "") });
  expect((await save(join(root, "guide"))).removed.map((file) => basename(file))).toEqual([
    expect.stringMatching(/^clay-/),
  ]);
});

test("no key leads out of the folder, and no credential is stored or needed to find a copy", async () => {
  const { host, stop } = await site({ "*": KIT });
  const keys = ["../../out", "/tmp/out", "CON", "con", "..", "ü\\n"];
  const withLogin = (login: string) =>
    conf(Object.fromEntries(keys.map((key, at) => [key.replace("\\n", ""), `http://${login}${host}/${at}/`])));
  const root = repository(withLogin("me:secret@"));
  expect(await outcomes(root)).toEqual(keys.map(() => "created"));
  expect([readdirSync(root), copiesIn(root).length]).toEqual([[".git", "docs"], keys.length]);
  expect(readFileSync(join(root, "docs/inventories/objinv-copies.json"), "utf8")).not.toMatch(/secret|me:/);
  stop();
  writeTree(root, { "docs/conf.py": withLogin("") });
  expect((await loadMapping(root, { cache: "off" })).projects).toHaveLength(keys.length);
});

test("writes and removes nothing outside the repository, whatever the setting or the list says", async () => {
  const { url } = await site({ "*": KIT });
  const outside = tree();
  const linked = repository(conf({ kit: url }));
  symlinkSync(outside, join(linked, "docs/inventories"));
  await expect(save(linked)).rejects.toThrow("copies are saved only in a folder of the repository");
  expect(readdirSync(outside)).toEqual([]);

  const list = { copies: [{ file: "../conf.py", key: "x", url, conf: "../conf.py", by: "mapping" }] };
  const root = repository(conf({ kit: url }), { "docs/inventories/objinv-copies.json": JSON.stringify(list) });
  await expect(save(root)).rejects.toThrow("this is not a list of copies as objinv writes it");
  expect(existsSync(join(root, "docs/conf.py"))).toBe(true);
});

test("a copy comes out of git whole, even where all files get Windows' line ends", async () => {
  const { url } = await site({ "*": KIT });
  const files = { ".gitattributes": "* text eol=crlf\n", "docs/inventories/.gitattributes": "*.txt text" };
  const cwd = tree({ "docs/conf.py": conf({ kit: url }), ...files });
  const git = async (...args: string[]) => expect((await run("git", args, { cwd })).status).toBe(0);
  await git("init");
  await save(cwd);
  await git("add", ".");
  rmSync(join(cwd, "docs/inventories", copiesIn(cwd)[0]));
  await git("checkout", "--", ".");
  expect(contentsOf(cwd)).toEqual([KIT]);
  expect(readFileSync(join(cwd, "docs/inventories/.gitattributes"), "utf8")).toMatch(/^\*\.txt text\r?\n\*\.inv/);
});

test.each([
  ["is down", reply(503, "", { "retry-after": "600" })],
  ["shows a bot check", reply(403, PAGE)],
  ["shows a login page", reply(200, PAGE)],
])("with allow-stale, a missing or damaged copy is written from the cache when the host %s", async (_, failure) => {
  vi.stubEnv("OBJINV_CACHE_DIR", tree());
  onTestFinished(() => void vi.unstubAllEnvs());
  const { url, routes } = await site({ "*": KIT });
  const root = repository(conf({ kit: url }));
  const [{ file }] = (await save(root, { cache: "revalidate" })).rows[0].saved;
  routes["*"] = failure;
  rmSync(file);
  await save(root, { cache: "revalidate" });
  expect(existsSync(file)).toBe(false);
  expect(await outcomes(root, { cache: "fallback" })).toEqual(["created"]);
  writeFileSync(file, KIT.subarray(0, -9));
  expect([await outcomes(root, { cache: "fallback" }), contentsOf(root)]).toEqual([["updated"], [KIT]]);
});
