import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ObjinvError } from "../../src/errors.js";
import { decodeFile, decodeInventory } from "../../src/inventory/decode.js";
import { encodeInventory } from "../../src/inventory/encode.js";
import { FORMATS, type Format, type Inventory } from "../../src/inventory/model.js";
import { appendEntries } from "../../src/inventory/verbatim.js";
import { nastyBody, SEED, tidyInventory } from "../support/arbitrary.js";
import { packed, SAVED_AS } from "../support/bytes.js";
import { header, inv } from "../support/files.js";
import { runs } from "../support/runs.js";

const RUNS = { seed: SEED, numRuns: runs(300) };
const LINES = ["kit.A py:class 1 api.html#$ -", "setup std:label -1 guide.html#$ Setting up"];
const ENTRIES = [
  { name: "kit.A", type: "py:class", priority: 1, uri: "api.html#kit.A", title: "kit.A" },
  { name: "setup", type: "std:label", priority: -1, uri: "guide.html#setup", title: "Setting up" },
];
const KIT = { project: "kit", version: "1.0", entries: ENTRIES };
const SPHOBJINV = {
  project: "kit",
  version: "1.0",
  count: 2,
  0: { name: "kit.A", domain: "py", role: "class", priority: "1", uri: "api.html#$", dispname: "-" },
  1: { name: "setup", domain: "std", role: "label", priority: "-1", uri: "guide.html#$", dispname: "Setting up" },
};
const QUARTODOC = { project: "kit", version: "1.0", count: 2, items: [SPHOBJINV[0], SPHOBJINV[1]] };
const TOML_ENTRIES = `
[[py.class]]
name = "kit.A"
uri = "api.html#$"

[[std.label]]
dispname = "Setting up"
name = "setup"
uri = "guide.html#$"
`;
const TOML = `# DocInventory version 1\nproject = "kit"\nversion = "1.0"\n${TOML_ENTRIES}`;

const written = (inventory: Inventory, format: Format) => Buffer.from(encodeInventory(inventory, format)).toString();
const through = (inventory: Inventory, format: Format) => decodeInventory(encodeInventory(inventory, format));

describe("forms", () => {
  test.each([
    ["inv", inv(LINES)],
    ["text", `${header()}${LINES.join("\n")}\n`],
    ["json", JSON.stringify(KIT)],
    ["sphobjinv-json", JSON.stringify({ ...SPHOBJINV, metadata: { url: "https://kit.example/" } })],
    ["quartodoc-json", JSON.stringify(QUARTODOC)],
    ["docinventories-toml", TOML],
    [
      "docinventories-toml",
      `[Inventory]\nformat = "DocInventories v1"\nproject = "kit"\nversion = "1.0"\n${TOML_ENTRIES}`,
    ],
  ])("%s is told by its content", (format, file) => {
    expect(decodeFile(Buffer.from(file))).toMatchObject({ format, flaws: [], inventory: KIT });
  });

  test("version 1 is read, and written as version 2", () => {
    const old =
      "# Sphinx inventory version 1\n# Project: kit\n# Version: 1.0\nkit mod api.html\nkit.A class api.html\n";
    const { format, inventory } = decodeFile(Buffer.from(old));
    expect(format).toBe("inv-1");
    expect(written(inventory, "text")).toBe(`${header()}kit py:module 0 api.html#module-$ -\n${LINES[0]}\n`);
  });

  test("text abbreviates as Sphinx does", () => {
    expect(written(KIT, "text")).toBe(`${header()}${LINES.join("\n")}\n`);
  });

  test("JSON has the abbreviations expanded", () => {
    expect(JSON.parse(written(decodeInventory(inv(LINES)), "json"))).toEqual(KIT);
  });

  test("sphobjinv's JSON has numbered entries of strings", () => {
    expect(JSON.parse(written(KIT, "sphobjinv-json"))).toEqual(SPHOBJINV);
  });

  test("a line break in the project's name cannot break the header", () => {
    expect(through({ ...KIT, project: "two\r\nlines" }, "inv")).toMatchObject({ ...KIT, project: "two lines" });
  });

  test.each([
    ["no name", { name: "" }],
    ["a type with no domain", { type: "class" }],
    ["a space in its URI", { uri: "a b.html" }],
    ["a second line in its title", { title: "A\nkit.B py:class 1 b.html -" }],
    ["a Unicode line break in its name", { name: "a\u2028b" }],
  ])("an entry with %s is refused, not written as something else", (_, change) => {
    const inventory = { ...KIT, entries: [ENTRIES[0], { ...ENTRIES[1], ...change }] };
    expect(() => encodeInventory(inventory)).toThrow(/^entry 1 .* does not fit an inventory line/s);
    expect(() => decodeInventory(JSON.stringify(inventory))).toThrow(/^entries\[1\] .* does not fit/s);
  });

  test.each([
    [{ name: "kit" }, "JSON, but not an inventory"],
    [{ ...KIT, version: 1 }, 'the top level needs "version", as a string'],
    [{ ...KIT, entries: {} }, '"entries" must be a list'],
    [{ ...KIT, entries: [null] }, "entries[0] must be a JSON object"],
    [{ ...KIT, entries: [{ ...ENTRIES[0], priority: "high" }] }, 'entries[0] needs "priority", as a number'],
    [{ ...KIT, strayLines: [{ position: 0, text: LINES[0] }] }, "strayLines[0] must be one line that is not an entry"],
    [{ ...SPHOBJINV, count: 3 }, '"count" is 3, but there are 2 numbered entries'],
    [{ ...QUARTODOC, items: [{ ...SPHOBJINV[0], uri: null }] }, 'items[0] needs "uri", as a string'],
  ])("wrong JSON is refused with its place (%#)", (json, message) => {
    expect(() => decodeInventory(JSON.stringify(json))).toThrow(message);
  });
});

