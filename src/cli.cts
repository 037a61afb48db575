#!/usr/bin/env node
// The `objinv` command. Starting Node's ESM loader and compiling the bundle would each take longer than `info` does,
// so this one file is CommonJS, and hands V8 the bytecode that the build left for this version of Node, if there is any.
import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");

const filename = path.join(__dirname, "cli", "main.js");
const cacheFile = path.join(__dirname, "cli", `main-${process.version}-${process.arch}.bytecode`);
const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
const script = new vm.Script(`(function (require, __filename) {${fs.readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData,
});
script.runInThisContext()(require, filename);

/** For the build, which runs the command once and then saves what V8 has compiled. */
export = (): void => fs.writeFileSync(cacheFile, script.createCachedData());
