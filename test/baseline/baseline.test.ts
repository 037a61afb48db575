import fc from "fast-check";
import { expect, test } from "vitest";
import {
  decodeBaseline,
  encodeBaseline,
  faultsNotIn,
  faultsOf,
  lists,
  withChange,
} from "../../src/baseline/baseline.js";

const read = (text: string | Buffer) => decodeBaseline(Buffer.from(text), "b.txt");
const FILE = `# objinv baseline, version 1
dead-reference docstring kit.seal py:class "list of str"
dead-reference document guide/usage std:ref setup
dead-url api.html#kit.seal
lost-link py:function kit.seal
`;

test("a file of version 1 gives these faults, and the same bytes back", () => {
  expect(faultsOf(read(FILE))).toEqual([
    ["dead-reference", "docstring", "kit.seal", "py:class", "list of str"],
    ["dead-reference", "document", "guide/usage", "std:ref", "setup"],
    ["dead-url", "api.html#kit.seal"],
    ["lost-link", "py:function", "kit.seal"],
  ]);
  expect(encodeBaseline(read(FILE))).toBe(FILE);
});

test.each([
  ["CRLF", FILE.replaceAll("\n", "\r\n")],
  ["CR alone", FILE.replaceAll("\n", "\r")],
  ["columns of spaces", FILE.replaceAll(" py:", "   py:")],
  ["a byte-order mark", `\ufeff${FILE}`],
  ["UTF-16", Buffer.from(`\ufeff${FILE}`, "utf16le")],
  ["no last line break", FILE.trimEnd()],
  ["indented lines and blank ones", FILE.replaceAll("\n", " \n\n\t")],
  [
    "its lines twice and out of order, as a union merge leaves them",
    `${FILE.split("\n").reverse().join("\n")}\n${FILE}`,
  ],
  ["no first line, as when lines are pasted into a new file", FILE.replace(/.*\n/, "")],
])("a file with %s reads as the clean one", (_, text) => {
  expect(encodeBaseline(read(text))).toBe(FILE);
});

test("any words make one printable line, in an order that does not depend on theirs", () => {
  const word = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("", "#", '"', "a b", "\n", "\ufffd", "\ud800"));
  const fault = fc.tuple(fc.constant("dead-reference"), fc.constant("document"), word, word, word);
  fc.assert(
    fc.property(fc.uniqueArray(fault, { selector: JSON.stringify }), (faults) => {
      const encode = (added) => encodeBaseline(withChange(read(""), { added, pruned: [] }));
      const text = encode(faults);
      expect(text.split("\n")).toHaveLength(faults.length + 2);
      expect(text).not.toMatch(/(?!\n)[\p{Cc}\u2028\u202e]/u);
      expect(new Set(faultsOf(read(text)))).toEqual(new Set(faults));
      expect(encode(faults.toReversed())).toBe(text);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a line is no pattern", () => {
  const baseline = read("lost-link py:class kit.*\nlost-link py:class kit.Box");
  const names = ["kit.*", "kit.Box", "kit.Lid", "kit.Box.Flap", "kit.box"];
  expect(names.filter((name) => lists(baseline, ["lost-link", "py:class", name]))).toEqual(["kit.*", "kit.Box"]);
});

test("a comment that quotes the first line is only a comment", () => {
  const comments = ["## objinv baseline, version 2", "# objinv baseline, version 2 is not out"];
  expect(read(comments.join("\n")).comments).toEqual(comments);
});

test("the faults that are not among some others come once each, and in order", () => {
  const [a, b, c] = ["a", "b", "c"].map((name) => ["dead-url", name] as const);
  expect(faultsNotIn([c, b, a, c], [b])).toEqual([a, c]);
});

test("comments outlive a change", () => {
  const baseline = read("dead-url b.html # see the forum\n# Ask first.\ndead-url b.html\ndead-url c.html");
  expect(
    encodeBaseline(withChange(baseline, { added: [["dead-url", "a.html"]], pruned: [["dead-url", "c.html"]] })),
  ).toBe("# objinv baseline, version 1\n# Ask first.\ndead-url a.html\ndead-url b.html  # see the forum\n");
});

test.each([
  ["<<<<<<< HEAD", "a merge conflict marker"],
  ["=======", "a merge conflict marker"],
  ["# objinv baseline, version 2", "a baseline in version 2 of the format, and this objinv reads 1; upgrade it"],
  ["# objinv baseline, version 10", "a baseline in version 10"],
  ["py:class kit.Box", "a line must start with one of dead-reference, lost-link, dead-url"],
  ["constructor x", "a line must start with one of"],
  ["lost-link py:class", "expected lost-link TYPE NAME"],
  ["lost-link std:label my label", 'expected lost-link TYPE NAME, with "quotes"'],
  ['dead-url a.html "b', "expected dead-url URL"],
  ['dead-url a.html "b # why', "expected dead-url URL"],
  ['dead-url "a.html"# why', "expected dead-url URL"],
  ["dead-reference page index py:class Box", "expected dead-reference document|docstring NAME ROLE TARGET"],
  ['dead-url "a\\q"', '"a\\q" is not a JSON string'],
  ["dead-url caf\xe9.html", "this line is not UTF-8"],
])("the line %s is an error that names the file and the line", (line, cause) => {
  expect(() => read(Buffer.from(`${FILE}${line}\n`, "latin1"))).toThrow(`b.txt:6: ${cause}`);
});
