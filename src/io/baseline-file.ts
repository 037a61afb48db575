// Reads and changes the file that the setting `baseline` names.
import type { IsAccepted } from "../baseline/accepted.js";
import {
  type Baseline,
  type BaselineChange,
  decodeBaseline,
  encodeBaseline,
  lists,
  withChange,
} from "../baseline/baseline.js";
import { encodeUtf8 } from "../text.js";
import { readBytes, statOf } from "./files.js";
import { writeAtomically } from "./write.js";

/** A file that does not exist yet is empty. */
export function loadBaseline(file: string): Baseline {
  return decodeBaseline(statOf(file) ? readBytes(file, "settingsBytes") : new Uint8Array(), file);
}

export function acceptedBy(file: string | undefined): IsAccepted {
  if (!file) return undefined;
  const baseline = loadBaseline(file);
  return (fault) => lists(baseline, fault);
}

/** The file is read again first, since someone may have edited it during a long build. With no change it is left alone. */
export function changeBaseline(file: string, change: BaselineChange): void {
  if (change.added.length + change.pruned.length > 0)
    writeAtomically(file, encodeUtf8(encodeBaseline(withChange(loadBaseline(file), change))));
}
