// When `--save` writes, replaces or removes a file, and when it must not.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { type CheckMappingOptions, checkMapping } from "../../../src/index.js";
import { inv, tree, writeTree } from "../../support/files.js";
import { KIT, PAGE, reply, site } from "../../support/http.js";

const BOX = "kit.Box py:class 1 api/box.html#$ -";
const OLD = inv([BOX, "kit.Lid py:class 1 my%20lid/#$ -"], "kit", "0.9");
const LIST = "docs/saved/objinv-copies.json";

const confOf = (entries: string, more = "") => `intersphinx_mapping = {${entries}}\n${more}\n`;
const repository = (entries: string, files = {}, more = "") =>
  tree({ ".git/HEAD": "", "docs/conf.py": confOf(entries, more), ...files });
const save = (root: string, options: CheckMappingOptions = {}) =>
  checkMapping(root, { save: true, cache: "off", ...options });
const savedIn = async (...args: Parameters<typeof save>) => (await save(...args)).rows.flatMap(({ saved }) => saved);
const bytesOf = (root: string, path: string) => readFileSync(join(root, path));

describe("a file that an entry names", () => {
  test.each([
    ["is new", "kit.inv", {}, "created"],
    ["is new, and preferred to the site", ["kit.inv"], {}, "created"],
    ["is a new objects.inv that comes after the site", "kit/objects.inv", {}, "created"],
    ["has other entries", "kit.inv", { "docs/kit.inv": OLD }, "updated"],
    [
      "has only another version",
      "kit.inv",
      { "docs/kit.inv": inv([BOX, "guide std:doc -1 guide/ Guide"], "kit", "0.9") },
      "updated",
    ],
    ["is the same", "kit.inv", { "docs/kit.inv": KIT }, "unchanged"],
    ["is damaged", "kit.INV", { "docs/kit.INV": KIT.subarray(0, -9) }, "updated"],
    ["is empty", "kit.txt", { "docs/kit.txt": "" }, "updated"],
    ["is an inventory by another name", "kit.txt", { "docs/kit.txt": OLD }, "updated"],
    ["lies in a build under another name", "kit.inv", { "docs/kit.inv": OLD, "docs/.buildinfo": "" }, "updated"],
    [
      "lies beside a folder named like a page",
      "objects.inv",
      { "docs/objects.inv": OLD, "docs/api/box.html/x": "" },
      "updated",
    ],
  ])("is written if it %s", async (_, place, files, outcome) => {
    const { url } = await site({ "*": KIT });
    const [path] = [place].flat();
    const locations = Array.isArray(place) ? `("${path}", None)` : `(None, "${path}", "${path}")`;
    const root = repository(`"kit": ("${url}/", ${locations})`, files);
    expect([await savedIn(root), bytesOf(root, `docs/${path}`)]).toMatchObject([[{ outcome }], KIT]);
  });

  test("is written if it is a new objects.inv and the entry's only location", async () => {
    const { url } = await site({ "*": KIT });
    expect(await savedIn(repository(`"kit": ("${url}/", "kit/objects.inv")`))).toMatchObject([{ outcome: "created" }]);
  });

  test.each([
    ["holds something else", "kit.inv.txt", { "docs/kit.inv.txt": "Notes" }, "it is not an inventory"],
    ["is a folder", "kit.inv", { "docs/kit.inv/notes": "Notes" }, "it is not a file"],
  ])("is refused if it %s", async (_, path, files, reason) => {
    const { url } = await site({ "*": KIT });
    const root = repository(`"kit": ("${url}/", (None, "${path}"))`, files);
    expect(await savedIn(root)).toMatchObject([{ outcome: "failed", reason: expect.stringContaining(reason) }]);
    expect(bytesOf(root, Object.keys(files)[0]).toString()).toBe("Notes");
  });

  test.each([
    ["its last page, as dirhtml writes it", OLD, "my lid/index.html"],
    ["its home page, as dirhtml writes it", inv(["index std:doc -1  Home"]), "index.html"],
    [".buildinfo, although it is damaged", OLD.subarray(0, -9), ".buildinfo"],
  ])("is left to the build that it is from, if it lies beside %s", async (_, built, name) => {
    const { url } = await site({ "*": KIT });
    const root = repository(`"kit": ("${url}/", "../out/objects.inv")`, {
      "out/objects.inv": built,
      [`out/${name}`]: "",
    });
    const [{ saved, notes }] = (await save(root)).rows;
    expect([saved, bytesOf(root, "out/objects.inv")]).toEqual([[], built]);
    expect(notes).toContainEqual(expect.stringContaining("left alone"));
  });

  test("comes from the first URL that answers, which is asked once", async () => {
    const { url, paths } = await site({ "/a.inv": reply(404), "/b.inv": KIT, "/c.inv": OLD, "*": PAGE });
    const root = repository(`"kit": ("${url}/", ("${url}/a.inv", "${url}/b.inv", "${url}/c.inv", "kit.inv"))`);
    await save(root);
    expect(bytesOf(root, "docs/kit.inv")).toEqual(KIT);
    expect(paths().filter((path) => path.endsWith(".inv"))).toEqual(["/a.inv", "/b.inv"]);
  });

  test("comes from a mirror that is up, sooner than from the cache", async () => {
    const [main, mirror] = [await site({ "*": OLD }), await site({ "*": KIT })];
    const root = repository(`"kit": ("${main.url}/", (None, "${mirror.url}/objects.inv", "kit.inv"))`);
    await save(root, { cache: "revalidate" });
    main.stop();
    await save(root, { cache: "fallback" });
    expect(bytesOf(root, "docs/kit.inv")).toEqual(KIT);
  });

  test("counts as down if any of its URLs is, and else has the first URL's fault", async () => {
    const { url } = await site({ "/blocked.inv": reply(403), "/private.inv": reply(401) });
    const entry = (name: string) => `"${name}": ("${url}/${name}/", (None, "${url}/${name}.inv", "${name}.inv")),`;
    expect(await savedIn(repository(entry("blocked") + entry("private")))).toMatchObject([
      { outcome: "down", reason: expect.stringContaining("403") },
      { outcome: "failed", reason: expect.stringContaining("404") },
    ]);
  });
});

