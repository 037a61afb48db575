import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { FORMATS } from "../../../src/inventory/model.js";
import { packed } from "../../support/bytes.js";
import { objinv, ROOT } from "../../support/cli.js";
import { header, inv, tree } from "../../support/files.js";

const LINE = "kit.A py:class 1 api.html#$ -";
const TEXT = `${header()}${LINE}\n`;
const MANY = Array.from({ length: 50_000 }, (_, at) => `kit.f${at} py:function 1 api.html#$ -`);
const BUILT = join(ROOT, "inventories/wardrobe-2.0/objects.inv");

const convert = (input: Uint8Array, format: string) => objinv(["convert", "-", "--to", format], { input });

test.each(FORMATS)("a file that Sphinx wrote comes back from %s with the same bytes", async (format) => {
  const there = await objinv(["convert", BUILT, "--to", format]);
  const back = await convert(there.bytes, "inv");
  expect([there.stderr, back.stderr]).toEqual(["", ""]);
  expect(back.bytes).toEqual(readFileSync(BUILT));
});

test("a build folder stands for its objects.inv", async () => {
  const result = await objinv(["convert", tree({ "objects.inv": inv([LINE]) }), "--to", "text"]);
  expect(result).toMatchObject({ status: 0, stdout: TEXT, stderr: "" });
});

test("-o writes the file, which may be the one that was read, and prints nothing", async () => {
  const cwd = tree({ "objects.inv": inv([LINE]) });
  const result = await objinv(["convert", "objects.inv", "--to", "text", "-o", "objects.inv"], { cwd });
  expect(result).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(join(cwd, "objects.inv"), "utf8")).toBe(TEXT);
});

test("output far larger than a pipe's buffer arrives whole", async () => {
  const { stdout } = await convert(inv(MANY), "text");
  expect(stdout === `${header()}${MANY.join("\n")}\n`).toBe(true);
});

test("it warns of the lines that sphobjinv's JSON cannot hold", async () => {
  const { status, stdout, stderr } = await convert(inv([LINE, "runs on"]), "sphobjinv-json");
  expect([status, JSON.parse(stdout).count]).toEqual([0, 1]);
  expect(stderr).toContain("warning: standard input: left out 1 line with no entry");
});

test("bytes that are not UTF-8 stay in text and are replaced in JSON, each with a warning", async () => {
  const body = Buffer.from("caf\xe9 std:term -1 g.html -\n", "latin1");
  const [text, json] = await Promise.all([convert(packed(body), "text"), convert(packed(body), "json")]);
  expect(text.bytes).toEqual(Buffer.concat([Buffer.from(header()), body]));
  expect(text.stderr).toContain("not UTF-8, and Sphinx refuses such a file");
  expect(JSON.parse(json.stdout).entries[0].name).toBe("caf\ufffd");
  expect(json.stderr).toContain("not UTF-8, and JSON has U+FFFD");
});

describe("bad input is exit 2, with one line that names the file and the cause, and nothing is written", () => {
  // Level 0 leaves the body's line ends in the zlib data, where a conversion is sure to meet them.
  const edited = (file: Buffer, from: string, to: string) =>
    Buffer.from(file.toString("latin1").replaceAll(from, to), "latin1");
  const lineEnds = /line-end conversion.*`\*\.inv binary`/;

  test.each([
    ["LF turned to CRLF", edited(packed(`${LINE}\n`, header(), 0), "\n", "\r\n"), lineEnds],
    ["LF turned to CRLF, at level 9", edited(packed(MANY.join("\n"), header(), 9), "\n", "\r\n"), lineEnds],
    ["CRLF turned to LF", edited(packed(`${LINE}\r\n`.repeat(5000), header(), 0), "\r\n", "\n"), lineEnds],
    ["compressed data saved as text", Buffer.from(readFileSync(BUILT, "utf8")), /damaged.*saving it as text/],
    ["a truncated file", readFileSync(BUILT).subarray(0, 400), /truncated/],
    ["truncated gzip", gzipSync(TEXT).subarray(0, 40), /truncated/],
    ["truncated JSON", '{"project": "kit", "entr', /truncated JSON/],
    ["zero bytes", "", /zero bytes/],
    ["an HTML page", "<!DOCTYPE html>\n<title>Not found</title>", /an HTML page/],
    ["a Git LFS pointer", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", /git lfs pull/],
    ["a later version", TEXT.replace("version 2", "version 3"), /version "3" is unknown/],
    ["some other file", "print('hello')\n", /not an inventory/],
  ])("%s", async (_, content, cause) => {
    const cwd = tree({ "bad.inv": content });
    const { status, stdout, stderr } = await objinv(["convert", "bad.inv", "--to", "json", "-o", "out.json"], { cwd });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(/^error: bad\.inv: [^\n]+\n$/);
    expect(stderr).toMatch(cause);
    expect(readdirSync(cwd)).toEqual(["bad.inv"]);
  });
});

test.each([
  ["a missing file", ["gone.inv", "--to", "text"], "gone.inv: cannot read: no such file or folder"],
  ["the docs' source folder", ["docs", "--to", "text"], `did you mean ${join("docs/_build/html")}?`],
  ["an empty name", ["", "--to", "text"], "the inventory's name is empty"],
  ["a host with no scheme", ["localhost:8000", "--to", "text"], "a URL must start with https://"],
  ["an empty -o", ["docs/_build/html", "--to", "text", "-o", ""], "the name after -o is empty"],
  ["no inventory", ["--to", "text"], "objinv convert --help"],
  ["no --to", ["docs/_build/html"], "--to"],
  ["an unknown form", ["docs/_build/html", "--to", "yaml"], "inv, text, json, sphobjinv-json"],
])("%s is exit 2, and the message says what to change", async (_, args, message) => {
  const result = await objinv(["convert", ...args], { cwd: tree({ "docs/_build/html/objects.inv": inv([LINE]) }) });
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([
  ["inv", "objects.inv"],
  ["text", "objects.txt"],
  ["json", "objects.json"],
])("-o takes a folder, in which --to %s writes %s", async (format, name) => {
  const cwd = tree({ "kit.inv": inv([LINE]) });
  expect((await objinv(["convert", "kit.inv", "--to", format, "-o", "new/"], { cwd })).status).toBe(0);
  expect((await objinv(["info", `new/${name}`], { cwd })).status).toBe(0);
});
