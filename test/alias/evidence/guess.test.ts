import fc from "fast-check";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { guessMoves } from "../../../src/alias/evidence/guess/guess.js";
import { planAliases } from "../../../src/alias/plan-aliases.js";
import { renderGuesses } from "../../../src/cli/render/toml.js";
import { Lookup } from "../../../src/inventory/lookup.js";
import { isLost } from "../../../src/inventory/lost.js";
import { listing } from "../../support/listing.js";
import { runs } from "../../support/runs.js";

function guess(old, now) {
  const lookup = new Lookup(now.entries);
  const lost = new Lookup(old.entries).entries().filter((entry) => isLost(entry, lookup));
  return { lost, guesses: guessMoves(old.entries, now.entries, lost) };
}

/** The rules guessed, once it is checked that pasting them restores what they say, no more, and leaves nothing to guess. */
function rules(oldItems: string[], nowItems: string[]) {
  const [old, now] = [listing(oldItems), listing(nowItems)];
  const { lost, guesses } = guess(old, now);
  const aliases = { ...(parse(renderGuesses(guesses)).aliases as object) };
  const { inventory, warnings } = planAliases(now, { aliases });
  expect(warnings).toEqual([]);
  const aliased = new Lookup(inventory.entries);
  const links = guesses.flatMap(({ mends }) => mends);
  expect(new Set(lost.filter((entry) => !isLost(entry, aliased)))).toEqual(new Set(links.map(({ lost }) => lost)));
  for (const { lost, target } of links) {
    expect((aliased.get(lost.type, lost.name) ?? aliased.get(target.type, lost.name)).uri).toBe(target.uri);
  }
  expect(guess(old, inventory).guesses).toEqual([]);
  return aliases;
}

describe("Python names", () => {
  test("a renamed module is one rule, with or without an entry of its own", () => {
    const contents = (module: string) => [`class ${module}.Box: open shut`, `function ${module}.pack`];
    const expected = { "kit.old": "kit.new" };
    expect(rules(contents("kit.old"), contents("kit.new"))).toEqual(expected);
    expect(rules(["module kit.old", ...contents("kit.old")], ["module kit.new", ...contents("kit.new")])).toEqual(
      expected,
    );
  });

  test("a renamed package is one rule, though its modules all define the same names", () => {
    const contents = (root: string) =>
      Array.from({ length: 20 }, (_, at) => [`module ${root}.m${at}`, `function ${root}.m${at}.main`]).flat();
    expect(rules(["module kit", ...contents("kit")], ["module gear", ...contents("gear")])).toEqual({ kit: "gear" });
  });

  test("a module that was split up has a rule for each name, and none of its own", () => {
    const old = ["module kit.util", ...["a", "b", "c", "d"].map((name) => `function kit.util.${name}`)];
    const now = ["module kit.x", "function kit.x.a", "function kit.x.b", "function kit.y.c", "function kit.y.d"];
    expect(rules(old, now)).toEqual({
      "kit.util.a": "kit.x.a",
      "kit.util.b": "kit.x.b",
      "kit.util.c": "kit.y.c",
      "kit.util.d": "kit.y.d",
    });
  });

  test("a module's rule never takes along what the target had already, or took from elsewhere", () => {
    const old = ["function kit.a.f", "function kit.a.g", "function kit.b.read_all"];
    const now = ["function kit.c.f", "function kit.c.g", "function kit.c.read_all"];
    expect(Object.keys(rules(old, now))).toEqual(["kit.a.f", "kit.a.g", "kit.b.read_all"]);
    expect(Object.keys(rules([...old.slice(0, 2), now[2]], now))).toEqual(["kit.a.f", "kit.a.g"]);
  });

  test("a class renamed with the same members is one rule", () => {
    expect(rules(["class kit.Tee: fold iron wear"], ["class kit.Shirt: fold iron wear wash"])).toEqual({
      "kit.Tee": "kit.Shirt",
    });
  });

  test("a member that changed its type as well gets its old type back", () => {
    const now = ["class kit.b.BigBox: open", "property kit.b.BigBox.size"];
    expect(rules(["class kit.a.BigBox: open size"], now)).toMatchObject({
      "py:method kit.a.BigBox.size": "py:property kit.b.BigBox.size",
    });
  });

  test("parameters follow their function", () => {
    const contents = (name: string) => [`function ${name}`, `parameter ${name}.params.x`];
    expect(
      rules([...contents("kit.a.read_all"), "module kit.a"], [...contents("kit.read_all"), "module kit.a"]),
    ).toEqual({ "kit.a.read_all": "kit.read_all" });
  });

  test("a name is found in another spelling, but not as a private name", () => {
    expect(rules(["class kit.T: isAlive run"], ["class kit.T: is_alive _run"])).toEqual({
      "kit.T.isAlive": "kit.T.is_alive",
    });
  });

  test("a guess points at the original, and not at its alias", () => {
    const now = ["class kit._impl.BigBox = kit.BigBox", "class kit.BigBox"];
    expect(rules(["class kit.old.BigBox", "module kit"], [...now, "module kit"])).toEqual({
      "kit.old.BigBox": "kit.BigBox",
    });
  });

  test("an old alias follows its original, and members follow an alias of their class", () => {
    expect(rules(["class kit.T: go", "class kit.core.T = kit.T: go"], ["class kit.T: go"])).toEqual({
      "kit.core.T": "kit.T",
    });
    expect(rules(["class kit.A: go"], ["class kit.B: go", "class kit.A = kit.B"])).toEqual({ "kit.A": "kit.B" });
  });

  test.each([
    [
      "a removed class's member",
      ["class kit.Panel: head tail", "class kit.Frame: tail"],
      ["class kit.Frame: head tail"],
    ],
    ["a class that was there before", ["class kit.Panel: a b c", "class kit.Frame: a b c"], ["class kit.Frame: a b c"]],
    [
      "a new class with the common interface",
      ["class kit.A: fit score run", "class kit.K: fit score run"],
      ["class kit.B: fit score run", "class kit.K: fit score run"],
    ],
    ["two equally good places", ["function kit.a.read_all"], ["function kit.b.read_all", "function kit.c.read_all"]],
    ["two equally good renamings", ["class kit.A: x y z"], ["class kit.B: x y z", "class kit.C: x y z"]],
    ["a common word on its own", ["function kit.a.load"], ["function kit.b.load"]],
    ["a namesake with other members", ["class kit.a.BigBox: p q"], ["class kit.b.BigBox: x y"]],
    ["a namesake of another kind", ["function kit.a.read_all"], ["class kit.b.read_all"]],
    ["a function and a method", ["function kit.read_all"], ["class kit.File: read_all"]],
    [
      "one backend in place of another",
      ["a.get", "a.put", "k.get", "k.put"].map((name) => `function kit.${name}`),
      ["b.get", "b.put", "k.get", "k.put"].map((name) => `function kit.${name}`),
    ],
  ])("%s is no guess", (_, old, now) => {
    expect(rules(old, now)).toEqual({});
  });
});

