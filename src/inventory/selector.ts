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
