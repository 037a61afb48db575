import { ObjinvError } from "../../errors.js";
import { loadSettings } from "../../io/settings.js";
import type { Open } from "../../tasks/open.js";
import { runRedirect } from "../../tasks/redirect.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import { type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { reportRedirects } from "../render/redirect.js";

interface Options extends InputOptions {
  readonly previous?: readonly string[];
  readonly rules?: string;
  readonly guess?: boolean;
  readonly strict?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

export const register: Register = (program, done) => {
  const command = program
    .command("redirect")
    .description("add redirects to a built site, so that the URLs of earlier releases keep working")
    .argument("<site>", "an html or dirhtml build folder, after objinv alias")
    .option(
      "--previous <release...>",
      "an earlier release: a build folder, an inventory or a URL; one or more, newest first",
    )
    .option("--rules <file>", "the settings (default: objinv.toml, or [tool.objinv] in pyproject.toml)")
    .option("--guess", "also apply the guesses at where dead URLs went")
    .option("--strict", "exit 1 when old URLs stay dead")
    .option("--dry-run", "list each redirect with its target and its reason, and write nothing")
    .option("--json", "print the report as JSON")
    .option("--verbose", "print every warning and dead URL, not only the first few")
    .addHelpText("after", "\nExample:\n  objinv redirect docs/_build/html --previous https://docs.example/en/stable/");
  withInputOptions(command).action(async (site: string, options: Options) => done(await redirect(site, options)));
};

async function redirect(site: string, options: Options): Promise<ExitCode> {
  const settings = loadSettings(options.rules);
  const previous = options.previous ?? settings.previous ?? [];
  if (previous.length === 0 && Object.keys(settings.urls ?? {}).length === 0) {
    throw new ObjinvError(
      "nothing to make redirects from: no earlier release is named, and there are no [urls] rules\n" +
        "Pass --previous with the URL of the published docs, or with their build folder.",
    );
  }
  const open: Open = (location, companions) => openInventory(location, { ...options, companions }, "decide");
  const run = await runRedirect(site, { ...settings, ...options, previous }, open);
  reportRedirects({ ...run, site, settingsFile: settings.file }, options);
  return options.strict && run.result.dead.length > 0 ? EXIT.findings : EXIT.done;
}
