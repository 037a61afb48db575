// What every command that takes an inventory shares: its options, and opening it.
import type { Command } from "commander";
import { type LoadedInventory, loadInventory } from "../io/load.js";

export interface InputOptions {
  readonly baseUrl?: string;
}

/** Adds the options that say how an inventory is loaded. Call it after the command's own options. */
export function withInputOptions(command: Command): Command {
  return command.option("--base-url <url>", "the URL that links are based on");
}

/**
 * `inspect` commands may fall back on a cached copy when the host is down.
 * Those that `decide` what is published or merged (alias, diff) do so only when asked.
 */
export type Purpose = "inspect" | "decide";

export function openInventory(location: string, options: InputOptions, _purpose: Purpose): Promise<LoadedInventory> {
  return loadInventory(location, options);
}
