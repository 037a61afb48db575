// The life test builds its own pages. This checks that objinv reads them as it reads those of a real Sphinx.
import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mystPython } from "../../scripts/venv.mjs";
import { run } from "../support/cli.js";
import { tree } from "../support/files.js";
import { EDITS } from "./edits.js";
import { objinv } from "./objinv.js";
import { edit } from "./plans.js";
import { type Class, type Document, type Heading, isClass, Project, picker } from "./project.js";
import { build, pythonSource } from "./sphinx.js";

function classSource({ name, text, module, methods }: Class) {
  const members = methods.map((method) => `   .. py:method:: ${method.name}\n\n      ${method.text}\n\n`);
  return `.. py:class:: ${name}\n   :module: ${module}\n\n   ${text}\n\n${members.join("")}`;
}

function headingSource({ title, text, label, paragraphLabel }: Heading, markup: Document["markup"], level: 1 | 2) {
  const target = (name?: string) => (name ? { rst: `.. _${name}:\n\n`, md: `(${name})=\n` }[markup] : "");
  const heading = markup === "md" ? `${"#".repeat(level)} ${title}` : `${title}\n${"=-"[level - 1].repeat(20)}`;
  return `${target(label)}${heading}\n\n${target(text && paragraphLabel)}${text}\n\n`;
}

function documentSource({ markup, title, sections }: Document) {
  const wrapped = (rst: string) => (markup === "md" ? `\`\`\`{eval-rst}\n${rst}\`\`\`\n\n` : rst);
  const parts = sections.map((one) => (isClass(one) ? wrapped(classSource(one)) : headingSource(one, markup, 2)));
  return headingSource(title, markup, 1) + parts.join("");
}

const CONF = `
import os, sys
sys.path.insert(0, os.path.abspath("."))
project, version = "kit", "1.0"
extensions = ["myst_parser", "sphinx.ext.viewcode"]
myst_heading_anchors = 2
`;

async function snapshotOf(folder: string) {
  const { stdout, stderr } = await objinv(["snapshot", folder], tree());
  expect(stderr).toMatch(/^Saved/);
  return JSON.parse(stdout);
}

test.each(["html", "dirhtml"] as const)("a generated %s build is read as a real one is", async (builder) => {
  const project = new Project();
  for (const { name, choices } of fc.sample(fc.noBias(edit), { seed: 1, numRuns: 150 })) {
    if (/^(add|bring|re(title|label|write)|move|switchMarkup|split)/.test(name)) EDITS[name](project, picker(choices));
  }
  Object.assign(project, { builder, version: 1, extras: [], redirects: [] });
  const documents = project.documents.map((one) => [`${one.name}.${one.markup}`, documentSource(one)]);
  const [source, real] = [
    tree({ "conf.py": CONF, ...pythonSource(project), ...Object.fromEntries(documents) }),
    tree(),
  ];
  const python = mystPython();
  expect(await run(python, ["-B", "-m", "sphinx", "-q", "-b", builder, source, real])).toMatchObject({ status: 0 });

  const { files } = build(project);
  expect(await snapshotOf(tree(Object.fromEntries(files)))).toEqual(await snapshotOf(real));
  expect([...files.keys()].filter((path) => !existsSync(join(real, path)))).toEqual([]);
});