describe("the folder of copies", () => {
  const SETTING = 'objinv_inventories = "saved"';
  async function withCopy() {
    const { url } = await site({ "*": KIT });
    const entry = `"kit": ("${url}/", None),`;
    const root = repository(entry, {}, SETTING);
    const [{ file }] = await savedIn(root);
    const removedWith = async (entries: string) => {
      writeTree(root, { "docs/conf.py": confOf(entries, SETTING) });
      return (await save(root)).removed;
    };
    return { url, entry, root, file, removedWith };
  }

  test("is left as it is by a second run, and by a run without save", async () => {
    const { root } = await withCopy();
    const folder = join(root, "docs/saved");
    const stamps = () => readdirSync(folder).map((name) => [name, statSync(join(folder, name)).ino]);
    const before = stamps();
    await save(root);
    writeTree(root, { "docs/conf.py": confOf("", SETTING) });
    await save(root, { save: false });
    expect(stamps()).toEqual(before);
    expect(bytesOf(root, "docs/saved/.gitattributes").toString()).toBe("*.inv binary\n");
  });

  test("is not made while there is nothing to put in it", async () => {
    const { url } = await site({});
    const root = repository(`"kit": ("${url}/", None)`, {}, SETTING);
    expect([(await save(root)).removed, readdirSync(join(root, "docs"))]).toEqual([[], ["conf.py"]]);
  });

  test("has a copy written again if Sphinx cannot read it, although its entries are the same", async () => {
    const { root, file } = await withCopy();
    writeFileSync(file, gzipSync(KIT));
    expect([await savedIn(root), readFileSync(file)]).toMatchObject([[{ outcome: "updated" }], KIT]);
  });

  test.each([
    ["is deleted", () => ""],
    ["now names only a file", (url: string) => `"kit": ("${url}/", "kit.inv")`],
    ["keeps its target, and loads from elsewhere", (url: string) => `"kit": ("${url}/", "${url}/mirror.inv")`],
    ["keeps its location, and links elsewhere", (url: string) => `"kit": ("${url}/2/", "${url}/objects.inv")`],
    ["is deleted, while another is broken", () => '"clay": 1'],
  ])("loses the copy of an entry that %s", async (_, entries) => {
    const { url, root, file, removedWith } = await withCopy();
    expect([await removedWith(entries(url)), existsSync(file)]).toEqual([[file], false]);
    expect(bytesOf(root, LIST).toString()).not.toContain(basename(file));
  });

  test("lists a copy once, and in one order, whatever conf.py leaves unknown", async () => {
    const { url, entry, root, removedWith } = await withCopy();
    await removedWith(`${entry} "clay": ("${url}/clay/", None), **__import__("more").entries`);
    expect(JSON.parse(bytesOf(root, LIST).toString()).copies).toMatchObject([
      { key: "clay", url: `${url}/clay/objects.inv`, conf: "../conf.py", by: "mapping" },
      { key: "kit" },
    ]);
  });

  test("keeps a copy that a build saved, since mapping may not see its entry", async () => {
    const { root, file, removedWith } = await withCopy();
    writeTree(root, { [LIST]: bytesOf(root, LIST).toString().replace('"mapping"', '"build"') });
    expect([await removedWith(""), existsSync(file)]).toEqual([[], true]);
  });

  test.each([
    ["gone", () => {}],
    ["a folder", mkdirSync],
  ])("removes nothing for a listed copy that is now %s", async (_, replace) => {
    const { file, removedWith } = await withCopy();
    rmSync(file);
    replace(file);
    expect(await removedWith("")).toEqual([]);
  });

  test.each([
    '{"copies": [{"file": "../kit-0123456789ab.inv"}]}',
    '{"copies": [{"file": "kit-0123456789ab.inv"}, {"file": "kit-0123456789ab.inv.txt"}]}',
    "<<<<<<< HEAD",
  ])("is not touched while its list is %s", async (list) => {
    const { url } = await site({ "*": KIT });
    const root = repository(`"kit": ("${url}/", None)`, { [LIST]: list }, SETTING);
    await expect(save(root)).rejects.toThrow("this is not a list of copies");
    expect(readdirSync(join(root, "docs/saved"))).toEqual([basename(LIST)]);
  });

  test.each([basename(LIST), ".gitattributes"])("is refused if its %s leads out of the repository", async (name) => {
    const { root } = await withCopy();
    rmSync(join(root, "docs/saved", name));
    symlinkSync(join(tree({ file: "" }), "file"), join(root, "docs/saved", name));
    await expect(save(root)).rejects.toThrow("copies are saved only in a folder of the repository");
  });
});