describe("labels and pages", () => {
  test.each([
    ["title", "setup std:label -1 a.html#$ Getting it", "install std:label -1 b.html#$ Getting it"],
    ["URL", "setup std:label -1 a.html#s One", "install std:label -1 a.html#s Two"],
    ["anchor", "set_up std:label -1 a.html#set-up One", "set-up std:label -1 b.html#set-up Two"],
    ["title", "usage std:doc -1 usage.html Using it", "guide/use std:doc -1 guide/use.html Using it"],
  ])("one with the same %s is guessed", (_, old, now) => {
    const selector = (line: string) => line.split(" ", 2).reverse().join(" ");
    expect(rules([old], [now])).toEqual({ [selector(old)]: selector(now) });
  });

  test("a page is followed to where its contents are", () => {
    const page = (name: string) => [`${name} std:doc -1 ${name}.html ${name}!`, `kit.f py:function 1 ${name}.html#$ -`];
    expect(rules(page("api"), page("reference"))).toEqual({ "std:doc api": "std:doc reference" });
  });

  test.each([
    [
      "a title that two have",
      ["a std:label -1 a.html#$ Notes"],
      ["b std:label -1 b.html#$ Notes", "c std:label -1 c.html#$ Notes"],
    ],
    ["a numbered anchor", ["a std:label -1 a.html#id1 One"], ["b std:label -1 a.html#id1 Two"]],
    [
      "an anchor on an unrelated page",
      ["usage std:label -1 a.html#usage One"],
      ["b:usage std:label -1 b.html#usage Two"],
    ],
    ["having no title", ["a std:doc -1 a.html <no title>"], ["b std:doc -1 b.html <no title>"]],
  ])("%s is no guess", (_, old, now) => {
    expect(rules(old, now)).toEqual({});
  });
});

test("any two releases give rules that restore what they say, whatever the order of their entries", () => {
  const item = fc
    .tuple(
      fc.constantFrom("kit", "kit.a", "kit.b", "kit.a.c", "gear.a"),
      fc.constantFrom(
        "class $.BigBox: p q r",
        "class $.Tin: p q r",
        "class $.Tin: x",
        "function $.read_all",
        "function $.readAll",
        "data $.f",
        "function $.g",
        "module $",
      ),
    )
    .map(([module, item]) => item.replace("$", module));
  const release = fc.uniqueArray(item, { maxLength: 9, selector: (item) => item.split(":")[0] });
  fc.assert(
    fc.property(release, release, (old, now) => {
      expect(rules(old.toReversed(), now.toReversed())).toEqual(rules(old, now));
    }),
    { numRuns: runs(200) },
  );
});

test("names and reasons stay text in TOML", () => {
  const text = 'a "b" \\ \n[x]\r\x1b[31m\x7f\u2028';
  const toml = renderGuesses([{ from: text, to: text, reason: text, mends: [] }]);
  expect(parse(toml)).toEqual({ aliases: { [text]: text } });
  expect(toml).toMatch(/^(?:[ -~]+\n){3}$/);
});

test("crowds of namesakes take no quadratic time", () => {
  const crowd = (root: string) =>
    listing(
      Array.from({ length: 10_000 }, (_, at) => [
        `class ${root}.m${at}.Command: run`,
        `${root}${at} std:label -1 ${root}.html#$ Same`,
      ]).flat(),
    );
  expect(guess(crowd("old"), crowd("new")).guesses.map(({ from, to }) => [from, to])).toEqual([["old", "new"]]);
}, 60_000);
