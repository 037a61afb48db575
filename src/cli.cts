#!/usr/bin/env node
// The `objinv` command. Starting Node's ESM loader and compiling the bundle would each take longer than `info` does,
// so this one file is CommonJS, and hands V8 the bytecode that scripts/bytecode.mjs left for this version of Node, if any.
import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");

/** These run most of the bundle. For the other commands, reading all of its bytecode would cost more than it saves. */
const LONG_COMMANDS = ["alias", "diff", "redirect", "sphinx"];

const filename = path.join(__dirname, "cli", "main.js");

function bytecodeFile(extent: "whole" | "start-up"): string {
  return path.join(__dirname, "cli", `${extent}-${process.version}-${process.platform}-${process.arch}.bytecode`);
}

const saved = bytecodeFile(LONG_COMMANDS.includes(process.argv[2] ?? "") ? "whole" : "start-up");
const script = new vm.Script(`(function (require, __filename, __dirname) {${fs.readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: fs.existsSync(saved) ? fs.readFileSync(saved) : undefined,
});
script.runInThisContext()(require, filename, path.dirname(filename));

/** For scripts/bytecode.mjs. */
export = { script, bytecodeFile };
