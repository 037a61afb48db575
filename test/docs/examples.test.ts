// The examples in the README and the manual are run, and must print what the page says.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { CLI, ROOT, run } from "../support/cli.js";
import { tree } from "../support/files.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const read = (page: string) => readFileSync(join(ROOT, page), "utf8");
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms"))].map(([, text]) => text);

/** Transcripts about the example library. The others name hosts that do not exist. */
const transcripts = PAGES.flatMap((page) =>
  blocks(page, "console").flatMap((text, at) => (text.includes("inventories/") ? [[page, at + 1, text] as const] : [])),
);

test.each(transcripts)("%s: transcript %i is true", async (_page, _number, text) => {
  const cwd = tree();
  // A reader who has followed the README has a `site` folder already.
  cpSync(join(ROOT, "inventories"), join(cwd, "inventories"), {
    recursive: true,
    filter: (path) => !path.endsWith("site"),
  });
  const lines = text.trimEnd().split("\n");
  const commands = lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2));
  const script = `exec 2>&1; objinv() { "$NODE" "$CLI" "$@"; }\n${commands.join("\n")}`;
  const { stdout } = await run("sh", ["-c", script], { cwd, env: { NODE: process.execPath, CLI } });

  const pattern = lines
    .filter((line) => !line.startsWith("$ "))
    .map((line) => (line === "…" ? "(?:.*\\n)+" : `${line.replace(/[^\w\s]/g, "\\$&")}\\n`));
  expect(stdout).toMatch(new RegExp(`^${pattern.join("")}$`));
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
