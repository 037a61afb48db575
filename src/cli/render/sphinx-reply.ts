// What the Sphinx extension is told of one reference. python/objinv/_answers.py declares these records.
import type { ExtensionOptions } from "../../io/extension-options.js";
import { CAUSES, type Cause, wantsNearest } from "../../references/causes.js";
import { type Answer, type DeadReference, isInType } from "../../references/reference.js";
import { printable } from "../../text.js";

type QuietTypes = ExtensionOptions["quietTypes"];

export function toReply(
  { entry, isByRule = false, cause }: Answer,
  reference: DeadReference,
  quietTypes: QuietTypes,
): object {
  if (!cause) return { entry: entry ?? null, isByRule, cause: null };
  const { kind } = cause;
  const { label, describe } = CAUSES[kind];
  const subject = printable(cause.subject ?? "");
  const [isQuiet, canBeQuiet] = [isQuietWith(quietTypes, cause, reference), isQuietWith("all", cause, reference)];
  const worded = { kind, label, subject, text: describe(subject) };
  return { entry: null, isByRule, cause: { ...worded, isQuiet, canBeQuiet, wantsNearest: wantsNearest(cause) } };
}

/** Whether there is nothing to link to, so that the reference becomes plain text with no warning. */
function isQuietWith(setting: QuietTypes, { kind }: Cause, reference: DeadReference): boolean {
  // Earlier releases of objinv linked such a word, so a warning would fail a strict build that passed with them.
  if (kind === "plain-word") return true;
  if (setting === "none") return false;
  if (["type-variable", "typeshed", "metadata", "described"].includes(kind)) return true;
  if (kind === "parameter") return reference.isDefaultRole === true;
  return isInType(reference) && (kind === "private-type-alias" || (kind === "type-alias" && setting === "all"));
}
