import { truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { encodeInventory } from "../../src/inventory/encode.js";
import { LIMITS } from "../../src/limits.js";
import { packed } from "../support/bytes.js";
import { objinv } from "../support/cli.js";
import { header, inv, tree } from "../support/files.js";

const BYTES = LIMITS.inventoryBytes.most;
const LINES = LIMITS.inventoryLines.most;
const TOO_LARGE = "past the limit of 128 MiB for an inventory, packed or unpacked";
const TOO_LONG = "past the limit of 2,000,000 lines in an inventory";

describe("long lines", () => {
  // At this length a quadratic reader needs minutes and a linear one milliseconds, so a busy machine cannot matter.
  const LENGTH = 500_000;
  const spaces = " ".repeat(LENGTH);

  test.each([
    ["spaces alone", spaces, 0],
    ["spaces between two words", `a${spaces}b`, 0],
    ["spaces after the priority", `a py:class 1${spaces}`, 0],
    ["spaces in every gap", `a${spaces}py:class${spaces}1 a.html${spaces}A${spaces}`, 1],
    ["spaces in a title", `a py:class 1 a.html A${spaces}B`, 1],
    ["words", "a ".repeat(LENGTH), 0],
    ["colons", `a ${":".repeat(LENGTH)} b`, 0],
    ["digits", `a py:class ${"1".repeat(LENGTH)}x`, 0],
  ])("a line of %s takes linear time", (_, line, entries) => {
    const file = inv([line]);
    const start = performance.now();
    const inventory = decodeInventory(encodeInventory(decodeInventory(file), "json"));
    expect(performance.now() - start).toBeLessThan(5000);
    expect(inventory.entries).toHaveLength(entries);
  });
});

describe("size", () => {
  test("a small file that unpacks past the limit is refused, as zlib or as gzip", () => {
    const huge = Buffer.alloc(BYTES + 1, "a");
    expect(() => decodeInventory(packed(huge, header(), 1))).toThrow(TOO_LARGE);
    expect(() => decodeInventory(gzipSync(huge, { level: 1 }))).toThrow(TOO_LARGE);
  });

  test("a file past the limit is refused by name", async () => {
    const cwd = tree({ "huge.inv": inv([]) });
    truncateSync(join(cwd, "huge.inv"), BYTES + 1);
    const result = await objinv(["convert", "huge.inv", "--to", "text"], { cwd });
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: `error: huge.inv: ${TOO_LARGE}\n` });
  });

  test("standard input past the limit is refused", async () => {
    const result = await objinv(["convert", "-", "--to", "text"], { input: Buffer.alloc(BYTES + 1) });
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: `error: standard input: ${TOO_LARGE}\n` });
  });
});

describe("lines", () => {
  const version1 = "# Sphinx inventory version 1\n# Project: kit\n# Version: 1.0\n";

  test.each([
    ["version 2", (lines: number) => packed(`${"\n".repeat(lines - 1)}kit py:module 0 a.html -\n`)],
    ["version 1", (lines: number) => `${version1}${"\n".repeat(lines - 1)}kit mod a.html\n`],
  ])("%s is read up to the limit, and refused one line past it", (_, fileOf) => {
    expect(decodeInventory(fileOf(LINES)).entries).toHaveLength(1);
    expect(() => decodeInventory(fileOf(LINES + 1))).toThrow(TOO_LONG);
  });

  test("JSON with too many entries is refused", () => {
    const json = JSON.stringify({ project: "kit", version: "1.0", entries: Array(LINES + 1).fill(0) });
    expect(() => decodeInventory(json)).toThrow(TOO_LONG);
  });
});
