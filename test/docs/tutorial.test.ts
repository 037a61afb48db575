import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { sphinxPython } from "../../scripts/venv.mjs";
import { ROOT } from "../support/cli.js";
import { tree } from "../support/files.js";
import { blocksOf, parseTranscript, shell } from "./transcript.js";

test("each step of the tutorial works, and prints what the page says", async () => {
  const cwd = tree();
  // As an editable install has it: the extension from python/, and its metadata.
  const metadata = tree({ "objinv-0.dist-info/METADATA": "Name: objinv\nVersion: 0\n" });
  const env = {
    PATH: [dirname(sphinxPython()), dirname(process.execPath), process.env.PATH].join(delimiter),
    PYTHONPATH: [join(ROOT, "python"), metadata].join(delimiter),
    PYTHONDONTWRITEBYTECODE: "1",
    NO_COLOR: "1",
  };
  for (const { language, text } of blocksOf("docs/tutorial.md").filter(({ language }) => language !== "toml")) {
    const { script, output } =
      language === "console" ? parseTranscript(text) : { script: `set -e\n${text}`, output: /^$/ };
    const { stdout } = await shell(script, cwd, env);
    expect(stdout, script).toMatch(output);
  }
  expect(readFileSync(join(cwd, "docs/_build/html/setup.html"), "utf8")).toContain(
    'id="installing" class="objinv-moved" href="quickstart.html#with-pip"',
  );
});
