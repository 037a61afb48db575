import { expect, test } from "vitest";
import { aliasRun } from "../../support/alias.js";

const A = "from .impl import A\n";

test.each([
  ["a lazy import", "lazy from .impl import A"],
  ["a lazy import after a semicolon", "lazy = 1; lazy from .impl import A"],
  ["a lazy import after a colon", "if True: lazy from .impl import A"],
  ["the word lazy in a string", `${A}__all__ = ["A"] if len("; lazy import x") == 15 else []`],
  ["unpacking in a list comprehension", `${A}__all__ = [*names for names in (["A"], []) if names]`],
  ["unpacking in a generator", `${A}__all__ = list(  # (*\n  *[*n for n in [one]] for one in [["A"]]\n)`],
  ["unpacking in a dict comprehension", `${A}__all__ = list({**table for table in [{"A": "for, }"}]})`],
  ["a display that unpacks a comprehension", `${A}__all__ = [*[n for n in ["A"]], *()]`],
  ["a type parameter's default", `${A}class Box[T = int, *Ts = *tuple[int]]: ...`],
  ["several exceptions with no brackets", `try:\n  ${A}except ValueError, TypeError:\n  pass`],
  ["a template string", `${A}x = t"a {1!r:>{2}}"`],
])("%s is read with no warning", async (_, source) => {
  const files = { "pack/__init__.py": source, "pack/impl.py": "class A: ..." };
  const { links, messages } = await aliasRun(files, ["class pack.impl.A"]);
  expect([links, messages]).toEqual([["pack.A -> pack.impl.A"], []]);
});
