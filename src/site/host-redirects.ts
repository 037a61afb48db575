// The `_redirects` file that Netlify, Cloudflare Pages and GitLab Pages read. Each line is `from to [status]`, and the
// first that matches applies. Unless forced, it applies only where no file exists, so a stub would hide it.
import { percentDecode } from "../inventory/uri.js";
import { isExternal } from "./url.js";

export const HOST_REDIRECTS_FILE = "_redirects";

/** Where the host sends a path, both from the site's root, without the first slash. The target may be another site's URL. */
export type HostRedirects = (path: string) => string | undefined;

interface Rule {
  readonly line: number;
  readonly from: string;
  readonly to: string;
}

/** `isInSite` tells the names at the top of the build folder. */
export function parseHostRedirects(text: string, isInSite: (name: string) => boolean): HostRedirects {
  const written = text.split(/\r\n?|\n/).flatMap((line, at): Rule[] => {
    const [from = "", to = "", status = "301", ...conditions] = line
      .replace(/(?:^|\s)#.*/, "")
      .trim()
      .split(/\s+/);
    const isRedirect = /^30[12378]!?$/.test(status) && conditions.length === 0;
    // `/* /` sends whatever is missing to one page. That says nothing of where a page went, and a stub does better.
    const isCatchAll = from === "/*" && !to.includes(":splat");
    const isSound = from.startsWith("/") && (to.startsWith("/") || isExternal(to));
    return isRedirect && isSound && !isCatchAll ? [{ line: at, from: trimmed(percentDecode(from)), to }] : [];
  });
  const rules = withoutPrefix(written, isInSite);
  const isPattern = ({ from }: Rule): boolean => /\*$|(?:^|\/):/.test(from);
  const patterns = rules.filter(isPattern);
  const exact = new Map(rules.toReversed().flatMap((rule) => (isPattern(rule) ? [] : [[rule.from, rule] as const])));

  return (path) => {
    const literal = exact.get(trimmed(path));
    for (const { line, from, to } of patterns) {
      const values = literal && literal.line < line ? undefined : placeholdersIn(from, path);
      if (values) return to.replace(/:([a-z_]\w*)/gi, (whole, name) => values.get(name) ?? whole).replace(/^\//, "");
    }
    return literal?.to.replace(/^\//, "");
  };
}

/** GitLab publishes a project at `/project/`, so its rules start with that, though the build folder has no such name. */
function withoutPrefix(rules: readonly Rule[], isInSite: (name: string) => boolean): readonly Rule[] {
  const local = rules.filter(({ to }) => !isExternal(to));
  const [name = ""] = local[0]?.from.split("/") ?? [];
  const isPrefix = local.every(({ from, to }) => from.startsWith(`${name}/`) && to.startsWith(`/${name}/`));
  if (name === "" || isInSite(name) || !isPrefix) return rules;
  const cut = (path: string, prefix: string): string => (path.startsWith(prefix) ? path.slice(name.length + 1) : path);
  return rules.map((rule) => ({ ...rule, from: cut(rule.from, `${name}/`), to: cut(rule.to, `/${name}/`) }));
}

/** Hosts match a path with or without its last slash. */
function trimmed(path: string): string {
  return path.replace(/^\/|\/$/g, "");
}

/** What each `:name` stands for, and as `splat` the final `*`. Undefined if the path does not match. */
function placeholdersIn(pattern: string, path: string): Map<string, string> | undefined {
  const [wanted, given] = [pattern.split("/"), path.split("/")];
  const values = new Map<string, string>();
  for (const [at, segment] of wanted.entries()) {
    if (at === wanted.length - 1 && segment.endsWith("*")) {
      const rest = given.slice(at).join("/");
      const start = segment.slice(0, -1);
      return rest.startsWith(start) ? values.set("splat", encodeURI(rest.slice(start.length))) : undefined;
    }
    if (segment.startsWith(":") && given[at]) values.set(segment.slice(1), encodeURI(given[at]));
    else if (segment !== given[at]) return undefined;
  }
  return given.slice(wanted.length).join("") === "" ? values : undefined;
}
