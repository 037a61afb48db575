// Generators of inventories: tidy ones, and the worst that a body line can be.
import fc from "fast-check";

export const SEED = 20_240_229;

const pieces = (from: string[], minLength: number, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...from), minLength, maxLength });
const mostly = <T>(usual: fc.Arbitrary<T>, odd: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: usual, weight: 4 }, { arbitrary: odd, weight: 1 });

const TYPES = ["py:class", "py:module", "std:label", "std:term", "rst:directive:option"];
const word = pieces(["a", "B", "é", "漢", "🧥", ".", "_", ":", "$", "$&", "#", '"', "\\", "__proto__"], 1, 4);
const words = fc.array(word, { minLength: 1, maxLength: 3 }).map((list) => list.join(" "));

/** An entry that a line can hold. Some have the name as their anchor or title, which a file abbreviates. */
const entry = words.chain((name) =>
  fc.record(
    {
      name: fc.constant(name),
      type: fc.constantFrom(...TYPES),
      priority: fc.integer({ min: -1, max: 2 }),
      uri: fc.oneof(
        fc.constantFrom("", `api.html#${name}`),
        word.map((page) => `${page}.html`),
      ),
      title: fc.oneof(fc.constant(name), words),
    },
    { noNullPrototype: true },
  ),
);

export const tidyInventory = fc.record(
  {
    project: fc.oneof(fc.constant(""), words),
    version: fc.constantFrom("", "1.0", "2 beta"),
    entries: fc.array(entry),
  },
  { noNullPrototype: true },
);

// U+001F is a space to Python alone, U+FEFF to JavaScript alone, and U+200B and U+180E to neither.
const SPACES = [" ", " ", "\t", "\x1f", "\xa0", "\u1680", "\u2003", "\u202f", "\u3000", "\ufeff", "\u200b", "\u180e"];
const BREAKS = ["\n", "\r\n", "\r", "\v", "\f", "\x1c", "\x1d", "\x1e", "\x85", "\u2028", "\u2029"];
// Python's \d takes the Arabic, full-width and mathematical digits, but not the superscript.
const NUMBERS = ["0", "1", "-1", "-0", "007", "٣", "-１", "𝟗", "²", "0.5", "+1", "-", "9".repeat(30)];
const ODD_TYPES = ["class", ":", "py:", ":x", "Py:Class", "c++:f", "1:1"];

const soup = pieces([...SPACES, ...NUMBERS, ...ODD_TYPES, " ", " ", " 1 ", " py:class ", "a", "$", "🧥", "\0"], 0, 8);
const gap = mostly(fc.constant(" "), pieces(SPACES, 0, 3));
const fields = fc.tuple(
  // So few names that duplicates are common.
  mostly(fc.constantFrom("a", "A", "a.b", "a b", "$", "step 2", "x y:z 1", "constructor", "🧥"), soup),
  gap,
  mostly(fc.constantFrom(...TYPES), fc.constantFrom(...ODD_TYPES)),
  gap,
  mostly(fc.constantFrom("1", "-1"), fc.constantFrom(...NUMBERS)),
  gap,
  mostly(fc.constantFrom("", "$", "$$", "p.html", "p.html#$", "q.html#$x", "/root", "-"), soup),
  gap,
  mostly(fc.constantFrom("-", "A title", "- -", "$", "see py:class 1 x y"), soup),
  mostly(fc.constant(""), gap),
);
const line = mostly(
  fields.map((parts) => parts.join("")),
  soup,
);

/** A body of lines that are nearly right, wrong, or right in an unusual way. The last may have no line end. */
export const nastyBody = fc
  .tuple(
    fc.array(fc.tuple(line, mostly(fc.constant("\n"), fc.constantFrom(...BREAKS))), { maxLength: 20, size: "max" }),
    mostly(fc.constant(""), line),
  )
  .map(([lines, last]) => lines.flat().join("") + last);
