// The examples in the README and the manual are run, and must print what the page says.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { ROOT, run } from "../support/cli.js";
import { tree } from "../support/files.js";
import { blocksOf, parseTranscript, read, shell } from "./transcript.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const blocks = (page: string, wanted: string) =>
  blocksOf(page).flatMap(({ language, text }) => (language === wanted ? text : []));

/** Transcripts about the example library. The others name hosts that do not exist. */
const transcripts = PAGES.flatMap((page) =>
  blocks(page, "console").flatMap((text, at) =>
    text.includes("inventories/wardrobe") ? [[page, at + 1, text] as const] : [],
  ),
);

test.each(transcripts)("%s: transcript %i is true", async (_page, _number, text) => {
  const cwd = tree();
  cpSync(join(ROOT, "inventories"), join(cwd, "inventories"), { recursive: true });
  const { script, output } = parseTranscript(text);
  expect((await shell(script, cwd)).stdout).toMatch(output);
});

test.each(blocks("docs/library.md", "js").map((code, at) => [at + 1, code] as const))(
  "library example %i prints what the page says",
  async (number, code) => {
    const { stdout, stderr } = await run(process.execPath, ["--input-type=module", "-e", code], { cwd: ROOT });
    expect((stdout + stderr).trim()).toBe(blocks("docs/library.md", "text")[number - 1].trim());
  },
);

test.each(PAGES)("%s links only to pages that exist", (page) => {
  const targets = [...read(page).matchAll(/\]\(([\w/.-]+\.md)[#)]/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});

test.each(PAGES)("%s links only to headings that exist", (page) => {
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const anchorsOf = (file: string) => [...read(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
  // A link that a backtick follows is an example of MyST.
  const links = [...read(page).matchAll(/\]\(([\w/.-]*)#([\w-]+)\)(?!`)/g)];
  const dead = links.filter(([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor));
  expect(dead.map(([link]) => link)).toEqual([]);
});

test("the manual states each limit as the code has it", () => {
  const manual = read("docs/limits.md") + read("docs/fetching.md");
  const figures = Object.values(LIMITS).map(({ of }) => /^[\d,]+(?: MiB)?/.exec(of)[0]);
  expect(figures.filter((figure) => !manual.includes(figure))).toEqual([]);
});
