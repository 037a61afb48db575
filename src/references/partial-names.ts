// What a short name stands for in the project as a whole, where nothing binds it at the place where it is written.
// That is too little evidence for a link, but enough to tell the author what to write.
import { isClass } from "../inventory/entry-types.js";
import { typesFor } from "../inventory/roles.js";
import { leafOf, parentOf, rootOf } from "../names.js";
import { firstAndCount } from "../text.js";
import { type Cause, UNKNOWN } from "./causes.js";
import type { Meaning } from "./full-names.js";
import type { Knowledge } from "./knowledge.js";
import type { DeadReference } from "./reference.js";
import { showsCode, typesOf, wantsType } from "./roles.js";

/** How many names a cause lists. */
const MOST_NAMES = 3;

/**
 * `Path` is `pathlib.Path` if some module of the project imports that, and none gives the name another meaning.
 * That a name in some inventory ends in the target is no evidence: `I` is not `re.I`, nor `close` any one method.
 */
export function asPartialName(reference: DeadReference, { definitions, names }: Knowledge): Cause {
  const { target } = reference;
  const head = rootOf(target);
  const rest = target.slice(head.length);
  const isMember = (name: string): boolean => names.inProject(parentOf(name)).some(isClass);
  const documented = names.endingIn(head).filter((entry) => isClass(entry) || !isMember(entry.name));
  const inDocs = documented.map(({ name }) => name + rest);
  const inSource = definitions.bindingsOf(head).map((name) => name + rest);

  /** The name to write, by the entry that it leads to. */
  const advice = new Map<string, string>();
  for (const name of [...inDocs, ...inSource]) {
    const meanings = names.anywhere(name);
    // The author may just as well mean an object that no docs list.
    if (meanings.length === 0 && definitions.follow(name).kind !== "missing") return UNKNOWN;
    const entry = meanings.find((meaning) => suits(meaning, reference))?.entry.name;
    if (entry && !advice.has(entry)) advice.set(entry, inDocs.includes(name) ? name : entry);
  }
  const choices = [...advice.values()].sort();
  if (choices.length > 1) return { kind: "several-meanings", subject: firstAndCount(choices, MOST_NAMES) };
  // After `buffer = bytes` in one module, the word `buffer` in another need not mean `bytes`.
  return choices[0] && leafOf(choices[0]) === leafOf(target) ? { kind: "partial", subject: choices[0] } : UNKNOWN;
}

function suits(meaning: Meaning, reference: DeadReference): boolean {
  const { role, target } = reference;
  const wanted = typesFor(wantsType(reference) ? "py:class" : role === "any" ? "py:obj" : role);
  // A type alias is listed as a value, and only its capital letter tells it from one.
  const mayBeAlias = /^[A-Z]/.test(target) && typesOf(role).includes(meaning.type);
  return (wanted.includes(meaning.type) || mayBeAlias) && showsCode(reference, meaning);
}
