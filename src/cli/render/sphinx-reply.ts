// What the Sphinx extension is told of one reference. python/objinv/_answers.py has the same records.
import { CAUSES, wantsNearest } from "../../references/causes.js";
import type { LinkTarget } from "../../references/reference.js";
import type { BuildAnswer } from "../../tasks/sphinx-references.js";
import { printable } from "../../text.js";

interface Reply {
  readonly target: LinkTarget | null;
  readonly isByRule: boolean;
  readonly cause: {
    kind: string;
    label: string;
    subject: string;
    text: string;
    isQuiet: boolean;
    canBeQuiet: boolean;
    wantsNearest: boolean;
  } | null;
}

export function toReply({ target, isByRule = false, cause, isQuiet, canBeQuiet }: BuildAnswer): Reply {
  if (!cause) return { target: target ?? null, isByRule, cause: null };
  const { kind } = cause;
  const { label, describe } = CAUSES[kind];
  const subject = printable(cause.subject ?? "");
  const text = describe(subject);
  return {
    target: null,
    isByRule,
    cause: { kind, label, subject, text, isQuiet, canBeQuiet, wantsNearest: wantsNearest(cause) },
  };
}
