// The one entry to the wheel's tests, so that the wheel is built once and no two files install it at the same time.

import { basename } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { systemPython } from "../../scripts/system-python.mjs";
import { pythonFrom, SPHINX } from "../../scripts/venv.mjs";
import { objinv } from "../support/cli.js";
import { inv, tree } from "../support/files.js";
import { describeAdvice } from "./advice.js";
import { describeBaseline } from "./baseline.js";
import { describeBuilds } from "./builds.js";
import { describeCompileCache } from "./compile-cache.js";
import { describeConfig } from "./config.js";
import { describeCopies } from "./copies.js";
import { describeDifferential } from "./differential.js";
import { describeGenerators } from "./generators.js";
import { describeMachine } from "./machine.js";
import { describeNoHarm } from "./no-harm.js";
import { describeOptions } from "./options.js";
import { describeRedirects } from "./redirects.js";
import { describeReferences } from "./references.js";
import { buildWheel, type Installed, install } from "./site.js";

const GENERATORS = ["sphinx-autoapi==3.9.0", "sphinx-autodoc2==0.5.0", "numpydoc==1.11.0"];
const REDIRECTORS = ["sphinx-reredirects==1.1.0", "sphinxext-rediraffe==0.3.0"];

let wheel: string;
beforeAll(async () => {
  wheel = await buildWheel();
});

describe("the command, with no Node and no Sphinx", () => {
  let installed: Installed;
  beforeAll(async () => {
    installed = await install(wheel, "wheel-bare", ["pip"]);
  });

  test("has the version of package.json", async () => {
    expect(basename(wheel)).toBe(`objinv-${manifest.version}-py3-none-any.whl`);
    expect((await installed.start("objinv", ["--version"])).stdout).toBe(`${manifest.version}\n`);
    expect((await installed.start("python", ["-m", "objinv", "--version"])).stdout).toBe(`${manifest.version}\n`);
  });

  test.each([
    ["alias - --source kit", 0],
    ["convert missing.inv --to text", 2],
    ["--help", 0],
  ])("objinv %s does just what the npm package does", async (line, status) => {
    const options = {
      cwd: tree({ "kit/__init__.py": "from kit.core import Box\n", "kit/core.py": "class Box: ...\n" }),
      input: inv(["kit.core.Box py:class 1 api.html#$ -"]),
    };
    const result = await installed.start("objinv", line.split(" "), options);
    expect(result.status).toBe(status);
    expect(result).toEqual(await objinv(line.split(" "), options));
  });

  test("carries JavaScript, and nothing that is compiled for one version of Node", async () => {
    const { stdout } = await installed.start("python", ["-m", "zipfile", "--list", wheel]);
    const names = stdout.match(/(?<=objinv\/js\/dist\/cli\/)\S+/g);
    expect(names?.sort()).toEqual(["htmlparser2.js", "main.js", "undici.js"]);
  });

  describeCompileCache(() => installed);

  test("the extension's own command is hidden, and tells a person what to do instead", async () => {
    expect((await installed.start("objinv", ["--help"])).stdout).not.toMatch(/^ +sphinx/m);
    const { status, stderr } = await installed.start("objinv", ["sphinx"], { input: "hello\n" });
    expect([status, stderr]).toEqual([2, expect.stringContaining("extensions in conf.py")]);
  });
});

describe.each([
  ["sphinx==9.2.0", "wheel-sphinx-newest", "myst-parser==5.2.1", () => pythonFrom("3.13")],
  [SPHINX, "wheel-sphinx", "myst-parser==5.2.1", systemPython],
  ["sphinx==7.4.7", "wheel-sphinx7", "myst-parser==4.0.1", systemPython],
])("the extension on %s", (sphinx, name, myst, findPython) => {
  let installed: Installed;
  beforeAll(async () => {
    installed = await install(wheel, name, [sphinx, myst, ...GENERATORS, ...REDIRECTORS], findPython);
  });

  describeReferences(() => installed);
  describeBuilds(() => installed);
  describeNoHarm(() => installed);
  // These depend least on Sphinx's version, so the oldest and the newest will do.
  if (sphinx !== SPHINX) {
    describeCopies(() => installed);
    describeOptions(() => installed);
    describeAdvice(() => installed);
    describeBaseline(() => installed);
    describeGenerators(() => installed);
    describeRedirects(() => installed);
    describeDifferential(() => installed);
  } else {
    describeMachine(() => installed);
    describeConfig(() => installed);
  }
});
