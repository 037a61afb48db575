import { expect, test } from "vitest";
import { aliasRun } from "../../support/alias.js";

const FILES = { "pack/__init__.py": "from .printer import Printer", "pack/printer.py": "class Printer: ..." };
const label = (name: string) => `${name} std:label -1 guide.html#printing Printing`;

test("a label that differs only in case does not block a class", async () => {
  const { links, messages } = await aliasRun(FILES, ["class pack.printer.Printer", label("pack.printer")]);
  expect([links, messages]).toEqual([["pack.Printer -> pack.printer.Printer"], []]);
});

test("a label of the very same name keeps its :any: references", async () => {
  const { links, messages } = await aliasRun(FILES, ["class pack.printer.Printer", label("pack.Printer")]);
  expect([links, messages]).toEqual([[], [expect.stringContaining("away from std:label pack.Printer")]]);
});
