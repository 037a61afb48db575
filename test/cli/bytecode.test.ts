import { expect, test } from "vitest";
import { CLI, run } from "../support/cli.js";

test.each(["info", "alias"])("V8 accepts the bytecode that the build saved for %s", async (command) => {
  const script = `
    process.argv = ["", "", "${command}", "--help"];
    console.error(require(${JSON.stringify(CLI)}).script.cachedDataRejected);`;
  expect((await run(process.execPath, ["--input-type=commonjs", "-e", script])).stderr).toBe("false\n");
});
