// The planner's rules, on generated inventories, rules and earlier releases whose names collide as often as can be.
import fc from "fast-check";
import { expect, test } from "vitest";
import { addAliases, decodeInventory, encodeInventory, ObjinvError } from "../../../src/index.js";
import { Lookup } from "../../../src/inventory/lookup.js";
import { rolesFor } from "../../../src/inventory/roles.js";
import { inv, tree } from "../../support/files.js";
import { runs } from "../../support/runs.js";

const TYPES = ["py:module", "py:class", "py:function", "py:method", "py:attribute", "py:data", "std:label"];
const ROLES = [...new Set(TYPES.flatMap(rolesFor))];

const name = fc
  .array(fc.constantFrom("a", "b", "C"), { maxLength: 3 })
  .map((segments) => ["pack", ...segments].join("."));
const type = fc.constantFrom(...TYPES);
const entries = fc.uniqueArray(fc.record({ name, type }), {
  selector: (entry) => entry.type + entry.name,
  maxLength: 14,
  size: "max",
});
const line = ({ name, type }, at: number) => `${name} ${type} ${type === "std:label" ? -1 : 1} p.html#anchor${at} -`;
const inventory = entries.map((list) => decodeInventory(inv(list.map(line))));
/** As `alias` would have published it: some of its entries share an anchor. */
const release = entries.map((list) => decodeInventory(inv(list.map((entry, at) => line(entry, at >> 1)))));

const FOLDER = tree({
  "pack/__init__.py": "from .a import C, b as a\nfrom dep import b",
  "pack/a.py": "class C:\n  def a(self): pass\n  b = a\nclass b(C): pass\na = C",
  "pack/b/__init__.py": "from .. import a\nfrom .C import C",
  "pack/b/C.py": "from pack.a import b\nclass C(b): pass",
  "dep/__init__.py": "def b(): pass",
});

const scenario = inventory.chain((built) => {
  const target = built.entries.length > 0 ? fc.constantFrom(...built.entries.map((entry) => entry.name)) : name;
  const old = fc.oneof(
    name,
    fc.tuple(type, name).map((pair) => pair.join(" ")),
  );
  return fc.record({
    built: fc.constant(built),
    rules: fc.uniqueArray(fc.tuple(old, target), { selector: ([key]) => key, maxLength: 3 }),
    options: fc.record({
      source: fc.constantFrom([], [FOLDER]),
      previous: fc.array(release, { maxLength: 2 }),
      inherited: fc.boolean(),
      imports: fc.boolean(),
      guess: fc.boolean(),
    }),
  });
});

test("the planner keeps its rules", async () => {
  let aliasesSeen = 0;
  const property = fc.asyncProperty(scenario, async ({ built, rules, options }) => {
    const run = (input, pairs) => addAliases(input, { ...options, aliases: Object.fromEntries(pairs) });
    const result = await run(built, rules).catch((error) => {
      if (!(error instanceof ObjinvError)) throw error;
    });
    fc.pre(result !== undefined);
    const bytes = encodeInventory(result.inventory);
    const written = decodeInventory(bytes);
    aliasesSeen += result.aliases.length;

    // Built entries stay as they were, and so does every reference, except to a module that an object hides.
    expect(written.entries.slice(0, built.entries.length)).toEqual(built.entries);
    const [before, after] = [new Lookup(built.entries), new Lookup(written.entries)];
    for (const { name } of built.entries) {
      for (const role of ROLES) {
        const found = before.resolve(role, name);
        if (found && !(role === "py:obj" && found.type === "py:module"))
          expect(after.resolve(role, name).uri).toBe(found.uri);
      }
    }
    // Each alias is new, is ours, and has priority -1 and the URI of a built entry.
    expect(after.entries()).toHaveLength(written.entries.length);
    for (const { entry, target } of result.aliases) {
      expect(built.entries).toContain(target);
      expect(entry).toMatchObject({ priority: -1, uri: target.uri, name: expect.stringMatching(/^pack\b/) });
    }
    // The order of the rules makes no difference, and a second run changes nothing.
    expect(encodeInventory((await run(built, rules.toReversed())).inventory)).toEqual(bytes);
    expect((await run(written, rules)).aliases).toEqual([]);
  });
  await fc.assert(property, { seed: 2026, numRuns: runs(400) });
  expect(aliasesSeen).toBeGreaterThan(2.5 * runs(400));
});
