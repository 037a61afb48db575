// Projects whose packages are not simply in `.` or `src`: monorepos, and folders with another name.
import { describe, expect, test } from "vitest";
import { systemPython } from "../../scripts/system-python.mjs";
import { lines } from "../support/alias.js";
import { objinv } from "../support/cli.js";
import { inv, tree } from "../support/files.js";

const EXTEND = '__path__ = __import__("pkgutil").extend_path(__path__, __name__)\n';

/** A package that offers `Box` from a private module. */
const box = (folder: string, start = "") => ({
  [`${folder}/__init__.py`]: `${start}from ._impl import Box\n`,
  [`${folder}/_impl.py`]: "class Box: ...\n",
});

async function alias(files: Record<string, string>, documented: string[], ...flags: string[]) {
  const cwd = tree({ ...files, "objects.inv": inv(lines(documented)) });
  const { status, stdout, stderr } = await objinv(["alias", "objects.inv", "--dry-run", ...flags], { cwd });
  return { status, stderr, names: stdout.match(/\S+\._impl\.Box\b/g) ?? [] };
}

describe("pyproject.toml says where the package is", () => {
  test.each([
    ['[tool.setuptools]\npackage-dir = {kit = "bindings/py/"}', "bindings/py"],
    ['[tool.setuptools]\npackage-dir = {kit = "."}', "."],
    ['[tool.setuptools]\npackage-dir = {"" = "python"}', "python/kit"],
    ['[tool.setuptools.packages.find]\nwhere = ["py"]', "py/kit"],
    ['[tool.hatch.build.targets.wheel]\npackages = ["py/kit"]', "py/kit"],
    ['[tool.hatch.build.targets.wheel.sources]\n"code" = "kit"', "code"],
    ['[tool.poetry]\npackages = [{include = "kit", from = "py"}]', "py/kit"],
    ['[tool.maturin]\npython-source = "python"', "python/kit"],
    ['[tool.uv.workspace]\nmembers = ["libs/*"]', "libs/one/src/kit"],
  ])("%j", async (pyproject, folder) => {
    const { names, stderr } = await alias({ "pyproject.toml": pyproject, ...box(folder) }, ["class kit.Box"]);
    expect([names, stderr]).toEqual([
      ["kit._impl.Box"],
      expect.stringContaining(`Read kit from ${folder.replace(".", "this folder")}.`),
    ]);
  });

  test.each([".", "bindings", "bindings/py", "bindings/py/_impl.py"])("also for --source %s", async (path) => {
    const files = {
      "pyproject.toml": '[tool.setuptools.package-dir]\n"ns.kit" = "bindings/py"',
      ...box("bindings/py"),
    };
    expect((await alias(files, ["class ns.kit.Box"], "--source", path)).names).toEqual(["ns.kit._impl.Box"]);
  });

  test("and where a subpackage is", async () => {
    const pyproject = '[tool.setuptools.package-dir]\n"kit.more.ext" = "extras"';
    const files = { "pyproject.toml": pyproject, ...box("kit"), ...box("extras") };
    const { names } = await alias(files, ["class kit.Box", "class kit.more.ext.Box"]);
    expect(names).toEqual(["kit._impl.Box", "kit.more.ext._impl.Box"]);
  });

  test("one that is not valid stops nothing", async () => {
    const files = { "one/pyproject.toml": "[tool", ...box("one/src/kit") };
    expect((await alias(files, ["class kit.Box"], "--source", "one")).names).toEqual(["kit._impl.Box"]);
  });
});

describe("NAME=PATH names a folder", () => {
  test("as a flag, and in a settings file, to which its path is relative", async () => {
    const files = { ...box("lib"), "docs/objinv.toml": 'source = ["ns.kit=../lib"]' };
    for (const flag of ["--source=ns.kit=lib", "--rules=docs/objinv.toml"])
      expect((await alias(files, ["class ns.kit.Box"], flag)).names).toEqual(["ns.kit._impl.Box"]);
  });

  test("for the interpreter too", async () => {
    const files = { ...box("lib"), "lib/_impl.py": 'exec("class Box: ...")\n' };
    const flags = ["--source", "ns.kit=lib", "--python", systemPython()];
    expect((await alias(files, ["class ns.kit.Box"], ...flags)).names).toEqual(["ns.kit._impl.Box"]);
  });

  test("unless a folder has that very name", async () => {
    expect((await alias(box("v=1/kit"), ["class kit.Box"], "--source", "v=1")).names).toEqual(["kit._impl.Box"]);
  });
});

describe("a monorepo", () => {
  const DOCUMENTED = ["class kit.Box", "class kit.addon.Box"];
  const FILES = {
    "packages/addon/src/kit/__init__.py": EXTEND,
    ...box("packages/addon/src/kit/addon"),
    ...box("packages/core/src/kit", EXTEND),
    "packages/core/build/lib/kit/stale/__init__.py": "from kit import Box\n",
    "packages/tool/src/tool/__init__.py": "from kit import Box\n__all__ = ['Box']\n",
    "packages/web/src/index.js": "",
  };

  test.each(["packages/*/src", "packages/*", "packages/*/src/*", "**/src"])("is read whole by %s", async (glob) => {
    const { names, stderr } = await alias({ ...FILES, "objinv.toml": `source = ["${glob}"]` }, DOCUMENTED);
    expect(names).toEqual(["kit._impl.Box", "kit.addon._impl.Box"]);
    expect(stderr).toMatch(/^Read kit from packages.core.src.kit, kit from packages.addon.src.kit, settings .*\nWould/);
  });

  test.each([
    ["nothing/*", "no such source folder"],
    ["packages/w*", "holds none of the inventory's packages (kit)"],
  ])("the glob %s is refused", async (glob, words) => {
    const { status, stderr } = await alias(FILES, DOCUMENTED, "--source", glob);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${glob}: ${words}`)]);
  });

  test("many folders of one package are counted", async () => {
    const files = Object.assign({}, ...[..."abcde"].map((name) => box(`${name}/src/kit/${name}`)));
    expect((await alias(files, ["class kit.e.Box"], "--source", "*/src")).stderr).toContain("Read kit from 5 folders.");
  });

  test("two whole copies of a package are not mixed", async () => {
    const files = { ...box("v1/kit"), ...box("v2/kit"), ...box("v2/kit/addon") };
    expect((await alias(files, DOCUMENTED, "--source", "v*")).names).toEqual(["kit._impl.Box"]);
  });

  test("the documented modules that were not read are named", async () => {
    const more = ["module kit.addon.sub", "module plugin", "function parser.add", "class kit.Box.Lid"];
    const { stderr } = await alias(FILES, [...DOCUMENTED, ...more], "--source", "packages/core");
    expect(stderr).toContain("found no source for kit.addon, plugin; ");
  });
});

test("a private half that is documented itself is read once", async () => {
  const files = { ...box("src/_kit"), "src/kit/__init__.py": "from _kit import Box\n" };
  const { stderr } = await alias(files, ["class kit.Box", "class _kit.Box"]);
  expect(stderr).toMatch(/^Read _kit from src._kit, kit from src.kit\.\n/);
});
