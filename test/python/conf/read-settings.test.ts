// The text of a conf.py must give what running it gives, or else say that it cannot tell.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { systemPython } from "../../../scripts/system-python.mjs";
import { readConf } from "../../../src/io/conf.js";
import { tree } from "../../support/files.js";

const read = (source: string | Buffer, options = {}) => readConf(tree({ "conf.py": source }), options);
const run = { python: systemPython() };

test.each([
  `intersphinx_mapping = {"a": ("https://a/", None), "b": ["https://b/", (None, "b.inv")], "c": ("c/", ["c.inv"])}`,
  `intersphinx_mapping: dict = dict(a=("https://a/", None), **{"b": ("https://b/" "x/", None)})`,
  `
  import sys
  v = "1.2.3"
  short = ".".join(v.split(".")[:2])
  intersphinx_mapping = {"a": (f"https://a/{short}/", None)}
  intersphinx_mapping["b"] = ("https://b/%s/%d" % (v, 4), None)
  intersphinx_mapping.update(c=("https://c/{.major}/{x}".format(sys.version_info, x=v), None), d=("d", None))
  intersphinx_mapping |= {"e": ("https://e/" + v.replace(".", "-"), None)}
  intersphinx_mapping.setdefault("a", ("no", None))
  del intersphinx_mapping["d"]
  `,
  `
  def rtd(name, version="stable"):
      if name == "b":
          return ("https://b/", None)
      return (f"https://{name}/en/{version}/", None)
  same = intersphinx_mapping = {name: rtd(name) for name in ("a", "b", "c") if name != "c"}
  for name, version in {"d": "latest", "e": "1"}.items():
      if name in ["e"]:
          continue
      same[name] = rtd(name, version=version)
  print(intersphinx_mapping)
  `,
  `
  import os.path
  from pathlib import Path
  here = os.path.dirname(os.path.abspath(__file__))
  intersphinx_mapping = {
      "a": ("https://a/", os.path.join(here, "a.inv")),
      "b": ("https://b/", str(Path(__file__).resolve().parent.parent / "b.inv")),
  }
  `,
  `
  import os
  from string import *
  intersphinx_mapping = {"a": ("https://a/", None)}
  if os.environ.get("X"):
      html_theme = "x"
      raise SystemExit
  try:
      import nothing_here
  except ImportError:
      pass
  if __name__ == "__main__":
      intersphinx_mapping = {}
  def setup(app):
      for key in intersphinx_mapping:
          print(key)
  `,
])("reads what Python makes of %s", async (source) => {
  const folder = tree({ "conf.py": source });
  const [text, truth] = await Promise.all([readConf(folder, {}), readConf(folder, run)]);
  expect(truth.entries.flatMap(Object.keys)).not.toContain("problem");
  expect(truth.entries).not.toEqual([]);
  expect([text.entries, text.unknownLine]).toEqual([truth.entries, undefined]);
});

