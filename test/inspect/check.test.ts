import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { outlinePage } from "../../src/html.js";
import { checkInventory } from "../../src/inspect/check.js";
import { decodeFile } from "../../src/inventory/decode.js";
import { packed, SAVED_AS } from "../support/bytes.js";
import { header, inv } from "../support/files.js";
import { readWithSphinx } from "../support/reader.js";

const LINE = "kit.A py:class 1 api.html#$ -";

function check(file: Uint8Array) {
  const { problems, notes } = checkInventory(decodeFile(file));
  return { problems: problems.map(({ kind, message }) => `${kind}: ${message}`), notes: notes.map(({ kind }) => kind) };
}

test.each([
  [["build step 2 std:label -1 a.html#s S"], "unreadable-name: build step 2 (std:label)"],
  [["a std:label -1 a.html#a A title that", "runs on"], 'stray-line: "runs on", after a'],
  [[], "empty: the inventory has no entries"],
  [[LINE, " py:class 1 b.html#B -"], 'no-name: " py:class 1 b.html#B -", after kit.A'],
  [["sort js:method 0.5 sort -"], "bad-priority: sort (js:method) has priority 0.5"],
  [
    ["kit.A.x py:attr 1 a#x -", "kit.A.y py:attr 1 a#y -"],
    "no-role: py:attr should be py:attribute (kit.A.x and 1 more)",
  ],
  [["kit.T py:typealias 1 a#T -"], "no-role: py:typealias should be py:type (kit.T)"],
  [["f py:function 1 a#f -", "f py:function 1 b#f -"], "duplicate: f (py:function) links to b#f, not to a#f"],
  [["kit py:module 0 a#m -", "kit py:module 0 b#m -"], "duplicate: kit (py:module) links to a#m, not to b#m"],
  [["Setup std:label -1 a#s A", "setup std:label -1 b#s B"], "label-case: Setup (a#s), setup (b#s)"],
])("reports %j", (lines, problem) => {
  expect(check(inv(lines))).toEqual({ problems: [problem], notes: [] });
});

test.each([
  ["spaces in a name, and an empty URI", ["hot path std:term -1 g.html#t -", "index std:doc -1  Home page"]],
  ["a number as the second word", ["step 2 std:label -1 a.html#s S"]],
  ["a line that is repeated", [LINE, LINE]],
  ["one name under two types", [LINE, "kit.A py:module 0 b.html -"]],
  ["two spellings of a label for one place", ["Setup std:label -1 a#s A", "setup std:label -1 a#s A"]],
  ["a misspelt type beside its standard one", ["x py:attr 1 a#x -", "x py:attribute -1 a#x -"]],
  ["names that JavaScript treats specially", ["__proto__ py:data 1 a#$ -", "constructor py:data 1 a#$ -"]],
])("has nothing to say of %s", (_, lines) => {
  expect(check(inv(lines))).toEqual({ problems: [], notes: [] });
});

test("what a clean build can hold is a note, not a problem", () => {
  const file = inv(["DEBUG std:setting 1 s#d -", "SQL std:term -1 g#a -", "sql std:term -1 g#b -"]);
  expect(check(file)).toEqual({ problems: [], notes: ["term-case", "extension-type"] });
});

test("mystmd's nameless home page is a note, since its author cannot name it", () => {
  const file = inv([" std:doc -1  Welcome to lab 1", "one std:doc -1 one First"]);
  expect(check(file)).toEqual({ problems: [], notes: ["nameless-home-page"] });
});

test("says that Sphinx refuses a file exactly when it does", async () => {
  const version1 = "# Sphinx inventory version 1\n# Project: kit\n# Version: 1\nkit mod api.html\n";
  const files = [
    packed(`${LINE}\n`, header().replace("# Version", "\n# Version")),
    packed(Buffer.from("caf\xe9 std:term -1 g#c -\n", "latin1")),
    packed(`${LINE}\n`, header().replace("zlib", "magic")),
    gzipSync(inv([LINE])),
    Buffer.concat([Buffer.from("\ufeff"), inv([LINE])]),
    Buffer.from(`${version1}oops\n`),
    Buffer.from(version1),
    packed(LINE),
    packed(`${LINE}\n`, header(), 0),
    packed(`${LINE}\n`, header().replaceAll("\n", "\r\n")),
    inv([LINE], "", ""),
  ];
  const refused = (await readWithSphinx(files)).map((reading) => reading === "refused");
  expect(refused.filter(Boolean)).toHaveLength(6);
  expect(files.map((file) => check(file).problems.some((one) => one.startsWith("refused")))).toEqual(refused);
});

test.each(Object.entries(SAVED_AS))("text saved with %s checks as the clean text does", (_, save) => {
  expect(check(save(`${header()}${LINE}\n`))).toEqual({ problems: [], notes: ["source-form"] });
});

test("anchors are found as a browser finds them", () => {
  const html = `<p ID=bare><a name='old'></a><i title="a > b" id="x&amp;y"><input name="field"><b data-id="data">
    <!-- <p id="comment"> --><script>'<p id="script">'</script> id="text" &lt;p id="escaped"&gt;`;
  expect([...outlinePage(html).anchors.keys()]).toEqual(["bare", "old", "x&y"]);
});

test("a method that is listed as a function is a note, until it is listed as a method too", () => {
  const listed = [LINE, "kit.A.open py:function 1 a#open -", "kit.make py:function 1 a#make -"];
  expect(checkInventory(decodeFile(inv(listed)))).toMatchObject({
    problems: [],
    notes: [{ kind: "method-as-function", message: "kit.A.open" }],
  });
  expect(check(inv([...listed, "kit.A.open py:method -1 a#open -"]))).toEqual({ problems: [], notes: [] });
});
