// The faults that a project can accept for now, and how each is written as a line of its baseline.
import { ObjinvError } from "../errors.js";
import { printable } from "../text.js";

/** A reference stands in a document, or in the docstring of an object. */
export type ReferenceFault = readonly [
  kind: "dead-reference",
  holder: "document" | "docstring",
  holderName: string,
  role: string,
  target: string,
];
type LinkFault = readonly [kind: "lost-link", type: string, name: string];
type UrlFault = readonly [kind: "dead-url", url: string];

/** The words of its line. python/objinv/_faults.py makes the same list of a dead reference. */
export type Fault = ReferenceFault | LinkFault | UrlFault;
export type FaultKind = Fault[0];

/** Each kind of fault, with what a summary calls it, and the form of its line. */
export const FAULT_KINDS = {
  "dead-reference": { noun: "dead reference", form: "dead-reference document|docstring NAME ROLE TARGET" },
  "lost-link": { noun: "lost link", form: "lost-link TYPE NAME" },
  "dead-url": { noun: "dead URL", form: "dead-url URL" },
} as const satisfies Record<FaultKind, { noun: string; form: string }>;

export function lostLink({ type, name }: { readonly type: string; readonly name: string }): Fault {
  return ["lost-link", type, name];
}

export function deadUrl(url: string): Fault {
  return ["dead-url", url];
}

/** A word that is not empty, does not start like a comment, and holds no space, quote or invisible character. */
const PLAIN_WORD = /^(?!#)[^\s"\p{Cc}\p{Cf}\p{Cs}\ufffd]+$/u;

export function formatFault(fault: Fault): string {
  return fault.map((word) => (PLAIN_WORD.test(word) ? word : quote(word))).join(" ");
}

/** U+FFFD is escaped, since in the file it stands for a byte that could not be read. */
function quote(word: string): string {
  return printable(JSON.stringify(word)).replaceAll("\ufffd", "\\ufffd");
}

const WORD = /\s*(?:("(?:[^"\\]|\\.)*")|([^\s"#][^\s"]*))(?=\s|$)/guy;

/** A line's fault, and the comment at its end or the empty string. */
export function parseFault(line: string): { fault: Fault; comment: string } {
  const matches = [...line.matchAll(WORD)];
  const words = matches.map(([, quoted, plain = ""]) => (quoted === undefined ? plain : unquote(quoted)));
  const comment = line.slice(matches.reduce((length, [text]) => length + text.length, 0)).trim();
  const [kind = ""] = words;
  if (!isKind(kind)) throw new ObjinvError(`a line must start with one of ${Object.keys(FAULT_KINDS).join(", ")}`);
  if (isFault(kind, words) && /^(?:#|$)/.test(comment)) return { fault: words, comment };
  throw new ObjinvError(`expected ${FAULT_KINDS[kind].form}, with "quotes" around a word that holds a space`);
}

function isKind(word: string): word is FaultKind {
  return Object.hasOwn(FAULT_KINDS, word);
}

function isFault(kind: FaultKind, words: readonly string[]): words is Fault {
  const hasHolder = kind !== "dead-reference" || words[1] === "document" || words[1] === "docstring";
  return hasHolder && words.length === FAULT_KINDS[kind].form.split(" ").length;
}

function unquote(quoted: string): string {
  try {
    return JSON.parse(quoted);
  } catch {
    throw new ObjinvError(`${printable(quoted)} is not a JSON string`);
  }
}
