import { expect, test } from "vitest";
import { aliasRun } from "../../support/alias.js";

const AS_MKDOCSTRINGS = ["class pack.core.Jar", "function pack.core.Jar.seal", "function pack.core.fill"];

test("a method that is listed as a function becomes a method too, with no source", async () => {
  expect((await aliasRun({}, AS_MKDOCSTRINGS)).typed).toEqual(["py:method pack.core.Jar.seal -> pack.core.Jar.seal"]);
});

test("it is a method under each alias of its class", async () => {
  const files = { "pack/__init__.py": "from .core import Jar", "pack/core.py": "class Jar:\n  def seal(self): ..." };
  expect((await aliasRun(files, AS_MKDOCSTRINGS)).typed).toEqual([
    "py:class pack.Jar -> pack.core.Jar",
    "py:function pack.Jar.seal -> pack.core.Jar.seal",
    "py:method pack.Jar.seal -> pack.core.Jar.seal",
    "py:method pack.core.Jar.seal -> pack.core.Jar.seal",
  ]);
});

test("a function of a module that shares its name with a class stays a function", async () => {
  expect((await aliasRun({}, [...AS_MKDOCSTRINGS, "module pack.core.Jar"])).typed).toEqual([]);
});
