// What the Sphinx extension is told of one reference. python/objinv/_child.py has the same records.
import { CAUSES, wantsNearest } from "../../references/causes.js";
import type { LinkTarget } from "../../references/reference.js";
import type { BuildReferences } from "../../tasks/sphinx-references.js";
import { printable } from "../../text.js";

interface Reply {
  readonly target: LinkTarget | null;
  readonly cause: {
    kind: string;
    label: string;
    subject: string;
    text: string;
    isQuiet: boolean;
    wantsNearest: boolean;
  } | null;
}

export function toReply({ target, cause, isQuiet }: ReturnType<BuildReferences["resolve"]>): Reply {
  if (!cause) return { target: target ?? null, cause: null };
  const { kind } = cause;
  const subject = printable(cause.subject ?? "");
  const text = CAUSES[kind].describe(subject);
  return {
    target: null,
    cause: { kind, label: CAUSES[kind].label, subject, text, isQuiet, wantsNearest: wantsNearest(cause) },
  };
}
