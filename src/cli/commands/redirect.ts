import { ObjinvError } from "../../errors.js";
import type { Open } from "../../tasks/open.js";
import { runRedirect } from "../../tasks/redirect.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import { type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { type SettingsOptions, settingsOf, withOperandAndPrevious, withSettingsOption } from "../options/settings.js";
import { reportRedirects } from "../render/redirect.js";

interface Options extends InputOptions, SettingsOptions {
  readonly previous?: readonly string[];
  readonly guess?: boolean;
  readonly strict?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

export const register: Register = (program, done) => {
  const command = program
    .command("redirect")
    .description("add redirects to a built site, so that the URLs of earlier releases keep working");
  withSettingsOption(withOperandAndPrevious(command, "site", "an html or dirhtml build folder, after objinv alias"))
    .option("--guess", "also apply the guesses at where dead URLs went")
    .option("--strict", "exit 1 when old URLs stay dead")
    .option("--dry-run", "list each redirect with its target and its reason, and write nothing")
    .option("--json", "print the report as JSON")
    .option("--verbose", "print every warning, and list each dead URL, unless one rule would mend a whole group")
    .addHelpText("after", "\nExample:\n  objinv redirect docs/_build/html --previous docs/published.json");
  withInputOptions(command, { allowStale: true }).action(async (site: string, options: Options) =>
    done(await redirect(site, options)),
  );
};

async function redirect(site: string, options: Options): Promise<ExitCode> {
  const settings = settingsOf(options);
  const previous = options.previous ?? settings.previous ?? [];
  if (previous.length === 0 && Object.keys(settings.urls ?? {}).length === 0) {
    throw new ObjinvError(
      "nothing to make redirects from: no earlier release is named, and there are no [urls] rules\n" +
        "Pass --previous with a snapshot of the published docs, their URL, or their build folder.",
    );
  }
  const open: Open = (location) => openInventory(location, options, "decide");
  const run = await runRedirect(site, { ...options, ...settings, previous }, open);
  reportRedirects({ ...run, site, settingsFile: settings.file }, options);
  return options.strict && run.result.dead.length > 0 ? EXIT.findings : EXIT.done;
}
