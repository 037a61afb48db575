import { groupBy } from "../collections.js";
import { isMethodListedAsFunction } from "../inventory/entry-types.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { parseLine } from "../inventory/line.js";
import { ignoresCase, type Lookup } from "../inventory/lookup.js";
import { domainOf, type Entry, type Flaw, type InventoryFile } from "../inventory/model.js";
import { rolesFor, standardType } from "../inventory/roles.js";
import { firstAndCount } from "../text.js";
import { checkLinks, checkSinglePage, type Site } from "./links.js";
import { isNote, PROBLEMS, type Problem, type ProblemKind } from "./problems.js";

export interface CheckResult {
  /** What breaks a link. Grouped by kind, and within a kind in the file's order. */
  readonly problems: readonly Problem[];
  /** What is worth knowing, and may well be meant. */
  readonly notes: readonly Problem[];
}

const FLAWS: Record<Flaw, string> = {
  "blank-header-line": "its header has a blank line",
  "bad-header": "its header is not the four lines that Sphinx expects",
  "not-utf8": "some of it is not UTF-8",
  gzip: "it is wrapped in gzip",
  "byte-order-mark": "it starts with a byte-order mark, or is UTF-16",
};

/** Checks that Sphinx can use every line of an inventory, and, given the built site, that every link arrives. */
export function checkInventory(file: InventoryFile, site?: Site): CheckResult {
  const { entries } = file.inventory;
  const indexed = IndexedInventory.of(file.inventory);
  const { lookup } = indexed;
  const seen = entries.filter(({ unseen }) => !unseen);
  const found = [
    ...checkFile(file),
    ...entries.filter(({ unseen }) => unseen).map(explainUnseen),
    ...checkDuplicates(seen, lookup),
    ...checkCase(lookup),
    ...checkTypes(seen, lookup),
    ...checkMethods(indexed),
    ...checkSinglePage(seen),
    ...(site ? checkLinks(seen, site) : []),
  ];
  const order = Object.keys(PROBLEMS);
  found.sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
  return { problems: found.filter((problem) => !isNote(problem)), notes: found.filter(isNote) };
}

function* checkFile({ inventory, format, flaws }: InventoryFile): Iterable<Problem> {
  const isForSphinx = format === "inv" || format === "inv-1";
  if (!isForSphinx) yield { kind: "source-form", message: `this is the ${format} form` };
  for (const flaw of flaws) {
    // Text and JSON get converted before Sphinx sees them, so how an editor saved them does not matter.
    if (isForSphinx || (flaw !== "gzip" && flaw !== "byte-order-mark")) yield { kind: "refused", message: FLAWS[flaw] };
  }
  for (const { position, text } of inventory.strayLines ?? []) {
    const entry = inventory.entries[position - 1];
    const line = `"${text}", ${entry ? `after ${entry.name.slice(0, 200)}` : "before the first entry"}`;
    // The reader of version 1 fails on a line where that of version 2 moves on.
    if (format === "inv-1") yield { kind: "refused", message: `a line is not "name type page": ${line}` };
    else yield { kind: kindOfStrayLine(text), message: line };
  }
  if (inventory.entries.length === 0) yield { kind: "empty", message: "the inventory has no entries" };
}

/** mystmd names each page by its URL, which is empty for the home page: ` std:doc -1  Welcome`. */
function kindOfStrayLine(text: string): ProblemKind {
  const named = parseLine(`name ${text}`);
  if (named?.name !== "name") return "stray-line";
  return named.type === "std:doc" && named.uri === "" ? "nameless-home-page" : "no-name";
}

/** Sphinx takes the first integer from the third word on for the priority. */
function explainUnseen(entry: Entry): Problem {
  const words = entry.name.split(/\s+/).slice(2);
  if (words.some((word) => /^-?\p{Nd}+$/u.test(word)))
    return { kind: "unreadable-name", message: `${entry.name} (${entry.type})`, entry };
  return { kind: "bad-priority", message: `${entry.name} (${entry.type}) has priority ${entry.priority}`, entry };
}

function* checkDuplicates(entries: readonly Entry[], lookup: Lookup): Iterable<Problem> {
  // Sphinx lists each C++ overload and specialisation, and their parameters, under one name.
  const unique = entries.filter(({ type }) => domainOf(type) !== "cpp");
  const overridden = unique.filter(({ type, name, uri }) => lookup.get(type, name)?.uri !== uri);
  for (const [winner, losers] of groupBy(overridden, ({ type, name }) => lookup.get(type, name) as Entry)) {
    const others = [...new Set(losers.map(({ uri }) => uri))].join(" or ");
    const message = `${winner.name} (${winner.type}) links to ${winner.uri}, not to ${others}`;
    yield { kind: "duplicate", message, entry: winner };
  }
}

function* checkCase(lookup: Lookup): Iterable<Problem> {
  for (const entry of lookup.entries()) {
    const alike = ignoresCase(entry.type) ? lookup.inAnyCase(entry.type, entry.name) : [];
    if (alike[0] !== entry || alike.every(({ uri }) => uri === entry.uri)) continue;
    const message = alike.map(({ name, uri }) => `${name} (${uri})`).join(", ");
    yield { kind: entry.type === "std:label" ? "label-case" : "term-case", message, entry };
  }
}

function* checkTypes(entries: readonly Entry[], lookup: Lookup): Iterable<Problem> {
  for (const [type, listed] of groupBy(entries, (entry) => entry.type)) {
    if (rolesFor(type).length > 0) continue;
    const standard = standardType(type);
    const unfound = standard === type ? listed : listed.filter(({ name }) => !lookup.get(standard, name));
    const [entry] = unfound;
    if (!entry) continue;
    const which = firstAndCount(unfound.map(({ name }) => name));
    if (standard === type) yield { kind: "extension-type", message: `${type} (${which})`, entry };
    else yield { kind: "no-role", message: `${type} should be ${standard} (${which})`, entry };
  }
}

function* checkMethods({ originals, python, lookup }: IndexedInventory): Iterable<Problem> {
  const unfound = originals.filter(
    (one) => isMethodListedAsFunction(one, python) && !lookup.resolve("py:meth", one.name),
  );
  const [entry] = unfound;
  if (entry) yield { kind: "method-as-function", message: firstAndCount(unfound.map(({ name }) => name)), entry };
}
