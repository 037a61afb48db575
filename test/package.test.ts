import { chmodSync, cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { ensureVenv, HATCHLING, venvProgram } from "../scripts/venv.mjs";
import { ROOT, run } from "./support/cli.js";
import { inv, tree } from "./support/files.js";

const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

const CONSUMER = {
  "package.json": JSON.stringify({ private: true, type: "module" }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, module: "nodenext", target: "es2023", types: [] },
    files: ["main.ts"],
  }),
  "main.ts": `
    import { type Entry, loadInventory } from "objinv";
    import { decodeInventory, encodeInventory } from "objinv/codec";

    const { inventory } = await loadInventory("objects.inv");
    const entries: readonly Entry[] = decodeInventory(encodeInventory(inventory, "json")).entries;
    console.log(entries.map((entry) => entry.name).join());

    // @ts-expect-error: this line would pass if the package had no types
    export const wrong = () => encodeInventory(inventory, "yaml");
  `,
  "objects.inv": inv(["kit.core.Box py:class 1 api.html#$ -"]),
  "kit/__init__.py": "from kit.core import Box\n",
  "kit/core.py": "class Box: ...\n",
};

// A git hook exports GIT_DIR and the like, which would point these commands at the real repository.
const env = Object.fromEntries(
  Object.keys(process.env).flatMap((key) => (/^GIT_/.test(key) ? [[key, undefined]] : [])),
);

async function succeed(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = await run(program, args, { cwd, env });
  expect(status, `${program} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The project as a clone would have it, with uncommitted changes. Packing builds dist/ anew, so it must be a copy. */
async function cleanCopy() {
  const copy = tree();
  // A repository of its own reads .gitignore even where the project was unpacked from an archive.
  await succeed(copy, "git", "init", "--quiet");
  const listing = ["ls-files", "-z", "--others", "--exclude-standard"];
  const files = await succeed(ROOT, "git", `--git-dir=${join(copy, ".git")}`, `--work-tree=${ROOT}`, ...listing);
  for (const file of files.split("\0").filter(Boolean)) cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

async function copyWithModules() {
  const copy = await cleanCopy();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
  return copy;
}

async function tarball() {
  const copy = await copyWithModules();
  await succeed(copy, "npm", "pack");
  return join(copy, `${manifest.name}-${manifest.version}.tgz`);
}

async function gitUrl() {
  const copy = await cleanCopy();
  const settings = ["user.name=objinv", "user.email=objinv@example.invalid", "commit.gpgsign=false"];
  await succeed(copy, "git", "add", "--all");
  await succeed(copy, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--message=Snapshot");
  return `git+${pathToFileURL(copy)}`;
}

describe.each([
  ["npm pack", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (_, makeSpecifier) => {
  let project: string;

  beforeAll(async () => {
    project = tree(CONSUMER);
    const flags = ["--allow-git=root", "--prefer-offline", "--no-audit", "--no-fund"];
    await succeed(project, "npm", "install", ...flags, await makeSpecifier());
  });

  test("the command runs alias --source", async () => {
    const objinv = (...args: string[]) => succeed(project, join(project, "node_modules/.bin/objinv"), ...args);
    await objinv("alias", "objects.inv", "--source", "kit", "-o", "aliased.inv");
    expect(await objinv("convert", "aliased.inv", "--to", "text")).toContain(
      "kit.Box py:class -1 api.html#kit.core.Box -",
    );
  });

  test("the library type-checks, with no types of Node's, and runs", async () => {
    await succeed(project, process.execPath, TSC);
    expect(await succeed(project, process.execPath, "main.js")).toBe("kit.core.Box\n");
  });

  test("the Python grammar comes as WebAssembly, not as the package that compiles it", () => {
    expect(existsSync(join(project, "node_modules/objinv/dist/assets/tree-sitter-python.wasm"))).toBe(true);
    expect(existsSync(join(project, "node_modules/tree-sitter-python"))).toBe(false);
  });
});

describe("installed by pip with --no-deps, so that it runs on the Node on PATH", () => {
  const cwd = tree(CONSUMER);
  let python: string;
  let clone: string;
  let sdist: string;

  const install = (...what: string[]) =>
    succeed(cwd, python, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--force-reinstall", ...what);
  const command = (args: string[], env = {}) =>
    run(venvProgram(dirname(dirname(python)), "objinv"), args, { cwd, env });
  const aliased = async () => (await command(["alias", "objects.inv", "--dry-run"])).stdout;

  beforeAll(async () => {
    python = ensureVenv("packaging", [HATCHLING, "editables~=0.3"]);
    clone = await copyWithModules();
    const output = tree();
    await succeed(join(clone, "python"), python, "-m", "hatchling", "build", "--target", "sdist", "-d", output);
    sdist = join(output, readdirSync(output)[0]);
  });

  test("from the sdist, it works", async () => {
    await install(sdist);
    expect(await aliased()).toContain("kit.Box");
  });

  test("as an editable install, it works", async () => {
    await install("--editable", join(clone, "python"));
    expect(await aliased()).toContain("kit.Box");
  });

  test.skipIf(process.platform === "win32")("with no Node, or an old one, it says which it needs", async () => {
    await install(sdist);
    const old = tree({ node: "#!/bin/sh\necho v20.9.0\n" });
    chmodSync(join(old, "node"), 0o755);
    const oldest = manifest.engines.node.replace(">=", "");
    for (const PATH of ["", old])
      expect(await command(["--version"], { PATH })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`PATH has no Node ${oldest} or later`),
      });
  });
});
