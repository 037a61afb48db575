// Node's compile cache, on the Node that pip installs with the wheel.
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inv, tree } from "../support/files.js";
import type { Installed } from "./site.js";

export function describeCompileCache(installed: () => Installed) {
  async function info(env: Record<string, string | undefined>, flags: string[] = [], cwd = tree()) {
    const unset = { NODE_COMPILE_CACHE: undefined, NODE_DISABLE_COMPILE_CACHE: undefined };
    const options = { cwd, env: { ...unset, ...env }, input: inv(["kit.Box py:class 1 api.html#$ -"]) };
    const { status, stderr } = await installed().start("objinv", ["info", "-", ...flags], options);
    expect(status, stderr).toBe(0);
    return stderr;
  }

  describe("Node's compile cache", () => {
    test("is kept in objinv's cache folder, and serves the second run", async () => {
      const env = { OBJINV_CACHE_DIR: tree(), NODE_DEBUG_NATIVE: "COMPILE_CACHE" };
      const accepted = /cache for \S*main\.js was accepted/;
      expect(await info(env)).not.toMatch(accepted);
      expect(await info(env)).toMatch(accepted);
      expect(readdirSync(env.OBJINV_CACHE_DIR)).toEqual(["compiled"]);
    });

    test("goes where NODE_COMPILE_CACHE says", async () => {
      const env = { OBJINV_CACHE_DIR: tree(), NODE_COMPILE_CACHE: tree() };
      await info(env);
      expect(readdirSync(env.OBJINV_CACHE_DIR)).toEqual([]);
      expect(readdirSync(env.NODE_COMPILE_CACHE)).toHaveLength(1);
    });

    test("is not written with NODE_DISABLE_COMPILE_CACHE, with --no-cache, or under a relative path", async () => {
      const folder = tree();
      await info({ OBJINV_CACHE_DIR: folder, NODE_DISABLE_COMPILE_CACHE: "1" });
      await info({ OBJINV_CACHE_DIR: folder }, ["--no-cache"]);
      await info({ OBJINV_CACHE_DIR: "cache" }, [], folder);
      expect(readdirSync(folder)).toEqual([]);
    });

    test.skipIf(process.platform === "win32")("is not kept in a folder that others can write to", async () => {
      const folder = tree({ "compiled/theirs": "" });
      chmodSync(join(folder, "compiled"), 0o777);
      await info({ OBJINV_CACHE_DIR: folder });
      expect(readdirSync(join(folder, "compiled"))).toEqual(["theirs"]);
    });

    test("is done without, in silence, when its folder cannot be made", async () => {
      expect(await info({ OBJINV_CACHE_DIR: join(tree({ file: "" }), "file") })).toBe("");
    });
  });
}
