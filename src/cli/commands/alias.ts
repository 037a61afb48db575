import { hasNonstandardTypes } from "../../alias/evidence/standard-types.js";
import { acceptLinks } from "../../baseline/accepted.js";
import { ObjinvError } from "../../errors.js";
import { encodeInventory } from "../../inventory/encode.js";
import { acceptedBy } from "../../io/baseline-file.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { findPackages } from "../../io/packages.js";
import { checkSeconds } from "../../io/timeouts.js";
import { runAlias } from "../../tasks/alias.js";
import { type Open, openPrevious } from "../../tasks/open.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import { collect, INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { checkOutputIsFree, fileAt, save } from "../options/output.js";
import { type SettingsOptions, settingsOf, withOperandAndPrevious, withSettingsOption } from "../options/settings.js";
import { reportAliases } from "../render/alias.js";
import { tuneForShortRun } from "../tune-v8.js";

interface Options extends InputOptions, SettingsOptions {
  readonly source?: readonly string[];
  readonly previous?: readonly string[];
  readonly python?: string;
  readonly pythonTimeout?: number;
  readonly guess?: boolean;
  readonly strict?: boolean;
  readonly inherited?: boolean;
  readonly imports?: boolean;
  readonly dryRun?: boolean;
  readonly output?: string;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

const PREVIOUS_ADVICE =
  "Nothing was written: without this earlier release, the aliases that it carries would be lost for good.";

const READ_ONLY_FORMS = ["quartodoc-json", "docinventories-toml"];

export const register: Register = (program, done) => {
  const command = program
    .command("alias")
    .description("add entries for old paths, re-exports and class aliases, so that links to them resolve");
  withSettingsOption(withOperandAndPrevious(command, "inventory", INVENTORY))
    .option(
      "--source <path>",
      "a package, a module, a folder of packages, a glob, or NAME=PATH; repeatable (default: as pyproject.toml says, or ., src or lib)",
      collect,
    )
    .option("--python <exe>", "also import the packages with this interpreter, which runs their code")
    .option("--python-timeout <seconds>", "how long one module may hang for (default: 10)", (text) =>
      checkSeconds("pythonTimeout", Number(text)),
    )
    .option("--inherited", "also link inherited members; this can make the inventory many times larger")
    .option("--no-inherited", "do not, whatever the settings say")
    .option("--imports", "also link every plain import of a documented object")
    .option("--no-imports", "do not, whatever the settings say")
    .option("--guess", "also apply the guesses at where lost links went")
    .option("--strict", "exit 1 when links of an earlier release stay lost")
    .option("--dry-run", "list each alias with its target and its reason, and write nothing")
    .option("-o, --output <path>", "write to this file or folder, or to standard output for - (default: in place)")
    .option("--json", "print the report as JSON")
    .option("--verbose", "print every warning and lost link, not only the first few")
    .addHelpText("after", "\nExample:\n  objinv alias docs/_build/html --source src/pack");
  withInputOptions(command, { allowStale: true }).action(async (location: string, options: Options) =>
    done(await alias(location, options)),
  );
};

async function alias(location: string, options: Options): Promise<ExitCode> {
  const settings = settingsOf(options);
  const isAccepted = acceptedBy(settings.baseline);
  const loaded = await openInventory(location, options, "decide");
  const destination = options.dryRun ? undefined : destinationOf(location, loaded, options);
  const open: Open = (other) => openInventory(other, options, "decide");
  const previous = await openPrevious(options.previous ?? settings.previous ?? [], open, PREVIOUS_ADVICE);

  await tuneForShortRun();
  const { sources, ...run } = await runAlias(loaded.inventory, {
    ...settings,
    // Commander leaves out each option that was not given, so a flag replaces only the setting of its name.
    ...options,
    previous,
    site: loaded.folder,
    findSource: (names) => findPackages(".", names),
  });
  const result = acceptLinks(run.result, isAccepted);
  const hasRules = options.config !== undefined || Object.keys(settings.aliases ?? {}).length > 0;
  if (sources.length === 0 && previous.length === 0 && !hasRules && !hasNonstandardTypes(loaded.inventory)) {
    throw new ObjinvError(
      `${loaded.origin}: nothing to make aliases from: its packages are not in ., src or lib, and there are no rules\n` +
        "Pass --source PATH (the package's folder), --previous INVENTORY (an earlier release's) or --config FILE.",
    );
  }

  const isUnchanged = destination === loaded.path && destination !== undefined && result.aliases.length === 0;
  if (destination !== undefined && !isUnchanged) save(destination, encodeInventory(result.inventory), "inv");
  reportAliases({ loaded, settingsFile: settings.file, sources, previous, result, destination, isUnchanged }, options);
  return options.strict && result.lost.length > 0 ? EXIT.findings : EXIT.done;
}

function destinationOf(location: string, loaded: LoadedInventory, { output, json }: Options): string {
  const destination = output ?? loaded.path ?? (location === "-" ? "-" : undefined);
  if (destination === undefined)
    throw new ObjinvError(`${loaded.origin}: a URL cannot be rewritten in place; pass -o FILE, or --dry-run`);
  if (output === undefined && destination === loaded.path && READ_ONLY_FORMS.includes(loaded.format))
    throw new ObjinvError(
      `${loaded.origin}: its generator could not read this file once rewritten; pass -o objects.inv`,
    );
  if (output === undefined && destination === loaded.path && loaded.format === "snapshot")
    throw new ObjinvError(
      `${loaded.origin}: rewriting a snapshot would lose its pages and history; pass -o objects.inv`,
    );
  checkOutputIsFree("the inventory", destination, json);
  return fileAt(destination, "objects.inv");
}
