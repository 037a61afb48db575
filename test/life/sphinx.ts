// What Sphinx would build from a project, in a thousandth of the time. sphinx.test.ts compares it with the real one.
import { deflateSync } from "node:zlib";
import { EXTRAS, REDIRECTS, refresh } from "./extras.js";
import { type Files, fileOf, linkFrom } from "./files.js";
import { type Class, type Document, type Heading, isClass, type Project } from "./project.js";
import { escapeHtml, permalink, themed } from "./theme.js";

/** A URL of a build. `name` is that of its Python object. The inventory lists the page of each, unless it is no document. */
export type Address = { url: string; serial?: number; name?: string; isUnlisted?: boolean };

/** `documents` are the files that an incremental build may skip, and `redirects` the author's own. */
export type Build = { files: Files; addresses: Address[]; documents: Set<string>; redirects: Record<string, string> };

/** The page on which viewcode shows a module. */
const sourcePageOf = (module: string) => `_modules/${module.replace(".", "/")}`;
const withSmartQuotes = (text: string) => text.replaceAll("'", "’");
const paragraph = (text: string, id?: string) => (text ? `<p${id ? ` id="${id}"` : ""}>${text}</p>\n` : "");

/** Gives each heading of a page its ids, as docutils and MyST do. The first is its permalink. */
function headingIds(markup: Document["markup"]) {
  const [taken, slugs] = [new Set<string>(), new Set<string>()];
  let numbered = 0;
  return ({ title, label }: Heading) => {
    const words = title
      .toLowerCase()
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[^a-z0-9]+/g, "-");
    const plain = words.replace(/^[-0-9]+|-+$/g, "");
    const id = plain && !taken.has(plain) ? plain : `id${++numbered}`;
    taken.add(id);
    if (markup === "rst") return (id === plain ? [id, label] : [label, id]).filter(Boolean);

    const stem = title
      .toLowerCase()
      .replaceAll(" ", "-")
      .replace(/[^\p{L}\p{N}-]/gu, "");
    let slug = stem;
    for (let count = 1; slugs.has(slug); count++) slug = `${stem}-${count}`;
    slugs.add(slug);
    return [...new Set(label ? [label, id, slug] : [id, slug])];
  };
}

/** A document's body, with its inventory lines and its URLs. `data-serial` tells the test's reader where it is. */
function render({ name, markup, title, sections }: Document, project: Project) {
  const url = project.url(name);
  const uri = project.builder === "html" ? encodeURI(url) : url;
  const link = (id: string) => (project.hasPermalinks ? permalink(id) : "");
  const idsOf = headingIds(markup);
  const lines = [`${name} std:doc -1 ${uri} ${withSmartQuotes(title.title)}`];
  const addresses: Address[] = [{ url, serial: title.serial }];
  const titles: [string, string | null][] = [];

  function openHeading(heading: Heading, tag: "h1" | "h2") {
    const { serial, text, label } = heading;
    const [ids, shown, marked] = [idsOf(heading), withSmartQuotes(heading.title), text && heading.paragraphLabel];
    if (label) lines.push(`${label} std:label -1 ${uri}#$ ${shown}`);
    if (marked) lines.push(`${marked} std:label -1 ${uri}#$ -`);
    titles.push([shown, tag === "h1" ? null : ids[0]]);
    for (const id of [...ids, marked]) if (id) addresses.push({ url: `${url}#${id}`, serial });
    const spans = ids.slice(1).map((id) => `<span id="${id}"></span>`);
    return `<section id="${ids[0]}" data-serial="${serial}">
${spans.join("")}<${tag}>${escapeHtml(shown)}${link(ids[0])}</${tag}>\n${paragraph(text, marked)}`;
  }

  function describe({ serial, name, text, module, methods }: Partial<Class>, scope: string): string {
    const [id, type] = [`${scope}.${name}`, methods ? "class" : "method"];
    const source = module ? `<a href="${linkFrom(url, project.url(sourcePageOf(module)))}#${name}"></a>` : "";
    lines.push(`${id} py:${type} 1 ${uri}#$ -`);
    addresses.push({ url: `${url}#${id}`, serial, name: id });
    return `<dl class="py ${type}" data-serial="${serial}">
<dt class="sig sig-object py" id="${id}"><span class="sig-name descname"><span class="pre">${name}</span></span>${source}${link(id)}</dt>
<dd>${paragraph(text)}${(methods ?? []).map((method) => describe(method, id)).join("")}</dd></dl>\n`;
  }

  let [body, closing] = [openHeading(title, "h1"), ""];
  for (const section of sections) {
    body += isClass(section) ? describe(section, section.module) : closing + openHeading(section, "h2");
    if (!isClass(section)) closing = "</section>\n";
  }
  return { body: `${body}${closing}</section>\n`, lines, addresses, titles };
}