describe("DocInventories' TOML", () => {
  test.each(Object.entries(SAVED_AS))("reads the same when saved with %s", (_, save) => {
    expect(decodeInventory(save(TOML))).toEqual(KIT);
  });

  test("may leave out the version, and may give a priority", () => {
    const { version, entries } = decodeInventory(`${TOML.replace('version = "1.0"', "")}priority = 2`);
    expect([version, entries[1].priority]).toEqual(["", 2]);
  });

  test.each([
    ['uri = "api.html#$"', "", '[[py.class]] number 1 needs "uri", as a string'],
    ["[[py.class]]", "[py.class]", '"py.class" is not a list of entries'],
    ["[[py.class]]", "[[class]]", '"class" is not a list of entries'],
    ['"kit.A"', '"kit.A', "line 6: not valid TOML"],
  ])("is refused with its place when %s becomes %j", (right, wrong, message) => {
    expect(() => decodeInventory(TOML.replace(right, () => wrong))).toThrow(message);
  });
});

test("a Doxygen tag file is refused under its own name", () => {
  const tags = `<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>\n<tagfile doxygen_version="1.9.8"></tagfile>`;
  expect(() => decodeInventory(tags)).toThrow(/^a Doxygen tag file/);
});

describe("round trips", () => {
  test.each(FORMATS)("%s gives back the entries, in order and with their duplicates", (format) => {
    fc.assert(
      fc.property(tidyInventory, (inventory) => {
        const twice = { ...inventory, entries: [...inventory.entries, ...inventory.entries] };
        expect(through(twice, format)).toMatchObject(twice);
      }),
      RUNS,
    );
  });

  test("any body comes back byte for byte, directly or by way of text", () => {
    const bodyOf = (inventory: Inventory) => inflateSync(encodeInventory(inventory).subarray(header().length));
    fc.assert(
      fc.property(nastyBody, (body) => {
        expect(bodyOf(decodeInventory(packed(body))).toString()).toBe(body);
        // Text that starts with control characters and no entry would be taken for damaged zlib data.
        const text = `${LINES[0]}\n${body}`;
        expect(bodyOf(through(decodeInventory(packed(text)), "text")).toString()).toBe(text);
      }),
      RUNS,
    );
  });

  test("an inventory that was given aliases comes back with the same bytes", () => {
    const alias = { name: "kit.Old", type: "py:class", priority: -1, uri: "api.html#kit.New", title: "kit.Old" };
    const written = encodeInventory(appendEntries(decodeInventory(packed(LINES.join("\n"))), [alias]));
    expect(encodeInventory(decodeInventory(written))).toEqual(written);
  });

  test("JSON keeps every entry and stray line of any body", () => {
    fc.assert(
      fc.property(nastyBody, (body) => {
        const inventory = decodeInventory(packed(body));
        expect(through(through(inventory, "json"), "inv")).toEqual(inventory);
      }),
      RUNS,
    );
  });

  test("a changed copy is written from its own entries, not from the bytes that were read", () => {
    const inventory = decodeInventory(inv(LINES));
    const copy = { ...inventory, version: "2.0", entries: inventory.entries.slice(1) };
    expect(written(copy, "text")).toBe(`${header("kit", "2.0")}${LINES[1]}\n`);
  });

  test("a file with a byte changed is read, or refused in words, but never crashes the reader", () => {
    const files = FORMATS.map((format) => encodeInventory(KIT, format));
    fc.assert(
      fc.property(fc.constantFrom(...files), fc.nat(), fc.nat(255), (file, at, byte) => {
        try {
          decodeInventory(file.with(at % file.length, byte));
        } catch (error) {
          expect(error).toBeInstanceOf(ObjinvError);
        }
      }),
      { ...RUNS, numRuns: runs(2000) },
    );
  });
});

test("JSON with half of a surrogate pair, which UTF-8 cannot hold, is refused", () => {
  const entry = { name: "a", type: "std:label", priority: -1, uri: "a.html", title: "x\ud800" };
  expect(() => decodeInventory(JSON.stringify({ project: "", version: "", entries: [entry] }))).toThrow(
    /entries\[0\].*lone surrogate/,
  );
});

test("a JSON syntax error names its line", () => {
  expect(() => decodeInventory('{\n"project": "kit",\n}')).toThrow(/invalid or truncated JSON: .* at line 3$/);
});

test("text whose header alone ends in a CR keeps the entry after it", () => {
  const { entries } = decodeInventory(`${header().trimEnd()}\ra py:data 1 a.html -\nb py:data 1 b.html -\n`);
  expect(entries.map(({ name }) => name)).toEqual(["a", "b"]);
});
