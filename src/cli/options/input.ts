// What every command that takes an inventory shares: its options, and opening it.

import { type Command, Option } from "commander";
import { originOf, parseHeaders } from "../../io/http/headers.js";
import { DEFAULT_TIMEOUT } from "../../io/http/options.js";
import { checkSeconds } from "../../io/timeouts.js";
import { describeStale, type Opened, type OpenOptions, openWith } from "../../tasks/open.js";
import { printWarning } from "../render/print.js";
import { bytesReceived, pagesRead, withProgress } from "../render/progress.js";
import { tuneForShortRun } from "../tune-v8.js";

export type InputOptions = Omit<OpenOptions, "onProgress">;

export const INVENTORY = "a file, a snapshot, a build folder, a URL, or - for standard input";

/** The parser of an option that can be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Every command accepts these two flags, but its help offers one only where it does something. */
export interface OfferedFlags {
  /** For a command that prints links. */
  readonly baseUrl?: boolean;
  /** For a command that does not fall back on the cache by itself. */
  readonly allowStale?: boolean;
}

/** Adds the options that say how an inventory is loaded. Call it after the command's own options. */
export function withInputOptions(command: Command, offered: OfferedFlags = {}): Command {
  return command
    .optionsGroup("URL options:")
    .addOption(new Option("--base-url <url>", "the URL that links are based on").hideHelp(!offered.baseUrl))
    .option("--timeout <seconds>", `the deadline for fetching an inventory (default: ${DEFAULT_TIMEOUT})`, (text) =>
      checkSeconds("timeout", Number(text)),
    )
    .option(
      "-H, --header <header>",
      "send '[https://host] Name: value', reading any $VARIABLE in the value; repeatable",
      collect,
    )
    .option("--offline", "use the cached copy, and make no request")
    .addOption(new Option("--allow-stale", "use the cached copy if the host is down").hideHelp(!offered.allowStale))
    .addOption(new Option("--no-cache", "neither read nor write the cache").conflicts(["offline", "allowStale"]))
    .optionsGroup("Options:")
    .hook("preAction", () => {
      const { header = [] } = command.opts<{ header?: readonly string[] }>();
      command.setOptionValue("headers", parseHeaders(header, inventoriesNamed(command)));
    });
}

/** The inventories on the command line: the first operand, `diff`'s NEW, and each `--previous`. */
function inventoriesNamed(command: Command): string[] {
  const operands = command.args.filter((_, at) => at === 0 || command.registeredArguments[at]?.name() === "new");
  return [...operands, ...(command.opts<{ previous?: readonly string[] }>().previous ?? [])];
}

/**
 * `inspect` commands may fall back on a cached copy when the host is down.
 * Those that `decide` what is published or merged (alias, diff) do so only when asked.
 */
type Purpose = "inspect" | "decide";

export async function openInventory(location: string, options: InputOptions, purpose: Purpose): Promise<Opened> {
  const origin = originOf(location);
  if (origin === undefined) return openWith(location, options, printWarning);

  await tuneForShortRun();
  const allowStale = purpose === "inspect" || options.allowStale;
  // Held back until the line of progress is gone.
  const warnings: string[] = [];
  const loaded = await withProgress(origin, bytesReceived, (onProgress) =>
    openWith(location, { ...options, allowStale, onProgress }, (warning) => warnings.push(warning)),
  ).finally(() => warnings.forEach(printWarning));
  const stale = describeStale(loaded);
  if (stale) printWarning(stale);
  return { ...loaded, readRelease: () => withProgress(origin, pagesRead, loaded.readRelease) };
}
