// `--config`, `--baseline` and `--previous`, which several commands share.
import { type Command, Option } from "commander";
import { loadSettings, type Settings } from "../../io/settings.js";

export interface SettingsOptions {
  readonly config?: string;
  readonly baseline?: string;
}

export function settingsOf({ config, baseline }: SettingsOptions): Settings {
  const settings = loadSettings(config);
  return { ...settings, baseline: (baseline ?? settings.baseline) || undefined };
}

export function withSettingsOption(command: Command): Command {
  return command
    .option("--config <file>", "the settings (default: objinv.toml, or [tool.objinv] in pyproject.toml)")
    .option("--baseline <file>", "the file of accepted faults, in place of the one that the settings name")
    .addOption(new Option("--rules <file>", "the same as --config").hideHelp())
    .on("option:rules", (file: string) => command.setOptionValue("config", file));
}

/**
 * Adds the command's one operand, and `--previous`, which takes one release or several. In `--previous OLD SITE` the
 * option would take the operand too. So where that leaves none, it is the last value that did not follow the flag itself.
 */
export function withOperandAndPrevious(command: Command, operand: string, description: string): Command {
  return command
    .usage(`[options] <${operand}>`)
    .argument(`[${operand}]`, description)
    .option(
      "--previous <release...>",
      "an earlier release: a snapshot, a build folder, a URL or an inventory; one or more, newest first",
    )
    .hook("preAction", () => {
      if (command.args.length > 0) return;
      const { previous = [] } = command.opts<{ previous?: string[] }>();
      const at = followsFlag(command.parent?.args ?? []).lastIndexOf(false);
      if (at < 0) command.error(`error: missing required argument '${operand}'`, { code: "commander.missingArgument" });
      command.args = previous.splice(at, 1);
      command.processedArgs = [...command.args];
    });
}

/** For each value of `--previous` on a command line, whether it comes straight after the flag. */
function followsFlag(args: readonly string[]): boolean[] {
  let flagAt: number | undefined;
  return args.flatMap((arg, at) => {
    if (flagAt === at - 1 || !/^-./.test(arg)) return flagAt === undefined ? [] : [flagAt === at - 1];
    flagAt = arg === "--previous" ? at : undefined;
    return arg.startsWith("--previous=") ? [true] : [];
  });
}
