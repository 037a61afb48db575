import { formatFault } from "../../baseline/fault.js";
import { describeWarning } from "../../errors.js";
import { titleOf } from "../../inventory/model.js";
import { spendLosses, takeSnapshot } from "../../tasks/snapshot.js";
import type { Register } from "../command.js";
import { type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { checkOutputIsFree, fileAt, save } from "../options/output.js";
import { type SettingsOptions, settingsOf, withSettingsOption } from "../options/settings.js";
import { describeFaults } from "../render/baseline.js";
import { count, printable, printJson, printMessage, printWarning } from "../render/print.js";
import { warningJson } from "../render/warnings.js";

interface Options extends InputOptions, SettingsOptions {
  readonly output?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export const register: Register = (program) => {
  const command = program
    .command("snapshot")
    .description("save a release as one file, with its aliases, pages and redirects, to name as --previous later")
    .argument("<site>", "a build folder, or the URL of the published docs")
    .option("-o, --output <path>", "write to this file, or to published.json in this folder (default: standard output)")
    .option(
      "--force",
      "replace the file even if that loses aliases or redirects, and go on without what the site withholds",
    )
    .option("--json", "print the report as JSON")
    .addHelpText("after", "\nExample:\n  objinv snapshot docs/_build/html -o docs/published.json");
  withInputOptions(withSettingsOption(command), { allowStale: true }).action(snapshot);
};

async function snapshot(site: string, options: Options): Promise<void> {
  const destination = fileAt(options.output ?? "-", "published.json");
  const file = destination === "-" ? undefined : destination;
  checkOutputIsFree("the snapshot", destination, options.json);
  const { removed, baseline, previous } = settingsOf(options);
  const job = { removed, baseline, previous, force: options.force };
  const { bytes, result, hasAddedAliases } = await takeSnapshot(site, file, job, (location) =>
    openInventory(location, options, "decide"),
  );
  save(destination, bytes, "json");
  spendLosses(job, result);

  const { entries, aliases, pages, redirects, spent, warnings } = result;
  for (const warning of warnings) printWarning(describeWarning(warning));
  if (options.json)
    printJson({
      file,
      ...result,
      spent: spent?.map(formatFault),
      warnings: warnings.map(warningJson),
    });
  const withAliases = hasAddedAliases ? ` with ${count(aliases, "alias", "aliases")}` : "";
  const held = `${count(entries, "entry", "entries")}${withAliases}, ${count(pages, "page")}, ${count(redirects, "old URL")}`;
  printMessage(printable(`Saved ${titleOf(result) || "the release"} (${held}) to ${file ?? "standard output"}.`));
  if (spent)
    printMessage(printable(`Took ${describeFaults(spent)} out of ${baseline}, which the next release does not need.`));
}
