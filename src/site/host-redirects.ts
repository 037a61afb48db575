// The `_redirects` file that Netlify, Cloudflare Pages and GitLab Pages read. Each line is `from to [status]`, and the
// first that matches applies. On Netlify and GitLab a file comes before a line that is not forced, so a stub would hide it.
import { obtain } from "../collections.js";
import { percentDecode } from "../inventory/uri.js";
import { barePathOf, isExternal } from "./url.js";

export const HOST_REDIRECTS_FILE = "_redirects";

/** What one line says of one path. */
export interface HostRedirect {
  readonly line: number;
  /** From the site's root, or another site's URL. */
  readonly to: string;
  /** Whether it comes before a file at that path, as `301!` does. */
  readonly isForced: boolean;
  /**
   * - `always`: the host sends every reader of that path there.
   * - `perhaps`: the line names that page, but in another spelling, on one domain, or under a prefix.
   * - `sometimes`: it has a condition, is a pattern for one domain, or says that the page is gone.
   */
  readonly applies: "always" | "perhaps" | "sometimes";
}

interface Rule extends HostRedirect {
  /** A path from the site's root, or a pattern for paths. */
  readonly from: string;
}

/** `from [query=value…] [to] [status[!]] [Condition=value…]`. A line that only asks for a role has no target. */
const LINE = /^(\S+)((?:\s+\w+=\S*)*)(?:\s+((?:\/|https?:\/\/)\S*))?(?:\s+(\d{3})(!?))?((?:\s+[\w-]+=\S*)*)$/;
/** `*` is any run of characters, and `:name` one name of a path. */
const PLACEHOLDER = /(\*|(?<=^|\/):[a-z]\w*)/i;

export class HostRedirects {
  /** The numbers of the lines that are in no form that a host documents. */
  readonly unknownLines: number[] = [];
  readonly #rules: readonly ((path: string) => HostRedirect | undefined)[];
  readonly #byPath = new Map<string, HostRedirect[]>();

  /** `isInSite` tells the names at the top of the build folder. */
  constructor(text: string, isInSite: (name: string) => boolean) {
    const rules = text.split(/\r\n?|\n/).flatMap((written, at) => {
      const line = written.replace(/(?:^|\s)#.*/, "").trim();
      const fields = LINE.exec(line);
      if (line !== "" && !fields?.[3] && !fields?.[6]) this.unknownLines.push(at + 1);
      return (fields && toRule(fields, at + 1)) ?? [];
    });
    this.#rules = withoutPrefix(rules, isInSite).map(toMatcher);
  }

  /** The lines that concern a path from the site's root, in their order. */
  at(path: string): readonly HostRedirect[] {
    return obtain(this.#byPath, path, () => this.#rules.flatMap((match) => match(path) ?? []));
  }
}

function toRule(
  [, source = "", query, to, status = "301", force, conditions]: string[],
  line: number,
): Rule | undefined {
  const path = source.replace(/^https?:\/\/[^/]*/, "");
  const from = trimmed(percentDecode(path));
  const isPattern = PLACEHOLDER.test(from);
  // `/* /` and `/en/* /en/404.html 404` send whatever is missing to one page. That says nothing of where a page went.
  const isCatchAll = (from === "*" && !to?.includes(":splat")) || (isPattern && status === "404");
  // `https://old.example/* https://new.example/:splat` only leads to this same site, under another name.
  const isForDomain = path !== source;
  if (to === undefined || isCatchAll || (isForDomain && from === "*")) return undefined;
  // With 200, the host sends the target's content in place of a redirect, which is as good.
  const isForAll = /^(?:200|30[12378])$/.test(status) && !query && !conditions;
  const rule: Rule = { line, from, to: to.replace(/^\//, ""), isForced: force === "!", applies: "always" };
  if (!isForAll) return { ...rule, applies: "sometimes" };
  return isForDomain ? inDoubt(rule) : rule;
}

/** The same line, for a path that the host may not match. */
function inDoubt(rule: Rule): Rule {
  return { ...rule, applies: rule.applies === "sometimes" || PLACEHOLDER.test(rule.from) ? "sometimes" : "perhaps" };
}

/** GitLab publishes a project at `/project/`, so its rules start with that, though the build folder has no such name. */
function withoutPrefix(rules: readonly Rule[], isInSite: (name: string) => boolean): readonly Rule[] {
  const local = rules.filter(({ to }) => !isExternal(to));
  const [name = ""] = (local[0] ?? rules[0])?.from.split("/") ?? [];
  const hasPrefix = (path: string): boolean => path.startsWith(`${name}/`);
  if (name === "" || isInSite(name) || !local.every(({ from, to }) => hasPrefix(from) && hasPrefix(to))) return rules;
  const cut = (path: string): string => (hasPrefix(path) ? path.slice(name.length + 1) : path);
  const shorter = rules.map((rule) => ({ ...rule, from: cut(rule.from), to: cut(rule.to) }));
  if (local.length > 0) return withoutPrefix(shorter, isInSite);
  // With no target in the site to show it, the name may as well be that of a folder which is gone.
  return [...rules, ...shorter.filter(({ from }) => from !== "*").map(inDoubt)];
}

function toMatcher({ from, ...rule }: Rule): (path: string) => HostRedirect | undefined {
  const parts = from.split(PLACEHOLDER);
  if (parts.length === 1) {
    const [bare, doubtful] = [barePathOf(from), inDoubt({ from, ...rule })];
    return (path) => (trimmed(path) === from ? rule : barePathOf(path) === bare ? doubtful : undefined);
  }
  const names = parts.filter((_, at) => at % 2 === 1).map((part) => (part === "*" ? ":splat" : part));
  const source = parts.map((part, at) => {
    if (at % 2 === 0) return part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&");
    return part === "*" ? "(.*)" : "([^/]+)";
  });
  // A `*` between slashes may be empty, so `old/*/a.html` matches `old/a.html`, and `old/*` matches `old`.
  const pattern = new RegExp(`^${source.join("").replace(/\/\(\.\*\)(?=\/|$)/g, "(?:/(.*))?")}/?$`);
  return (path) => {
    const values = pattern.exec(path)?.slice(1);
    if (!values) return undefined;
    const fill = (name: string): string => (names.includes(name) ? encodeURI(values[names.indexOf(name)] ?? "") : name);
    return {
      ...rule,
      to: rule.to.replace(/:[a-z]\w*/gi, fill).replace(/(?<!:)\/\/|^\//g, (slashes) => slashes.slice(1)),
    };
  };
}

/** Hosts match a path with or without its last slash. */
function trimmed(path: string): string {
  return path.replace(/^\/|\/$/g, "");
}
