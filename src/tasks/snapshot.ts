// The whole of `snapshot`: read all of a release, and save it as one file without forgetting what the last one held.

import type { Fault } from "../baseline/fault.js";
import { ObjinvError, type Warning } from "../errors.js";
import { acceptedBy, changeBaseline } from "../io/baseline-file.js";
import { statOf } from "../io/files.js";
import type { FetchOptions } from "../io/http/options.js";
import { writeAtomically } from "../io/write.js";
import { optionName } from "../option-names.js";
import { aliasesIn, lossesBetween } from "../redirect/snapshot-losses.js";
import { couldNotRead } from "../redirect/summary.js";
import type { Release } from "../site/model.js";
import { encodeSnapshot } from "../site/snapshot.js";
import { count, encodeUtf8, few } from "../text.js";
import { type Open, openInventoryAt } from "./open.js";
import { spentLosses } from "./spent-losses.js";

interface Job {
  /** Replace the file even if aliases or redirects are lost by it, or it is no snapshot. */
  readonly force?: boolean;
  /** Patterns for the names and URLs that went on purpose. */
  readonly removed?: readonly string[];
  /** The file of accepted faults. Its losses are taken out when the snapshot replaces one of the `previous`. */
  readonly baseline?: string;
  readonly previous?: readonly string[];
}

export interface SnapshotOptions extends Job, FetchOptions {}

/** What a snapshot holds. */
export interface SnapshotResult {
  readonly project: string;
  readonly version: string;
  /** The aliases are among the entries. */
  readonly entries: number;
  readonly aliases: number;
  readonly pages: number;
  /** The URLs in its history. */
  readonly redirects: number;
  readonly bytes: number;
  /** The lines that were taken out of the baseline. */
  readonly spent?: readonly Fault[];
  readonly warnings: readonly Warning[];
}

/** Saves the release at `site`, a build folder or a URL, as the snapshot `file`. */
export async function saveSnapshot(site: string, file: string, options: SnapshotOptions = {}): Promise<SnapshotResult> {
  const { bytes, result } = await takeSnapshot(site, file, options, (location) => openInventoryAt(location, options));
  writeAtomically(file, bytes);
  spendLosses(options, result);
  return result;
}

/** Call it once the snapshot is saved. */
export function spendLosses({ baseline }: Job, { spent = [] }: SnapshotResult): void {
  if (baseline !== undefined) changeBaseline(baseline, { added: [], pruned: spent });
}

/** `file` is the one that the snapshot is to replace, if any. It writes nothing. */
export async function takeSnapshot(
  site: string,
  file: string | undefined,
  job: Job,
  open: Open,
): Promise<{ bytes: Uint8Array; result: SnapshotResult }> {
  const release = await (await open(site)).release();
  const { inventory, origin, pages, history, unread } = release;
  if (unread) {
    const advice = "Nothing was written: a snapshot needs the whole site, as a build folder or at its URL.";
    throw new ObjinvError(
      `${couldNotRead(origin, unread)}: ${unread.cause}\n${advice}`,
      unread.isBareCopy ? "input" : "unreachable",
    );
  }
  const warnings = file === undefined ? [] : await checkReplacing(file, release, job);
  const bytes = encodeUtf8(encodeSnapshot(release));
  const { project, version, entries } = inventory;
  const counts = {
    entries: entries.length,
    aliases: aliasesIn(release).length,
    pages: pages.length,
    redirects: history?.urls.size ?? 0,
    bytes: bytes.length,
  };
  const spent = file === undefined ? [] : await spentLosses({ file, release, bytes }, job, open);
  return { bytes, result: { project, version, ...counts, ...(spent.length > 0 && { spent }), warnings } };
}

async function checkReplacing(
  file: string,
  release: Release,
  { force, removed = [], baseline }: Job,
): Promise<Warning[]> {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size === 0) return [];
  const anyway = `To replace it anyway, pass ${optionName("force")}.`;
  const old = await readSnapshot(file).catch((error: unknown) => {
    if (!(error instanceof ObjinvError)) throw error;
    if (!force)
      throw new ObjinvError(
        `${error.message}\nNothing was written, since objinv cannot tell what would be lost. ${anyway}`,
      );
  });
  if (!old) return [];

  const { aliases, redirects, others } = lossesBetween(old, release, removed, acceptedBy(baseline));
  const lists = [
    ...(aliases.length > 0 ? [`${count(aliases.length, "alias", "aliases")} (${few(aliases)})`] : []),
    ...(redirects.length > 0 ? [`${count(redirects.length, "redirect")} (${few(redirects)})`] : []),
  ].join(" and ");
  if (lists && !force)
    throw new ObjinvError(
      `${file}: the new snapshot would lose ${lists}\n` +
        `Nothing was written. Run objinv alias and objinv redirect on the site with --previous ${file} first. ${anyway}`,
    );
  const rest = `${count(others.length, "link or URL", "links and URLs")} that no longer work`;
  return [
    ...(lists ? [{ message: `${file}: dropped ${lists}` }] : []),
    ...(others.length > 0 ? [{ message: `${file}: dropped ${rest}: ${few(others)}` }] : []),
  ];
}

async function readSnapshot(file: string): Promise<Release> {
  const opened = await openInventoryAt(file, {});
  if (opened.format !== "snapshot") throw new ObjinvError(`${file}: exists, and is an inventory, not a snapshot`);
  return opened.release();
}
