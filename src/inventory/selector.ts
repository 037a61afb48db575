/** How settings name things: a Python name alone, or one entry as its type, a space and its name. */
export interface Selector {
  readonly type?: string;
  readonly name: string;
}

export function parseSelector(text: string): Selector {
  const [, type, name] = /^([\w-]+:\S+) +(.+)$/s.exec(text.trim()) ?? [];
  return type && name ? { type, name } : { name: text.trim() };
}

export function formatSelector({ type, name }: Selector): string {
  return type ? `${type} ${name}` : name;
}

/** Where settings take a URL of the site as well: `faq.html`, `guide/` and `faq.html#why` are URLs, and `pack.Box` is not. */
export function looksLikeUrl(text: string): boolean {
  return parseSelector(text).type === undefined && /[#/]|\.x?html?$/i.test(text);
}
