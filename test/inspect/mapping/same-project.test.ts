import { expect, test } from "vitest";
import { differsFromEntry } from "../../../src/inspect/mapping/same-project.js";
import { decodeInventory } from "../../../src/inventory/decode.js";
import { inv } from "../../support/files.js";

test.each([
  ["cp", "https://docs.example/", "ClayPot", "claypot", false],
  ["pot", "https://docs.example/", "Clay Works", "pot", false],
  ["dep", "https://clay-pot.example/en/latest/", "ClayPot", "other", false],
  ["dep", "https://studio.example/projects/glaze/en/1.2/", "Glaze", "glaze", false],
  ["glaze", "https://studio.example/projects/glaze/en/1.2/", "Studio", "studio", true],
  ["glaze", "https://docs.example/en/latest/", "Kiln docs", "kiln", true],
])("the entry %s at %s, and the project %s with the package %s, differ: %s", (key, url, project, root, differ) => {
  const inventory = decodeInventory(inv([`${root}.Box py:class 1 a.html -`], project));
  expect(differsFromEntry(key, new URL(url), inventory) !== undefined).toBe(differ);
});
