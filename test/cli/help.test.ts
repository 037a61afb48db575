import { expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { inv, tree } from "../support/files.js";

const helpOf = async (...command: string[]) => (await objinv([...command, "--help"])).stdout;

/** Each command, with those of the two flags that do something in it. */
const OFFERED = {
  alias: ["--allow-stale"],
  redirect: ["--allow-stale"],
  snapshot: ["--allow-stale"],
  diff: ["--allow-stale"],
  accept: ["--allow-stale"],
  mapping: ["--allow-stale"],
  fetch: ["--base-url", "--allow-stale"],
  search: ["--base-url"],
  resolve: ["--base-url"],
  info: ["--base-url"],
  list: ["--base-url"],
  check: [],
  convert: [],
};

test("the commands are listed by job", async () => {
  const groups = [...(await helpOf()).matchAll(/^(.*):\n((?: {2}(?!objinv)\w.*\n(?: {3}.*\n)*)+)/gm)];
  expect(groups.map(([, heading, lines]) => [heading, lines.match(/(?<=^ {2})\w+/gm).join(" ")])).toEqual([
    ["Keep links into your docs working", "alias redirect snapshot diff accept"],
    ["Link to other projects", "mapping fetch search resolve"],
    ["Look into an inventory", "info list check convert"],
    ["Get help", "help"],
  ]);
  expect(groups.flatMap(([, , lines]) => lines.match(/(?<=^ {2})\w+/gm))).toEqual([...Object.keys(OFFERED), "help"]);
});

test("the list of commands fits in 80 columns", async () => {
  expect((await helpOf()).split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test.each(Object.entries(OFFERED))("the help of %s has an example, and offers %j", async (command, flags) => {
  const help = await helpOf(command);
  expect(help).toMatch(new RegExp(`\nExamples?:\n +objinv ${command} `));
  expect(help.match(/--base-url|--allow-stale/g) ?? []).toEqual(flags);
});

test("a flag that the help leaves out is still accepted", async () => {
  const args = ["convert", tree({ "objects.inv": inv(["kit.f py:function 1 api.html#$ -"]) }), "--to", "text"];
  const { stdout } = await objinv(args);
  const flagged = await objinv([...args, "--base-url", "https://kit.example/", "--allow-stale"]);
  expect(flagged).toMatchObject({ status: 0, stdout, stderr: "" });
});