/** The documents that say only where a page went. */
function notices({ redirects }: Project): (Document & { to?: string })[] {
  const title = { serial: -1, title: "Moved", text: "" };
  return redirects
    .filter(({ kind }) => kind === "a document with a meta refresh")
    .map(({ name, to }) => ({ name, markup: "rst", title, sections: [], to }));
}

/** The files of a clean build. */
export function build(project: Project): Build {
  const files = new Map<string, string | Buffer>();
  const [lines, addresses, documents] = [[] as string[], [] as Address[], new Set<string>()];
  const index = { alltitles: {} as Record<string, unknown[]>, docnames: [] as string[] };

  for (const document of [...project.documents, ...notices(project)]) {
    const [url, page] = [project.url(document.name), render(document, project)];
    const head = "to" in document ? refresh(linkFrom(url, document.to)) : "";
    files.set(fileOf(url), themed(url, document.title.title, page.body, head));
    if (project.copiesSources) files.set(`_sources/${document.name}.${document.markup}.txt`, document.title.text);
    documents.add(fileOf(url));
    lines.push(...page.lines);
    addresses.push(...(head ? [{ url }] : page.addresses));
    for (const [title, id] of page.titles) {
      index.alltitles[title] = [...(index.alltitles[title] ?? []), [index.docnames.length, id]];
    }
    index.docnames.push(document.name);
  }

  const modules = new Set(project.classes.map(({ module }) => sourcePageOf(module)));
  for (const name of ["genindex", "search", ...modules]) {
    files.set(fileOf(project.url(name)), themed(project.url(name), name, `<h1 id="index">${name}</h1>\n`));
  }

  const others = [
    ...project.extras.map((extra) => ({ url: extra.url, written: EXTRAS[extra.kind](extra) })),
    ...project.redirects.map((redirect) => ({ url: redirect.from, written: REDIRECTS[redirect.kind](redirect) })),
  ];
  for (const { url, written } of others) {
    for (const [path, content] of Object.entries(written)) {
      files.set(path, path === "_redirects" ? `${files.get(path) ?? ""}${content}` : content);
    }
    // The URLs of other docs are those docs' own concern.
    if (Object.keys(written).join() === fileOf(url)) addresses.push({ url, isUnlisted: true });
  }

  // Sphinx lists the module index even where it writes none.
  lines.push(
    `genindex std:label -1 ${project.url("genindex")} Index`,
    `modindex std:label -1 ${project.url("py-modindex")} Module Index`,
    `py-modindex std:label -1 ${project.url("py-modindex")} Python Module Index`,
    `search std:label -1 ${project.url("search")} Search Page`,
  );
  const header = `# Sphinx inventory version 2\n# Project: kit\n# Version: ${project.version}.0\n# The remainder of this file is compressed using zlib.\n`;
  files.set("objects.inv", Buffer.concat([Buffer.from(header), deflateSync(`${lines.sort().join("\n")}\n`)]));
  files.set("_static/basic.css", "body {}");
  files.set("searchindex.js", `Search.setIndex(${JSON.stringify(index)})`);
  files.set(
    ".buildinfo",
    `# Sphinx build info version 1\nconfig: ${project.version} ${project.copiesSources}\ntags: ${project.builder}\n`,
  );
  return {
    files: new Map([...files].map(([path, content]) => [path, Buffer.from(content)])),
    addresses,
    documents,
    redirects: Object.fromEntries(project.redirects.map(({ from, to }) => [from, to])),
  };
}

/** What a build writes over the last one. It skips the documents that are as they were, unless the settings changed. */
export function outdated(now: Build, last: Build): Files {
  const isSame = (path: string) => last.files.get(path)?.equals(now.files.get(path));
  return new Map([...now.files].filter(([path]) => !(now.documents.has(path) && isSame(path) && isSame(".buildinfo"))));
}

/** The package that the docs describe. */
export function pythonSource(project: Project) {
  const source = { "kit/__init__.py": "", "kit/core.py": "", "kit/parts.py": "" };
  const fileFor = (module: string) => `${module.replace(".", "/")}.py`;
  for (const { name, module, methods, formerModule } of project.classes) {
    source[fileFor(module)] +=
      `class ${name}:\n${methods.map(({ name }) => `    def ${name}(self):\n        pass\n`).join("")}`;
    if (formerModule) source[fileFor(formerModule)] += `from ${module} import ${name}\n`;
  }
  return source;
}
