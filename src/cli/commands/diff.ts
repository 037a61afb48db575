import { Option } from "commander";
import { runDiff } from "../../tasks/diff.js";
import type { Open } from "../../tasks/open.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { type SettingsOptions, settingsOf, withSettingsOption } from "../options/settings.js";
import { loadPalette } from "../render/colour.js";
import { toJson, toRules, toText } from "../render/diff.js";
import { toAnnotations, toMarkdown } from "../render/diff-github.js";
import { verdictOf } from "../render/diff-rows.js";
import { printable, printJson, printLines, printMessage, printWarning } from "../render/print.js";

const FORMATS = ["text", "json", "markdown", "github", "rules"] as const;

interface Options extends InputOptions, SettingsOptions {
  readonly urls?: boolean;
  readonly format: (typeof FORMATS)[number];
  readonly json?: boolean;
  readonly verbose?: boolean;
}

export const register: Register = (program, done) => {
  const command = program
    .command("diff")
    .description("show what changed between two releases, and exit 1 if a link that resolved no longer does")
    .argument("<old>", `the published inventory: ${INVENTORY}`)
    .argument("<new>", "the one that is to replace it")
    .option("--urls", "also exit 1 if an old URL does not arrive in <new>, which must be a build folder")
    .addOption(new Option("--format <format>", "how to print it").choices(FORMATS).default("text"))
    .addOption(new Option("--json", "the same as --format json").conflicts("format"))
    .option("--verbose", "list every entry, with no folding")
    .addHelpText("after", "\nExample:\n  objinv diff https://docs.example/en/stable/ docs/_build/html");
  withInputOptions(withSettingsOption(command), { allowStale: true }).action(
    async (old: string, now: string, options: Options) => done(await diff(old, now, options)),
  );
};

async function diff(oldLocation: string, newLocation: string, options: Options): Promise<ExitCode> {
  const { removed = [], baseline } = settingsOf(options);
  const open: Open = (location) => openInventory(location, options, "decide");
  const {
    old,
    now,
    diff: result,
    warnings,
  } = await runDiff(oldLocation, newLocation, { removed, baseline, urls: options.urls }, open);
  for (const warning of warnings) printWarning(printable(warning));

  const format = options.json ? "json" : options.format;
  const isFolded = !options.verbose;
  if (format === "text") printLines(toText(result, isFolded, await loadPalette()));
  else if (format === "json") printJson(toJson(result, old, now));
  else if (format === "markdown") printLines(toMarkdown(result, isFolded));
  else if (format === "github") printLines(toAnnotations(result, isFolded));
  else printLines(toRules(result, now.inventory, removed));
  // These two usually go to a file, and the log should still say why the step failed.
  if (format === "markdown" || format === "rules") printMessage(verdictOf(result));
  return result.lost.length > 0 || result.urls?.dead.length ? EXIT.findings : EXIT.done;
}
