// The parameters, named results and attributes that a docstring describes, in Sphinx's, NumPy's or Google's style.

export type Described = "parameter" | "result" | "attribute";

/** How each is introduced: by one of Sphinx's fields, as in `:param x:`, or by the heading of a section. */
const INTRODUCTIONS: readonly { readonly kind: Described; readonly field: RegExp; readonly heading: RegExp }[] = [
  {
    kind: "parameter",
    field: /^(?:param|parameter|arg|argument|key|keyword|kwarg|kwparam)$/,
    heading: /^(?:(?:Other |Keyword )?(?:Parameters|Arguments|Args)|Kwargs|Receives?)$/i,
  },
  { kind: "result", field: /^(?:return|yield)s?$/, heading: /^(?:Return|Yield)s?$/ },
  { kind: "attribute", field: /^[ic]?var$/, heading: /^Attributes$/ },
];

const FIELD = /^:(\w+) [^:]*?(\w+):(?: |$)/;
const HEADING = /^[A-Z][A-Za-z ]*$/;
/** `x, y : float` in NumPy's style, and `x (float): …` in Google's. The stars of `*args` are taken off first. */
const ITEM = /^(\w+(?:, ?\w+)*)(?: ?\(.*?\))? ?(?::|$)/;
/** A result may have a type and no name: `float` in NumPy's style, and `Path: …` in Google's. */
const UNNAMED_RESULT = /^[^:]*$|^[A-Z]\w*:/;

/** `docstring` is the literal as the source has it, with its quotes. */
export function namesDescribedIn(docstring: string): Record<Described, ReadonlySet<string>> {
  const names = { parameter: new Set<string>(), result: new Set<string>(), attribute: new Set<string>() };
  const lines = docstring.replace(/^[ru]?["']+/i, "").split("\n");
  let section: { readonly kind: Described; itemIndent?: number } | undefined;
  for (const [at, line] of lines.entries()) {
    const text = line.trim();
    const indent = line.search(/\S/);
    const [, field = "", name] = FIELD.exec(text) ?? [];
    const byField = INTRODUCTIONS.find((one) => one.field.test(field));
    const heading = /^-{3,}$/.test(lines[at + 1]?.trim() ?? "") ? text : /^(.*):$/.exec(text)?.[1];
    if (byField && name) names[byField.kind].add(name);
    else if (heading && HEADING.test(heading) && indent <= (section?.itemIndent ?? indent)) {
      const kind = INTRODUCTIONS.find((one) => one.heading.test(heading))?.kind;
      section = kind && { kind };
    } else if (section && /^(?!\* )[^-]/.test(text)) {
      section.itemIndent ??= indent;
      if (indent < section.itemIndent) section = undefined;
      else if (indent === section.itemIndent && !(section.kind === "result" && UNNAMED_RESULT.test(text)))
        for (const one of ITEM.exec(text.replace(/[\\*]/g, ""))?.[1]?.split(/, ?/) ?? []) names[section.kind].add(one);
    }
  }
  return names;
}
