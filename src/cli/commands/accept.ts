import { formatFault } from "../../baseline/fault.js";
import { runAccept } from "../../tasks/accept.js";
import type { Open } from "../../tasks/open.js";
import type { Register } from "../command.js";
import { type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { type SettingsOptions, settingsOf, withOperandAndPrevious, withSettingsOption } from "../options/settings.js";
import { countFaults, describeChange } from "../render/baseline.js";
import { printJson, printLines, printMessage } from "../render/print.js";
import { printWarnings, warningJson } from "../render/warnings.js";

interface Options extends InputOptions, SettingsOptions {
  readonly previous?: readonly string[];
  readonly prune?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

export const register: Register = (program) => {
  const command = program
    .command("accept")
    .description("add a site's lost links and dead URLs to the baseline, so that only new ones fail");
  withSettingsOption(withOperandAndPrevious(command, "site", "a build folder, after objinv alias and objinv redirect"))
    .option("--prune", "remove the lines that are no longer needed, and add none")
    .option("--dry-run", "list the lines, and write nothing")
    .option("--json", "print the report as JSON")
    .addHelpText("after", "\nExample:\n  objinv accept docs/_build/html");
  withInputOptions(command, { allowStale: true }).action(accept);
};

async function accept(site: string, options: Options): Promise<void> {
  const { prune = false, dryRun = false } = options;
  const settings = settingsOf(options);
  const open: Open = (location) => openInventory(location, options, "decide");
  const result = await runAccept(
    site,
    { ...settings, previous: options.previous ?? settings.previous, prune, dryRun },
    open,
  );
  const { added, pruned, warnings } = result;

  if (options.json) {
    printJson({
      site,
      baseline: settings.baseline,
      dryRun,
      counts: { added: Object.fromEntries(countFaults(added)), pruned: Object.fromEntries(countFaults(pruned)) },
      added: added.map(formatFault),
      pruned: pruned.map(formatFault),
      warnings: warnings.map(warningJson),
    });
  } else if (dryRun) printLines([...added, ...pruned].map(formatFault));
  printWarnings(warnings, true);
  const said = describeChange(settings.baseline ?? "", result, prune, dryRun);
  printMessage(`${said.charAt(0).toUpperCase()}${said.slice(1)}.`);
}
