#!/usr/bin/env node
// The `objinv` command, built as dist/cli.js. The rest of the command is a file of its own, dist/cli/main.js,
// because Node's compile cache serves only the files that are loaded after it is turned on.
import { needsRestart, restart } from "../io/address-space.js";
import { enableCompileCache } from "../io/compile-cache.js";

if (needsRestart()) restart();
else {
  if (!process.argv.includes("--no-cache")) enableCompileCache();
  require("./cli/main.js");
}
