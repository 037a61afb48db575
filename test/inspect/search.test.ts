import { expect, test } from "vitest";
import { searchInventory } from "../../src/inspect/search.js";
import { decodeInventory } from "../../src/inventory/decode.js";
import { inv } from "../support/files.js";

const kit = decodeInventory(
  inv([
    "io.read_csv std:label -1 io.html#read-csv Reading with read_csv",
    "api/kit.read_csv std:doc -1 api.html kit.read_csv",
    "frob-notes std:label -1 notes.html#frob How to frob",
    "gaps std:label -1 gaps.html#gaps Working with missing values",
    "kit.old.Closet py:class -1 api.html#kit.storage.deep.Closet -",
    "kit.storage.deep.Closet py:class 1 api.html#$ -",
    "kit.read_csv py:function 1 api.html#$ -",
    "kit.read_sas py:function 1 api.html#$ -",
    "kit.frobnicate py:function 1 api.html#$ -",
    "kit.merge py:function 1 api.html#$ -",
    "kit.DataFrame py:class 1 api.html#$ -",
    "kit.DataFrame.merge py:method 1 api.html#$ -",
    "kit.HTTPBasicAuth py:class 1 api.html#$ -",
    "kit.session py:function 1 api.html#$ -",
    "kit.Session py:class 1 api.html#$ -",
    "kit.A.size py:attr 1 api.html#$ -",
    "kit_open c:function 1 c.html#c.$ -",
    "run.--fast std:cmdoption 1 cli.html#fast -",
    "build step 2 std:label -1 a.html#s Step",
  ]),
);
const references = (query: string, options = {}) => searchInventory(kit, query, options).map((one) => one.reference);

test.each([
  ["the last segment", "read_csv", ":func:`kit.read_csv`"],
  ["swapped letters", "read_cvs", ":func:`kit.read_csv`"],
  ["a typo in the path", "kit.DataFrme.merge", ":meth:`kit.DataFrame.merge`"],
  ["a missing dot", "kit.DataFramemerge", ":meth:`kit.DataFrame.merge`"],
  ["two typos", "frobnikat", ":func:`kit.frobnicate`"],
  ["the wrong case", "KIT.DATAFRAME", ":class:`kit.DataFrame`"],
  ["the case of the class", "Session", ":class:`kit.Session`"],
  ["the case of the function", "session", ":func:`kit.session`"],
  ["the end of a path", "DataFrame.merge", ":meth:`kit.DataFrame.merge`"],
  ["a path with gaps", "kit.storage.Closet", ":class:`kit.storage.deep.Closet`"],
  ["a private path", "kit._core.frame.DataFrame.merge", ":meth:`kit.DataFrame.merge`"],
  ["a private path with a typo", "kit._core.frame.DataFrme", ":class:`kit.DataFrame`"],
  ["an import", "from kit import read_csv", ":func:`kit.read_csv`"],
  ["words for CamelCase", "http basic auth", ":class:`kit.HTTPBasicAuth`"],
  ["some of the words, in any order", "auth basic", ":class:`kit.HTTPBasicAuth`"],
  ["CamelCase for snake_case", "ReadCsv", ":func:`kit.read_csv`"],
  ["words of a title", "missing values", ":ref:`gaps`"],
  ["a call", "merge()", ":func:`kit.merge`"],
  ["a whole reference", ":class:`~kit.read_csv`", ":func:`kit.read_csv`"],
  ["a C name", "kit_open", ":c:func:`kit_open`"],
  ["an option", "--fast", ":option:`run --fast`"],
])("finds an entry from %s", (_, query, reference) => {
  expect(references(query)[0]).toBe(reference);
});

test("an object ranks above the labels and pages that mention it", () => {
  expect(references("read_csv").slice(0, 3)).toEqual([
    ":func:`kit.read_csv`",
    ":ref:`io.read_csv`",
    ":external:doc:`api/kit.read_csv`",
  ]);
  expect(references("frob")).toEqual([":func:`kit.frobnicate`", ":ref:`frob-notes`"]);
});

test("a real entry ranks above its alias, unless the query is the alias's whole name", () => {
  const [real, alias] = searchInventory(kit, "Closet");
  expect([real.entry.name, alias.entry.name]).toEqual(["kit.storage.deep.Closet", "kit.old.Closet"]);
  expect(alias.original).toBe(real.entry);
  expect(references("kit.old.Closet")[0]).toBe(":class:`kit.old.Closet`");
});

test("no reference is offered that would not work", () => {
  expect(searchInventory(kit, "kit.A.size")[0]).toMatchObject({ entry: { type: "py:attr" }, reference: undefined });
  expect(references("build step 2")).toEqual([]);
  const hidden = decodeInventory(inv(["kit.E py:exception 1 a#1 -", "kit.E py:class 1 b#2 -"]));
  expect(searchInventory(hidden, "E").map(({ reference }) => reference)).toEqual([undefined, ":class:`kit.E`"]);
});

test("types and a limit narrow the results", () => {
  expect(references("merge", { types: ["py:method"], markup: "myst" })).toEqual(["{meth}`kit.DataFrame.merge`"]);
  expect(references("kit", { limit: 2 })).toHaveLength(2);
});

test("a query that is like nothing finds nothing", () => {
  expect(references("zebra")).toEqual([]);
});
