// Saves the command's bytecode for the Node that runs this script, so that V8 need not compile the bundle at each start.
// It runs the command twice, and keeps what V8 has compiled by the end: for `info` alone, and then all there is.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { encodeInventory } from "../dist/lib/codec.js";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const entries = [{ name: "a", type: "py:class", priority: 1, uri: "", title: "a" }];

// V8 refuses bytecode that was saved under other flags than its own, so --no-lazy must be undone first.
const program = (extent, command) => `
  const v8 = require("node:v8");
  process.argv = ["", "", ...${JSON.stringify(command)}];
  v8.setFlagsFromString("${extent === "whole" ? "--no-lazy" : "--lazy"}");
  const { script, bytecodeFile } = require(${JSON.stringify(CLI)});
  v8.setFlagsFromString("--lazy");
  process.on("exit", () => require("node:fs").writeFileSync(bytecodeFile("${extent}"), script.createCachedData()));`;

for (const [extent, command] of [
  ["start-up", ["info", "-"]],
  ["whole", ["alias", "--help"]],
]) {
  const input = extent === "start-up" ? encodeInventory({ project: "", version: "", entries }) : undefined;
  execFileSync(process.execPath, ["--input-type=commonjs", "-e", program(extent, command)], { input });
}
