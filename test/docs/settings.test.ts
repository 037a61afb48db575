// The table in docs/settings.md lists the settings that the code has, and no others.
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkExtensionOptions } from "../../src/io/extension-options.js";
import { DEFAULT_TIMEOUT } from "../../src/io/http/options.js";
import { DEFAULT_TIMEOUT_SECONDS } from "../../src/io/interpreter.js";
import { KEYS, loadSettings } from "../../src/io/settings.js";
import { objinv, ROOT } from "../support/cli.js";
import { tree } from "../support/files.js";
import { python } from "../support/python.js";
import { blocksOf, read } from "./transcript.js";

const [, table] = /^\| Key in the file .*\n.*\n((?:\|.*\n)+)/m.exec(read("docs/settings.md"));
const rows = table
  .trimEnd()
  .split("\n")
  .map((line) => {
    const [, key, name, flags, byDefault] = line.split("|").map((cell) => cell.replaceAll("`", "").trim());
    return { key, name, flags: flags ? flags.split(", ") : [], byDefault };
  });

test("the keys are those of a settings file, each beside its name in conf.py", () => {
  const keyed = rows.filter(({ key }) => key).map(({ key, name }) => [key, name]);
  expect(keyed).toEqual(KEYS.map((key) => [key, `objinv_${key}`]));
});

test("the names are those that the extension adds to Sphinx", async () => {
  const script = "from objinv._config import NAMES; print(*NAMES)";
  const { stdout } = await python(["-c", script], { cwd: join(ROOT, "python") });
  const names = stdout.match(/\w+/g).map((name) => `objinv_${name}`);
  expect(rows.map(({ name }) => name).sort()).toEqual(names.sort());
});

test("each flag exists, and a flag that is named after a setting is in that setting's row", async () => {
  let help = "";
  for (const command of ["alias", "redirect", "mapping"]) help += (await objinv([command, "--help"])).stdout;
  const offered = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag);
  for (const { name, flags } of rows) {
    const namesakes = ["--", "--no-"].map((start) => name.replace("objinv_", start).replaceAll("_", "-"));
    expect(offered).toEqual(expect.arrayContaining(flags));
    expect(flags).toEqual(expect.arrayContaining(namesakes.filter((flag) => offered.includes(flag))));
  }
});

test("the defaults that are values are the code's", () => {
  const valued = rows.filter(({ byDefault }) => !/^(none|off|\[searched for\].*)$/.test(byDefault));
  expect(Object.fromEntries(valued.map(({ name, byDefault }) => [name, JSON.parse(byDefault)]))).toEqual({
    objinv_python_timeout: DEFAULT_TIMEOUT_SECONDS,
    objinv_quiet_types: checkExtensionOptions({}).quietTypes,
    objinv_timeout: DEFAULT_TIMEOUT,
  });
});

test("the example is a valid settings file", () => {
  const folder = tree({ "objinv.toml": blocksOf("docs/settings.md")[0].text });
  expect(loadSettings(undefined, folder)).toMatchObject({ redirect: true, urls: { "setup.html": "install.html" } });
});
