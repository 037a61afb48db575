// What the commands that take a conf.py share: their options, and opening it.
import type { Command } from "commander";
import { ObjinvError } from "../errors.js";
import type { Mapping } from "../inspect/mapping/merged.js";
import type { Conf, ConfOptions } from "../io/conf.js";
import { namesConf } from "../io/find-conf.js";
import { headersByOrigin } from "../io/http/headers.js";
import type { MappingOptions } from "../tasks/mapping/locations.js";
import { cacheMode, type Opened } from "../tasks/open.js";
import { EXIT, type ExitCode } from "./command.js";
import { type InputOptions, type OfferedFlags, openInventory, withInputOptions } from "./options/input.js";
import { printable, printWarning } from "./render/print.js";
import { WaitingLine } from "./render/waiting-line.js";
import { tuneForShortRun } from "./tune-v8.js";

export type ConfInputOptions = InputOptions & ConfOptions;

export const INVENTORY_OR_CONF =
  "a file, a build folder, a URL, - for standard input, or a conf.py for all the projects that it maps";

/** Adds the options that say how a conf.py is read and its inventories are loaded. Call it after the command's own. */
export function withConfOptions(command: Command, offered: OfferedFlags): Command {
  command
    .optionsGroup("conf.py options:")
    .option("--python <exe>", "run conf.py in this Python, instead of reading its text")
    .option("--python-timeout <seconds>", "how long conf.py may run (default: 120)", Number)
    .option("--source-dir <folder>", "Sphinx's source folder, if conf.py is not in it");
  return withInputOptions(command, offered);
}

/** Reads a conf.py, and gives the options to load its inventories with. */
export async function openConf(
  location: string | undefined,
  given: ConfInputOptions,
): Promise<{ conf: Conf; options: MappingOptions }> {
  const { baseUrl, timeout, headers = [] } = given;
  if (baseUrl !== undefined)
    throw new ObjinvError("--base-url is for one inventory; a conf.py gives each project's own");
  if (headers.some(({ origin }) => origin === undefined))
    throw new ObjinvError(
      "with a conf.py, --header must say which host it is for, as in --header 'https://kit.example Name: value'",
    );
  // Node looks up two host names at a time by default, so two that hang would hold up all the others.
  process.env.UV_THREADPOOL_SIZE ??= "64";
  await tuneForShortRun();
  const { readConf } = await import("../io/conf.js");
  const conf = await readConf(location, given);
  return { conf, options: { timeout, cache: cacheMode(given), headers: headersByOrigin(headers) } };
}

export function describeUnknownLine(file: string, line: number): string {
  return `${file}:${line}: this line may add or change entries, which only running conf.py can tell; pass --python`;
}

/** For `search` and `resolve`. A project that cannot be loaded gets a warning, and the others are still used. */
export async function openInventoryOrConf(location: string, given: ConfInputOptions): Promise<Opened | Mapping> {
  if (!namesConf(location)) {
    if (given.python === undefined && given.sourceDir === undefined) return openInventory(location, given, "inspect");
    throw new ObjinvError("--python and --source-dir are for a conf.py, and not for an inventory");
  }
  const { conf, options } = await openConf(location, { ...given, allowStale: true });
  const { loadProjects } = await import("../tasks/mapping/load.js");
  const { labelOf } = await import("../tasks/mapping/locations.js");
  const waiting = new WaitingLine(conf.entries.map(labelOf));
  const mapping = await loadProjects(conf, options, (index) => waiting.finish(index)).finally(() => waiting.close());
  const { file, projects, unloaded, unknownLine, warnings } = mapping;
  warnings.forEach(printWarning);
  for (const { key, status, problem } of unloaded)
    printWarning(
      printable(
        `"${key}" is left out: ${problem}${status === "unknown" && !given.python ? "; --python runs conf.py" : ""}`,
      ),
    );
  if (unknownLine !== undefined) printWarning(describeUnknownLine(file, unknownLine));
  if (projects.length > 0) return mapping;
  const cause =
    unloaded.length > 0 || unknownLine !== undefined
      ? "no project could be loaded"
      : "intersphinx_mapping has no entries";
  throw new ObjinvError(`${file}: ${cause}`, exitCodeForMiss(mapping) === EXIT.unreachable ? "unreachable" : "input");
}

/** While a host is down, finding nothing does not show that nothing is there. */
export function exitCodeForMiss({ unloaded }: Mapping): ExitCode {
  return unloaded.some(({ status }) => status === "down") ? EXIT.unreachable : EXIT.findings;
}
