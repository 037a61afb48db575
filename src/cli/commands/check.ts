import { groupBy } from "../../collections.js";
import { checkInventory } from "../../inspect/check.js";
import type { Site } from "../../inspect/links.js";
import { adviceFor, PROBLEMS, type Problem, type ProblemKind } from "../../inspect/problems.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { loadPalette, type Paint } from "../render/colour.js";
import { count, firstLines, printable, printJson, printLines, printMessage } from "../render/print.js";

interface Options extends InputOptions {
  readonly json?: boolean;
  readonly verbose?: boolean;
}

const FEW = 20;

export const register: Register = (program, done) => {
  const command = program
    .command("check")
    .description("find what Sphinx skips or refuses, and in a build folder, missing pages and anchors")
    .argument("<inventory>", INVENTORY)
    .option("--json", "print the report as JSON")
    .option("--verbose", "print every problem, not only the first few of each kind")
    .addHelpText("after", "\nExample:\n  objinv check docs/_build/html");
  withInputOptions(command).action(async (location: string, options: Options) => done(await check(location, options)));
};

async function check(location: string, options: Options): Promise<ExitCode> {
  const loaded = await openInventory(location, options, "inspect");
  const { inventory, origin, folder } = loaded;
  const site = folder === undefined ? undefined : await openSite(folder);
  const { problems, notes } = checkInventory(loaded, site);
  const adviceOn = adviceFor(inventory);
  if (options.json) {
    const checked = { inventory: origin, entries: inventory.entries.length, linksChecked: site !== undefined };
    const withAdvice = (problem: Problem): object => toJson(problem, adviceOn(problem.kind));
    printJson({ ...checked, problems: problems.map(withAdvice), notes: notes.map(withAdvice) });
  } else {
    const most = options.verbose ? Infinity : FEW;
    const paint = await loadPalette();
    printLines(formatProblems(problems, most, paint.red, (kind) => paint.dim(adviceOn(kind))));
    const verdict = problems.length > 0 ? count(problems.length, "problem") : "no problems";
    const scope = site ? ", their pages and anchors included" : " (name a build folder to check pages and anchors too)";
    const summary = printable(
      `${origin}: ${verdict} in ${count(inventory.entries.length, "entry", "entries")}${scope}.`,
    );
    printMessage([...formatProblems(notes, most, (heading) => `note: ${heading}`, adviceOn), summary].join("\n"));
  }
  return problems.length > 0 ? EXIT.findings : EXIT.done;
}

async function openSite(folder: string): Promise<Site> {
  const { openSiteFolder } = await import("../../io/site-files.js");
  return (await import("../../inspect/built-links.js")).siteOf(openSiteFolder(folder));
}

function formatProblems(
  problems: readonly Problem[],
  most: number,
  heading: Paint,
  advice: (kind: ProblemKind) => string,
): string[] {
  return [...groupBy(problems, ({ kind }) => kind)].flatMap(([kind, group]) => [
    heading(`${PROBLEMS[kind].heading}:`),
    ...firstLines(
      group.map(({ message }) => message),
      most,
    ).map((line) => `  ${printable(line)}`),
    advice(kind),
    "",
  ]);
}

function toJson({ kind, message, entry }: Problem, advice: string): object {
  const { name = null, type = null, uri = null } = entry ?? {};
  return { kind, summary: PROBLEMS[kind].heading, message, cure: advice, name, type, uri };
}
