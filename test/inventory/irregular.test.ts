import { gzipSync, inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { decodeFile, decodeInventory } from "../../src/inventory/decode.js";
import { encodeInventory } from "../../src/inventory/encode.js";
import { Lookup } from "../../src/inventory/lookup.js";
import { appendEntries } from "../../src/inventory/verbatim.js";
import { packed, SAVED_AS } from "../support/bytes.js";
import { header, inv } from "../support/files.js";

const LINE = "kit.Café py:class 1 api.html#$ -";
const ENTRY = { name: "kit.Café", type: "py:class", priority: 1, uri: "api.html#kit.Café", title: "kit.Café" };
const CLEAN = { project: "kit", version: "1.0", entries: [ENTRY], strayLines: [] };
const ALIAS = { ...ENTRY, name: "kit.Old", priority: -1, title: "kit.Old" };
const ALIAS_LINE = "kit.Old py:class -1 api.html#kit.Café -\n";

const entriesOf = (...lines: string[]) => decodeInventory(inv(lines)).entries;

/** The body after an alias has been added, unpacked without the code under test. */
function bodyWithAlias(file: Uint8Array) {
  return inflateSync(encodeInventory(appendEntries(decodeInventory(file), [ALIAS])).subarray(header().length));
}

describe("lines", () => {
  test("a name may hold spaces", () => {
    expect(entriesOf("hot path std:term -1 g.html#t -")).toEqual([
      { name: "hot path", type: "std:term", priority: -1, uri: "g.html#t", title: "hot path" },
    ]);
  });

  test("a name and a type may hold colons", () => {
    expect(entriesOf("toctree:glob rst:directive:option 1 d.html#o -")).toMatchObject([
      { name: "toctree:glob", type: "rst:directive:option" },
    ]);
  });

  test("two spaces after the priority are an empty URI", () => {
    expect(entriesOf("index std:doc -1  Home page")).toMatchObject([{ name: "index", uri: "", title: "Home page" }]);
  });

  test.each([
    ["a number as a word of its name", "build step 2 std:label -1 a.html#s S", { name: "build step 2", priority: -1 }],
    ["a fractional priority", "Array js:class 0.5 Array -", { name: "Array", priority: 0.5 }],
  ])("an entry with %s is read and kept, though Sphinx cannot see it", (_, line, entry) => {
    expect(entriesOf(line)).toMatchObject([{ ...entry, unseen: true }]);
    expect(new Lookup(entriesOf(line)).entries()).toEqual([]);
    expect(bodyWithAlias(inv([line])).toString()).toBe(`${line}\n${ALIAS_LINE}`);
  });

  test("the second line of a title is kept in its place", () => {
    const lines = ["intro std:label -1 i.html A title that", "runs on", LINE];
    const inventory = decodeInventory(inv(lines));
    expect(inventory.strayLines).toEqual([{ position: 1, text: "runs on" }]);
    expect(bodyWithAlias(inv(lines)).toString()).toBe(`${lines.join("\n")}\n${ALIAS_LINE}`);
    expect(Buffer.from(encodeInventory({ ...inventory }, "text")).toString()).toBe(`${header()}${lines.join("\n")}\n`);
  });

  test.each(["py:attr", "py:typealias"])("the type %s is kept, and no role finds it", (type) => {
    const lookup = new Lookup(entriesOf(`kit.A.x ${type} 1 api/#$ -`));
    expect(lookup.get(type, "kit.A.x")?.uri).toBe("api/#kit.A.x");
    expect(lookup.resolve("any", "kit.A.x")).toBeUndefined();
  });

  test.each(["constructor", "__proto__", "$$", "$&"])("%s is an ordinary name", (name) => {
    const entries = entriesOf(`${name} js:function 1 api.html#$ -`);
    expect(new Lookup(entries).resolve("js:func", name)).toMatchObject({ uri: `api.html#${name}`, title: name });
    expect(new Lookup(entriesOf(LINE)).resolve("any", name)).toBeUndefined();
  });

  test("an alias never joins a last line that has no line end", () => {
    expect(decodeInventory(packed(LINE))).toEqual(CLEAN);
    expect(bodyWithAlias(packed(LINE)).toString()).toBe(`${LINE}\n${ALIAS_LINE}`);
  });

  test("bytes that are not UTF-8 survive a rewrite", () => {
    const body = Buffer.from(`${LINE}\n`, "latin1");
    expect(decodeFile(packed(body)).flaws).toEqual(["not-utf8"]);
    expect(bodyWithAlias(packed(body))).toEqual(Buffer.concat([body, Buffer.from(ALIAS_LINE)]));
  });
});

describe("headers", () => {
  test.each([
    ["with the space", header("", "")],
    ["without the space", header("", "").replaceAll(": \n", ":\n")],
  ])("an empty project and version are read, %s", (_, head) => {
    expect(decodeInventory(packed(`${LINE}\n`, head))).toEqual({ ...CLEAN, project: "", version: "" });
  });

  test.each([
    ["compressed", inv([])],
    ["as text", header()],
    ["as text with no last line end", header().trimEnd()],
  ])("an inventory with no entries is read, %s", (_, file) => {
    expect(decodeInventory(file)).toEqual({ ...CLEAN, entries: [] });
    expect(bodyWithAlias(Buffer.from(file)).toString()).toBe(ALIAS_LINE);
  });

  test.each([0, 1, 2, 3])("a blank line after %i header lines is a flaw that a rewrite fixes", (at) => {
    const head = header().split("\n").toSpliced(at, 0, "").join("\n");
    const { inventory, flaws } = decodeFile(packed(`${LINE}\n`, head));
    expect({ inventory, flaws }).toEqual({ inventory: CLEAN, flaws: ["blank-header-line"] });
    expect(decodeFile(encodeInventory(inventory)).flaws).toEqual([]);
  });
});

describe("whole files", () => {
  test.each([
    ["gzip around it", gzipSync(inv([LINE]))],
    ["gzip around its text", gzipSync(`${header()}${LINE}\n`)],
    ["zlib level 0", packed(`${LINE}\n`, header(), 0)],
    ["CRLF after its header lines", packed(`${LINE}\n`, header().replaceAll("\n", "\r\n"))],
  ])("a file with %s is read", (_, file) => {
    expect(decodeInventory(file)).toEqual(CLEAN);
  });

  describe.each(["text", "json", "sphobjinv-json"] as const)("%s", (format) => {
    test.each(Object.keys(SAVED_AS))("saved with %s gives the same file as when clean", (way) => {
      const saved = SAVED_AS[way](Buffer.from(encodeInventory(CLEAN, format)).toString());
      expect(decodeFile(saved)).toMatchObject({ format, inventory: { entries: [ENTRY] } });
      expect(encodeInventory(decodeInventory(saved))).toEqual(encodeInventory(CLEAN));
    });
  });

  test.each(["x", "x^", "HK", "hb", "8O", "(S"])("text whose first name, %s, starts as zlib does is text", (name) => {
    expect(decodeInventory(`${header()}${name} std:term -1 g.html -\n`).entries).toMatchObject([{ name }]);
  });

  test.each([0, 9])("a level %i file that is cut off at any byte is said to be truncated", (level) => {
    const file = packed(`${LINE}\nindex std:doc -1  Home page\n`, header(), level);
    // A whole header with nothing after it is the text form of an empty inventory.
    const cuts = [...file.keys()].filter((at) => at > 0 && at !== header().length && at !== header().length - 1);
    for (const at of cuts) expect(() => decodeInventory(file.subarray(0, at)), `at ${at}`).toThrow(/^truncated/);
  });
});
