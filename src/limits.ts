import { ObjinvError } from "./errors.js";

const MIB = 1024 * 1024;

/** Bounds far above real use, so that a hostile or runaway input ends in an error, not in exhausted memory. */
export const LIMITS = {
  inventoryBytes: { most: 128 * MIB, of: "128 MiB for an inventory, packed or unpacked" },
  inventoryLines: { most: 2_000_000, of: "2,000,000 lines in an inventory" },
  downloadBytes: { most: 64 * MIB, of: "64 MiB for a download, as sent or decoded" },
  headerBytes: { most: MIB, of: "1 MiB for the headers of a reply" },
  contentEncodings: { most: 3, of: "3 layers of Content-Encoding" },
  settingsBytes: { most: 16 * MIB, of: "16 MiB for a settings file" },
  sourceBytes: { most: 32 * MIB, of: "32 MiB for a source file" },
  confBytes: { most: MIB, of: "1 MiB for a conf.py that is read as text" },
  pageBytes: { most: 128 * MIB, of: "128 MiB for a built page" },
  pageSections: { most: 100_000, of: "100,000 sections on one page" },
  nesting: { most: 200, of: "200 levels of nesting" },
  ancestors: { most: 1000, of: "1,000 ancestors of one class" },
  importDepth: { most: 250, of: "250 modules that import one another in a chain" },
  aliases: { most: 2_000_000, of: "2,000,000 aliases" },
} as const;

export type Limit = keyof typeof LIMITS;

export class LimitError extends ObjinvError {}

/** Throws an error that names the limit when `amount` is past it. */
export function enforce(limit: Limit, amount: number): void {
  if (amount > LIMITS[limit].most) throw new LimitError(`past the limit of ${LIMITS[limit].of}`);
}
