// The whole of `snapshot`: read all of a release, and save it as one file without forgetting what the last one held.
import type { Fault } from "../baseline/fault.js";
import { goOnWithout, ObjinvError, type Warning } from "../errors.js";
import { hasAddedAliases } from "../inventory/added-aliases.js";
import { acceptedBy, changeBaseline } from "../io/baseline-file.js";
import { statOf } from "../io/files.js";
import type { FetchOptions } from "../io/http/options.js";
import { writeAtomically } from "../io/write.js";
import { optionName } from "../option-names.js";
import { aliasesIn, lossesBetween } from "../redirect/snapshot-losses.js";
import { couldNotRead, warnOfUnknown } from "../redirect/summary.js";
import type { Release } from "../site/model.js";
import { ABSENT, errorFor, lastKnown, type ReleaseReading, releaseFrom, type Unknown } from "../site/reading.js";
import { encodeSnapshot } from "../site/snapshot.js";
import { count, encodeUtf8, few } from "../text.js";
import { type Open, openInventoryAt } from "./open.js";
import { spentLosses } from "./spent-losses.js";

interface Job {
  /** Replace the file even if aliases or redirects are lost by it, or it is no snapshot. Go on without what the site withholds. */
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
): Promise<{ bytes: Uint8Array; result: SnapshotResult; hasAddedAliases: boolean }> {
  const found = await (await open(site)).readRelease();
  const old = file === undefined ? undefined : await readReplaced(file, job);
  const reading = job.force ? withLastKnown(found, old) : found;
  checkWhole(reading, job);
  const release = releaseFrom(reading);
  const { inventory, pages, history } = release;
  const warnings = [...warnOfUnknown(release), ...(old ? checkReplacing(releaseFrom(old), release, job) : [])];
  const bytes = encodeUtf8(encodeSnapshot(reading));
  const { project, version, entries } = inventory;
  const counts = {
    entries: entries.length,
    aliases: aliasesIn(release).length,
    pages: pages.length,
    redirects: history?.urls.size ?? 0,
    bytes: bytes.length,
  };
  const spent = file === undefined ? [] : await spentLosses({ file, release, bytes }, job, open);
  const result = { project, version, ...counts, ...(spent.length > 0 && { spent }), warnings };
  return { bytes, result, hasAddedAliases: hasAddedAliases(inventory) };
}

/** Whether asking again later would not help. Only then may `force` go on without the page or the history. */
function isLasting({ obstacle }: Pick<Unknown, "obstacle">): boolean {
  return obstacle === "refused" || obstacle === "damaged";
}

/** What is unknown never replaces what the `old` snapshot knew. */
function withLastKnown(found: ReleaseReading, old: ReleaseReading | undefined): ReleaseReading {
  const pages = new Map(found.pages);
  for (const [uri, page] of pages)
    if (page.state === "unknown") pages.set(uri, { ...page, lastKnown: lastKnown(old?.pages.get(uri) ?? page) });
  const { history, doubts = [] } = found;
  if (history.state !== "unknown" || !isLasting(history)) return { ...found, pages };
  const kept = old?.history ?? ABSENT;
  const message = `${history.cause}; the snapshot has ${kept === ABSENT ? "no history" : "the history that it had before"}`;
  return { ...found, pages, history: kept, doubts: [...doubts, { message }] };
}

function checkWhole({ history, ...reading }: ReleaseReading, { force }: Job): void {
  const { origin, unread } = releaseFrom({ ...reading, history: ABSENT });
  const ofPages = unread && { ...unread, cause: `${couldNotRead(origin, unread)}: ${unread.cause}` };
  const mayGoOn = (part: Pick<Unknown, "obstacle">): boolean => isLasting(part) && !unread?.isAll;
  const unknowns = [...(ofPages ? [ofPages] : []), ...(history.state === "unknown" ? [history] : [])];
  const missing = unknowns.find((part) => !force || !mayGoOn(part));
  if (!missing) return;
  const advice = mayGoOn(missing)
    ? `. To save the rest, pass ${optionName("force")}.`
    : ": a snapshot needs the whole site, as a build folder or at its URL.";
  throw errorFor({ ...missing, cause: `${missing.cause}\nNothing was written${advice}` });
}

/** The snapshot that `file` holds, if any. */
async function readReplaced(file: string, { force }: Job): Promise<ReleaseReading | undefined> {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size === 0) return undefined;
  try {
    const opened = await openInventoryAt(file, {});
    if (opened.format !== "snapshot") throw new ObjinvError(`${file}: exists, and is an inventory, not a snapshot`);
    return await opened.readRelease();
  } catch (error) {
    if (force || !(error instanceof ObjinvError)) return goOnWithout(error);
    throw new ObjinvError(
      `${error.message}\nNothing was written, since objinv cannot tell what would be lost. ${anyway()}`,
    );
  }
}

function anyway(): string {
  return `To replace it anyway, pass ${optionName("force")}.`;
}

function checkReplacing(old: Release, release: Release, { force, removed = [], baseline }: Job): Warning[] {
  const file = old.origin;
  const { aliases, redirects, others } = lossesBetween(old, release, removed, acceptedBy(baseline));
  const lists = [
    ...(aliases.length > 0 ? [`${count(aliases.length, "alias", "aliases")} (${few(aliases)})`] : []),
    ...(redirects.length > 0 ? [`${count(redirects.length, "redirect")} (${few(redirects)})`] : []),
  ].join(" and ");
  if (lists && !force)
    throw new ObjinvError(
      `${file}: the new snapshot would lose ${lists}\n` +
        `Nothing was written. Run objinv alias and objinv redirect on the site with --previous ${file} first. ${anyway()}`,
    );
  const rest = count(others.length, "link or URL that no longer works", "links and URLs that no longer work");
  return [
    ...(lists ? [{ message: `${file}: dropped ${lists}` }] : []),
    ...(others.length > 0 ? [{ message: `${file}: dropped ${rest}: ${few(others)}` }] : []),
  ];
}
