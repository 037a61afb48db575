// What every command that takes an inventory shares: its options, and opening it.

import { type Command, Option } from "commander";
import { ObjinvError } from "../../errors.js";
import type { Inventory } from "../../inventory/model.js";
import { type Header, headersFor, originOf, parseHeaders } from "../../io/http/headers.js";
import { checkTimeout, DEFAULT_TIMEOUT, type FetchOptions } from "../../io/http/options.js";
import { type LoadedInventory, loadInventory } from "../../io/load.js";
import { count, printWarning } from "../render/print.js";
import { withProgress } from "../render/progress.js";
import { tuneForShortRun } from "../tune-v8.js";

export interface InputOptions {
  readonly baseUrl?: string;
  readonly timeout?: number;
  /** Each `--header`, with the origin that it is for. */
  readonly headers?: readonly Header[];
  readonly offline?: boolean;
  readonly allowStale?: boolean;
  readonly cache?: boolean;
}

export const INVENTORY = "a file, a build folder, a URL, or - for standard input";

/** The parser of an option that can be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Adds the options that say how an inventory is loaded. Call it after the command's own options. */
export function withInputOptions(command: Command): Command {
  return command
    .optionsGroup("URL options:")
    .option("--base-url <url>", "the URL that links are based on")
    .option("--timeout <seconds>", `the deadline for fetching an inventory (default: ${DEFAULT_TIMEOUT})`, (text) =>
      checkTimeout(Number(text)),
    )
    .option(
      "-H, --header <header>",
      "send '[https://host] Name: value', reading any $VARIABLE in the value; repeatable",
      collect,
    )
    .option("--offline", "use the cached copy, and make no request")
    .option("--allow-stale", "use the cached copy if the host is down; only alias, diff and fetch need telling")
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
export type Purpose = "inspect" | "decide";

export async function openInventory(
  location: string,
  options: InputOptions,
  purpose: Purpose,
): Promise<LoadedInventory> {
  const { baseUrl, timeout, headers: given = [] } = options;
  const origin = originOf(location);
  if (origin === undefined) return loadInventory(location, { baseUrl });

  if (given.some((header) => header.origin === undefined))
    printWarning(`--header is not sent to a URL from the settings; to send it, write --header '${origin} Name: value'`);
  await tuneForShortRun();
  const how = { baseUrl, timeout, headers: headersFor(location, given), cache: cacheMode(options, purpose) };
  const loaded = await withProgress(origin, (onProgress) => loadInventory(location, { ...how, onProgress }));
  if (loaded.stale) {
    const { reason, fetchedAt } = loaded.stale;
    printWarning(`${loaded.origin}: ${reason}; using the cached copy, which is ${ageOf(fetchedAt)} old`);
  }
  return loaded;
}

/** Opens the earlier releases. `advice` goes under the error for one that cannot be loaded. */
export async function openPrevious(
  locations: readonly string[],
  options: InputOptions,
  advice: string,
): Promise<Inventory[]> {
  const inventories: Inventory[] = [];
  try {
    for (const location of locations) inventories.push((await openInventory(location, options, "decide")).inventory);
    return inventories;
  } catch (error) {
    throw error instanceof ObjinvError ? new ObjinvError(`${error.message}\n${advice}`, error.kind) : error;
  }
}

function cacheMode({ cache, offline, allowStale }: InputOptions, purpose: Purpose): FetchOptions["cache"] {
  if (cache === false) return "off";
  if (offline) return "offline";
  return purpose === "inspect" || allowStale ? "fallback" : "revalidate";
}

const UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

function ageOf(time: string): string {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [unit, length] = UNITS.find(([, length]) => seconds >= length) ?? ["second", 1];
  return count(Math.floor(seconds / length), unit);
}