describe("what the text does not settle", () => {
  const START = `import os, other\nintersphinx_mapping = m = {"a": ("https://a/", None)}\n`;
  const B = `("https://b/", None)`;

  test.each([
    `m["b"] = (os.environ.get("B", "https://b/"), None)`,
    `m["b"] = (other.URL, None)`,
    `if os.name: m["b"] = ${B}`,
    `if os.name: intersphinx_mapping = {**m, "b": ${B}}`,
    `m["b"] = ${B}\nif os.name: m.pop("b")`,
    `m["b"] = ${B} if os.name else ("https://c/", None)`,
    `try:\n    import x\n    m["b"] = ${B}\nexcept ImportError: pass`,
    `for x in other.names: m["b"] = ${B}`,
    `for x in "ab".split():\n    if os.name: break\n    m["b"] = ${B}`,
    `def add():\n    if os.name: return\n    m["b"] = ${B}\nadd()`,
    `places = [None]\nother.fill(places)\nm["b"] = ("https://b/", places)`,
    `v = 2.0\nm["b"] = (f"https://b/{v}", None)`,
  ])("leaves one entry unknown: %s", async (rest) => {
    const { entries, unknownLine } = await read(START + rest);
    expect([entries, unknownLine]).toMatchObject([
      [{ target: "https://a/" }, { key: "b", status: "unknown" }],
      undefined,
    ]);
  });

  test.each([
    "m.update(other.more())",
    "other.fill(m)",
    "with other.filling(m): pass",
    "assert other.fill(m)",
    `x = m if os.name else []; x += other.more`,
    "other.fill(options={'mapping': [m]})",
    `m[other.name] = ${B}`,
    `for name in other.names: m[name] = ${B}`,
    "from other import *",
    "exec(open('more.py').read())",
    "globals().update(other.settings())",
    "intersphinx_mapping = {**m, **other.more}",
    "intersphinx_mapping = other.more()",
    "from other import intersphinx_mapping",
    `x = m if os.name else None; x["b"] = ${B}`,
    `other.each(lambda name: m.update({name: ${B}}))`,
    `def add(self): m["b"] = ${B}`,
    `def setup(app): app.config.intersphinx_mapping["b"] = ${B}`,
  ])("may change any entry: %s", async (rest) => {
    expect((await read(START + rest)).unknownLine).toBe(3);
  });

  test("names the entries of a mapping that is set only under a condition", async () => {
    const { entries } = await read(`import os\nif os.name: intersphinx_mapping = {"b": ${B}}`);
    expect(entries).toMatchObject([{ key: "b", status: "unknown" }]);
  });

  test("still gives the entries that are added to an unknown mapping", async () => {
    const { entries, unknownLine } = await read(`from base import *\nintersphinx_mapping.update(b=${B})`);
    expect([entries, unknownLine]).toMatchObject([[{ key: "b", target: "https://b/" }], 1]);
  });
});

test("a file with a byte-order mark, CRLF or UTF-16 reads as the clean one does", async () => {
  const source = '\ufeffintersphinx_mapping = {\r\n  "a": ("https://a/", None),\r\n}\r\n';
  for (const bytes of [Buffer.from(source), Buffer.from(source, "utf16le")])
    expect((await read(bytes)).entries).toMatchObject([{ key: "a" }]);
});

test.each([
  ["x = (\n", "line 1 cannot be read as Python"],
  ["intersphinx_mapping = []", "must be a dict"],
  [`n = [1, 2, 3, 4, 5, 6, 7, 8]\nx = [0 ${"for _ in n ".repeat(12)}]`, "line 2 takes too much computation"],
])("%j is an error", async (source, message) => {
  await expect(read(source)).rejects.toThrow(message);
});

test("a file past the limit of its size is refused before it is parsed, and can still be run", async () => {
  const source = `intersphinx_mapping = {"a": ("https://a/", None)}\n${"x = [1, 2]\n".repeat(100_000)}`;
  await expect(read(`${source}(`)).rejects.toThrow(/past the limit of 1 MiB .* pass .*python/);
  expect((await read(source.replaceAll("x =", "# ="), run)).entries).toMatchObject([{ key: "a" }]);
});

describe("running it", () => {
  test("happens only when asked, in its own folder and with Sphinx's names", async () => {
    const folder = tree({
      "url.txt": "https://a/",
      "conf.py": `
        print("{ noise")
        tags.add("x")
        intersphinx_mapping = {"a": (open("url.txt").read(), __file__ if tags.has("x") else None)}
      `,
    });
    expect((await readConf(folder, {})).entries).toMatchObject([{ status: "unknown" }]);
    expect((await readConf(folder, run)).entries).toMatchObject([
      { target: "https://a/", locations: [join(folder, "conf.py")] },
    ]);
  });

  test.each([
    ["x = 1\nimport nothing_here", {}, "conf.py:2: running it failed with ModuleNotFoundError"],
    ["raise OSError('https://me:secret@a/ is down')", {}, "OSError: https://a/ is down"],
    ["import time; time.sleep(60)", { pythonTimeout: 0.5 }, "still running it after 0.5 s"],
    ["", { python: "no-such-python" }, "no-such-python: cannot run"],
  ])("%j fails in plain words", async (source, options, message) => {
    await expect(read(source, { ...run, ...options })).rejects.toThrow(message);
  });
});
