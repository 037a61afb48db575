// An accepted loss is spent once the release is out. Its line must go, or it would hide the same loss in a later release.
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { faultsNotIn, faultsOf } from "../baseline/baseline.js";
import type { Fault } from "../baseline/fault.js";
import { loadBaseline } from "../io/baseline-file.js";
import { readBytes, statOf } from "../io/files.js";
import type { Settings } from "../io/settings.js";
import { possibleLossesOf } from "../redirect/snapshot-losses.js";
import type { Release } from "../site/model.js";
import { decodeAsSaved } from "../text.js";
import { loadRelease, type Open, openPrevious } from "./open.js";

/** A snapshot that is about to be saved. */
interface Replacement {
  readonly file: string;
  readonly release: Release;
  readonly bytes: Uint8Array;
}

/** None unless `previous` names the snapshot's file. A line stays for as long as another of the `previous` needs it. */
export async function spentLosses(
  { file, release, bytes }: Replacement,
  { baseline, previous = [] }: Pick<Settings, "baseline" | "previous">,
  open: Open,
): Promise<Fault[]> {
  const others = previous.filter((location) => realPath(location) !== realPath(file));
  if (!baseline || others.length === previous.length) return [];
  const losses = faultsOf(loadBaseline(baseline)).filter(([kind]) => kind !== "dead-reference");
  if (losses.length === 0) return [];

  const advice = "Nothing was written: this earlier release may still need lines of the baseline.";
  const needing = await openPrevious(others, async (location) => loadRelease(await open(location)), advice);
  // A job that saves the published docs again must leave what has been accepted for the next release.
  const isUnchanged = statOf(file)?.isFile() && textOf(readBytes(file, "inventoryBytes")) === textOf(bytes);
  return faultsNotIn(losses, [...needing, ...(isUnchanged ? [release] : [])].flatMap(possibleLossesOf));
}

function realPath(path: string): string {
  return statOf(path) ? realpathSync(path) : resolve(path);
}

function textOf(bytes: Uint8Array): string {
  return decodeAsSaved(bytes).replaceAll("\r\n", "\n");
}
