// Cross-references as people write them, in reStructuredText and in MyST, and what Sphinx's roles make of them.
import { ObjinvError } from "../errors.js";
import { typesFor } from "../inventory/roles.js";

export type Markup = "rst" | "myst";

export interface Reference {
  /** With its domain, as in `py:class`, or `any`. A role that Sphinx lacks is left as it was written. */
  readonly role: string;
  /** What the role asks intersphinx for. */
  readonly target: string;
  readonly markup: Markup;
  /** Written with `:external:`, which skips the project's own objects and `intersphinx_disabled_reftypes`. */
  readonly isExternal: boolean;
  /** The `name` of `:external+name:`. */
  readonly inventory?: string;
  /** Starts with `!`. */
  readonly isSuppressed: boolean;
}

/** No type lists these roles, so they work within a project and never through intersphinx. */
const LOCAL_ROLES = new Set(["py:const", "py:deco", "std:numref"]);
const DROPS_PARENTHESES = /^(\w+:(func|meth)|cpp:any)$/;
/** docutils marks an escaped character by turning its backslash into this. */
const ESCAPE = "\0";

const RST = /^:([\w+:.-]+):`(.+)`$/s;
const RST_ROLE_LAST = /^`([^`]+)`:([\w+:.-]+):$/;
/** Backticks are a nuisance in a shell, so they may be left out. */
const RST_UNQUOTED = /^:((?:external(?:\+[^:]+)?:)?(?:(?:py|std|c|cpp|js|rst):)?[\w-]+):([^`]*)$/;
const MYST = /^\{([\w+:-]+)\}(`+)(.*)$/s;

export function isSphinxRole(role: string): boolean {
  return typesFor(role).length > 0 || LOCAL_ROLES.has(role) || takesExpression(role);
}

export function takesExpression(role: string): boolean {
  return /^(c|cpp):t?expr$/.test(role);
}

/** The reference, or undefined for text that has no role. */
export function readReference(text: string): Reference | undefined {
  const [, mystRole, fence = "", rest = ""] = MYST.exec(text) ?? [];
  if (mystRole) {
    const end = rest.indexOf(fence);
    const isClosed = end > 0 && end + fence.length === rest.length;
    return isClosed ? interpret(mystRole, rest.slice(0, end).replaceAll("\n", " "), "myst") : undefined;
  }
  const roleFirst = text.replace(RST_ROLE_LAST, ":$2:`$1`");
  const [, role, content] = RST.exec(roleFirst) ?? RST_UNQUOTED.exec(roleFirst) ?? [];
  if (!role || !content || content.trim() !== content) return undefined;
  return interpret(role, content.replace(/\\(.?)/gs, `${ESCAPE}$1`), "rst");
}

/** Like `readReference`, but a bare name stands for `:any:`, and a botched reference is an error. */
export function parseReference(text: string): Reference {
  const reference = readReference(text);
  if (reference && takesExpression(reference.role) && !/^\w+$/.test(reference.target))
    throw new ObjinvError(`${text} is an expression, in which each name is a link; ask for one name at a time`);
  if (reference) return reference;
  if (/^$|^:[\w+:-]+:$|^\{[\w+:-]+\}$|`/.test(text)) {
    throw new ObjinvError(
      `"${text}" is not a reference; write it as ':class:\`pack.Name\`', in single quotes, or the shell takes the backticks`,
    );
  }
  return interpret("any", text, "rst");
}

/** With no first colon, `func:pack.name` would be read as `pack.name` of any type, in an inventory called `func`. */
export function refuseBareRole(text: string): void {
  const role = readReference(`:${text}`)?.role;
  if (role && isSphinxRole(role)) throw new ObjinvError(`"${text}" lacks the colon before its role; write ':${text}'`);
}

/** Writes a role and its content so that the markup hands the role exactly that content. */
export function writeReference(role: string, content: string, markup: Markup): string {
  if (markup === "rst") return `:${role}:\`${content.replace(/[\\`]/g, "\\$&")}\``;
  const fence = fenceFor(content);
  return `{${role}}${fence}${content}${fence}`;
}

/** A Markdown code span's fence must be longer than any run of backticks in it. */
export function fenceFor(content: string): string {
  return "`".repeat((content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0) + 1);
}

/** A role as people write it: `py` is the default domain, and `std` is always searched. */
export function shortRole(role: string): string {
  return role.replace(/^(py|std):/, "");
}

function interpret(written: string, content: string, markup: Markup): Reference {
  const [prefix = "", inventory] = /^external(?:\+([^:]+))?:/.exec(written) ?? [];
  const isExternal = prefix !== "";
  const role = isExternal ? qualifyExternal(written.slice(prefix.length)) : qualify(written.toLowerCase());
  // `title <target>` splits at the first `<` that is neither escaped nor the first character.
  const opening = content.search(/(?<=[^\0])</);
  const hasTitle = opening > 0 && content.endsWith(">");
  const target = (hasTitle ? content.slice(opening + 1, -1) : content).replace(/\0[ \n]?/g, "");
  const isSuppressed = content.startsWith("!");
  return { role, target: normalise(role, target, hasTitle), markup, isExternal, inventory, isSuppressed };
}

/** Sphinx tries the named domain, or else the default one, and then `std`. */
function qualify(role: string): string {
  const [, domain = "py", name = role] = /^(py|c|cpp|js|rst):(.*)$/.exec(role) ?? [];
  return [`${domain}:${name}`, `std:${name}`].find(isSphinxRole) ?? role;
}

/** `:external:` keeps to a domain that is named, minds letter case, and has no `any`. */
function qualifyExternal(role: string): string {
  return [`py:${role}`, `std:${role}`].find(isSphinxRole) ?? (role === "any" ? "external:any" : role);
}

/** What each role's `process_link` does to its target. */
function normalise(role: string, written: string, hasTitle: boolean): string {
  let target = role === "std:ref" || role === "std:numref" ? written.toLowerCase() : written;
  if (DROPS_PARENTHESES.test(role)) target = target.replace(/\(\)$/, "");
  if (role === "std:option" || takesExpression(role)) return target;
  if (role === "std:token") return target.replace(/^~+/, "");
  if (!/^(py|js|c|cpp):/.test(role)) return target.replace(/\s+/g, " ");
  if (!hasTitle) target = target.replace(/^~+/, "");
  return /^(py|js):/.test(role) ? target.replace(/^\./, "") : target;
}
