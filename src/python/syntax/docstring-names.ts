// The parameters and attributes that a docstring describes, in Sphinx's, NumPy's or Google's style.

interface DescribedNames {
  readonly parameters: ReadonlySet<string>;
  readonly attributes: ReadonlySet<string>;
}

const FIELD = /^:(param|parameter|arg|argument|key|keyword|kwarg|kwparam|ivar|cvar|var) [^:]*?(\w+):(?: |$)/;
const HEADING = /^[A-Z][A-Za-z ]*$/;
const PARAMETER_HEADING = /^(?:(?:Other |Keyword )?(?:Parameters|Arguments|Args)|Kwargs)$/i;
/** `x, y : float` in NumPy's style, and `x (float): …` in Google's. */
const ITEM = /^(\w+(?:, ?\w+)*)(?: ?\(.*?\))? ?(?::|$)/;

/** `docstring` is the literal as the source has it, with its quotes. */
export function namesDescribedIn(docstring: string): DescribedNames {
  const [parameters, attributes] = [new Set<string>(), new Set<string>()];
  const lines = docstring.replace(/^[ru]?["']+/i, "").split("\n");
  let section: { readonly names: Set<string>; itemIndent?: number } | undefined;
  for (const [at, line] of lines.entries()) {
    const text = line.trim();
    const indent = line.search(/\S/);
    const [, field, name] = FIELD.exec(text) ?? [];
    const heading = /^-{3,}$/.test(lines[at + 1]?.trim() ?? "") ? text : /^(.*):$/.exec(text)?.[1];
    if (field && name) (field.endsWith("var") ? attributes : parameters).add(name);
    else if (heading && HEADING.test(heading) && indent <= (section?.itemIndent ?? indent)) {
      const names = heading === "Attributes" ? attributes : PARAMETER_HEADING.test(heading) ? parameters : undefined;
      section = names && { names };
    } else if (section && /^[^-]/.test(text)) {
      section.itemIndent ??= indent;
      if (indent < section.itemIndent) section = undefined;
      else if (indent === section.itemIndent)
        for (const one of ITEM.exec(text)?.[1]?.split(/, ?/) ?? []) section.names.add(one);
    }
  }
  return { parameters, attributes };
}
