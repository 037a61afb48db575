// The judge behind `npm run accuracy`, on small inventories whose faults are known.
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { inv, tree } from "../support/files.js";
import { python } from "../support/python.js";

const SOURCE = {
  "kit/__init__.py": `
    from typing import TYPE_CHECKING
    from .array import array
    from .core import Bag, Box, Crate
    if TYPE_CHECKING:
        from .core import Box as Hint
    LIMIT = 3
  `,
  "kit/array.py": "class array: ...\ndef every(): ...\n",
  "kit/core.py": `
    import enum
    from .array import every
    class Box:
        def open(self): ...
        def params(self): ...
    class Crate(Box):
        def open(self): ...
    class Bag: ...
    class Size(enum.Enum):
        BIG = 1
        big = 1
        SMALL = 2
  `,
};

const BUILT = [
  "kit.core.Box py:class 1 #box -",
  "kit.core.Box.open py:method 1 #open -",
  "kit.core.Box.params py:method 1 #params -",
  "kit.core.Box.params.size py:parameter 1 #size -",
  "kit.core.every py:function 1 #every -",
  "kit.core.Size.BIG py:attribute 1 #big -",
  "kit.LIMIT py:data 1 #limit -",
];

async function judge(aliased: string[]) {
  const cwd = tree({ ...SOURCE, "built.inv": inv(BUILT), "aliased.inv": inv(aliased) });
  const args = ["-m", "accuracy.judge", "kit", "built.inv", "aliased.inv"];
  const { stdout, stderr } = await python(args, { cwd, env: { PYTHONPATH: join(ROOT, "scripts") } });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("each kind of false alias is a fault", async () => {
  const { faults } = await judge([
    ...BUILT.filter((line) => !line.includes("every")),
    "kit.Bag py:class -1 #box -",
    "kit.Crate.open py:method -1 #open -",
    "kit.core.Size.SMALL py:attribute -1 #big -",
    "kit.Hint py:class -1 #box -",
    "os.Box py:class -1 #box -",
    "kit.LIMIT py:class -1 #limit -",
    "kit.core.Box py:exception -1 #open -",
    "kit.Box py:class -1 #nowhere -",
  ]);
  expect(faults).toEqual({
    wrong: ["kit.Bag", "kit.Crate.open", "kit.core.Size.SMALL"],
    phantom: ["kit.Hint"],
    foreign: ["os.Box"],
    "not-a-type": ["kit.LIMIT"],
    shadowing: ["kit.core.Box"],
    dangling: ["kit.Box"],
    lost: ["kit.core.every"],
  });
});

test("true aliases pass, even a parameter beside a method `params`, and a name in a module that a class hides", async () => {
  const { faults, unproven } = await judge([
    ...BUILT,
    "kit.Box py:class -1 #box -",
    "kit.Box.params.size py:parameter -1 #size -",
    "kit.array.every py:function -1 #every -",
    "kit.core.Size.big py:attribute -1 #big -",
  ]);
  expect({ faults, unproven }).toEqual({ faults: {}, unproven: {} });
});

test("a name that reaches a documented object, and has no alias, is a miss", async () => {
  const { wanted, misses } = await judge([...BUILT, "kit.Box py:class -1 #box -", "kit.Box.open py:method -1 #open -"]);
  expect(wanted).toEqual({ "defined-function": 1, exported: 1, member: 2 });
  expect(misses).toEqual({ "defined-function": ["kit.array.every"], member: ["kit.Box.params"] });
});
