import { groupBy } from "../../collections.js";
import { checkInventory } from "../../inspect/check.js";
import { PROBLEMS, type Problem } from "../../inspect/problems.js";
import type { Register } from "../command.js";
import { EXIT, type ExitCode } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { loadPalette, type Paint, plain } from "../render/colour.js";
import { count, printable, printJson, printLines, printMessage } from "../render/print.js";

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
  const site = folder === undefined ? undefined : (await import("../../io/build-folder.js")).openBuildFolder(folder);
  const { problems, notes } = checkInventory(loaded, site);
  if (options.json) {
    const checked = { inventory: origin, entries: inventory.entries.length, linksChecked: site !== undefined };
    printJson({ ...checked, problems: problems.map(toJson), notes: notes.map(toJson) });
  } else {
    const most = options.verbose ? Infinity : FEW;
    const paint = await loadPalette();
    printLines(formatProblems(problems, most, paint.red, paint.dim));
    const verdict = problems.length > 0 ? count(problems.length, "problem") : "no problems";
    const scope = site ? ", their pages and anchors included" : " (name a build folder to check pages and anchors too)";
    const summary = printable(
      `${origin}: ${verdict} in ${count(inventory.entries.length, "entry", "entries")}${scope}.`,
    );
    printMessage([...formatProblems(notes, most, (heading) => `note: ${heading}`, plain), summary].join("\n"));
  }
  return problems.length > 0 ? EXIT.findings : EXIT.done;
}

function formatProblems(problems: readonly Problem[], most: number, heading: Paint, cure: Paint): string[] {
  return [...groupBy(problems, ({ kind }) => kind)].flatMap(([kind, group]) => [
    heading(`${PROBLEMS[kind].heading}:`),
    ...group.slice(0, most).map(({ message }) => `  ${printable(message)}`),
    ...(group.length > most ? [`  and ${group.length - most} more; --verbose prints them all`] : []),
    cure(PROBLEMS[kind].cure),
    "",
  ]);
}

function toJson({ kind, message, entry }: Problem): object {
  const { heading, cure } = PROBLEMS[kind];
  const { name = null, type = null, uri = null } = entry ?? {};
  return { kind, summary: heading, message, cure, name, type, uri };
}
