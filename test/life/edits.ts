// What a project's authors do between releases. Each edit says what it did, or nothing if it had nothing to work on.
import { EXTRAS, REDIRECTS } from "./extras.js";
import { OTHER_SITE } from "./files.js";
import { type Class, type Document, type Heading, isClass, type Pick, type Project, type Section } from "./project.js";

/** Few, so that two sections often have the same. */
const TITLES = ["Notes", "Usage", "2.0", "What's new?", "Café & thé"];
const LENGTHS = [30, 30, 30, 6, 0];

const keysOf = <T extends object>(table: T) => Object.keys(table) as (keyof T)[];
const describe = (section: Section) => (isClass(section) ? `class ${section.name}` : `"${section.title}"`);
const remove = <T>(list: T[], item: T) => list.splice(list.indexOf(item), 1);

/** Any document but the front page, which Sphinx needs. */
const somePage = (project: Project, pick: Pick): Document | undefined => pick(project.documents.slice(1));

function someSection<T extends Section>(project: Project, pick: Pick, suits = (_: Section) => true) {
  const all = project.documents.flatMap((home) => home.sections.map((section) => ({ home, section: section as T })));
  return pick(all.filter(({ section }) => suits(section))) ?? { home: undefined, section: undefined };
}

const someHeading = (project: Project, pick: Pick) => someSection<Heading>(project, pick, (one) => !isClass(one));
const someClass = (project: Project, pick: Pick) => someSection<Class>(project, pick, isClass);

function rename(project: Project, page: Document, name: string) {
  project.formerNames.push(page.name);
  [page.formerName, page.name] = [page.name, name];
  return `rename ${page.formerName} to ${name}`;
}

function drop(project: Project, page: Document) {
  remove(project.documents, page);
  project.formerNames.push(page.name);
}

function discard(project: Project, page: Document) {
  drop(project, page);
  project.deletedDocuments.push(page);
  return `delete ${page.name}`;
}

/** Renames or deletes a page. `to` is where the author would send its readers. */
function vacate(project: Project, pick: Pick) {
  const page = somePage(project, pick);
  if (!page) return {};
  const { name } = page;
  const isRenamed = pick([true, true, false]);
  const story = isRenamed ? rename(project, page, project.newName(pick, page)) : discard(project, page);
  const successor = isRenamed ? page : pick(project.documents);
  return { story, name, from: project.url(name), to: project.url(successor.name) };
}

function addExtra(project: Project, pick: Pick, name: string) {
  const [kind, url] = [pick(keysOf(EXTRAS)), pick([project.url(name), `${name}.html`])];
  project.extras.push({ name, url, kind, page: project.heading() });
  return `put ${kind} at ${url}`;
}

function addRedirect(project: Project, pick: Pick, name: string, successor: string) {
  const [from, kind] = [project.url(name), pick(keysOf(REDIRECTS))];
  const to = kind === "a meta refresh to another site" ? OTHER_SITE : successor;
  project.redirects.push({ name, from, to, kind });
  return `redirect ${from} to ${to || "/"} by ${kind}`;
}

export const EDITS = {
  addPage(project, pick) {
    const page = project.document(project.newName(pick), pick(["rst", "md"]), [project.heading(pick(TITLES))]);
    project.documents.push(page);
    return `add ${page.name}.${page.markup}, with ${describe(page.sections[0])}`;
  },
  renamePage(project, pick) {
    const page = somePage(project, pick);
    return page && rename(project, page, project.newName(pick, page));
  },
  renamePageBack(project, pick) {
    const page = pick(project.documents.filter((one) => one.formerName && project.isFree(one.formerName, one)));
    return page && rename(project, page, project.claim(page.formerName));
  },
  swapPages(project, pick) {
    const [one, other] = [somePage(project, pick), somePage(project, pick)];
    if (one === other) return;
    [one.name, other.name] = [other.name, one.name];
    return `swap the names of ${one.name} and ${other.name}`;
  },
  moveFolder(project, pick) {
    const pages = project.documents.filter(({ name }) => name.startsWith("guide/"));
    if (pages.length === 0) return;
    const [folder, way] = [project.unique("manual"), pick(["nothing", "a rule", "a wildcard in _redirects"] as const)];
    for (const page of pages) rename(project, page, page.name.replace("guide", folder));
    if (way === "a rule") project.settings.urls["guide/"] = `${folder}/`;
    if (way === "a wildcard in _redirects") {
      // On Cloudflare the line would hide whatever else is in the folder, which is no fault of objinv's.
      project.extras = project.extras.filter(({ url }) => !url.startsWith("guide/"));
      project.redirects.push({ name: "guide", from: "guide/*", to: `${folder}/:splat`, kind: "a line in _redirects" });
    }
    return `move guide/ to ${folder}/, with ${way} to redirect it`;
  },
  splitPage(project, pick) {
    const { home, section } = someSection(project, pick);
    if (!home) return;
    const part = project.document(
      project.newName(pick),
      home.markup,
      home.sections.splice(home.sections.indexOf(section)),
    );
    project.documents.push(part);
    return `split ${home.name} at ${describe(section)}, into ${part.name}`;
  },
  mergePage(project, pick) {
    const page = somePage(project, pick);
    if (!page) return;
    drop(project, page);
    const into = pick(project.documents);
    into.sections.push(page.title, ...page.sections);
    return `merge ${page.name} into ${into.name}`;
  },
  scatterPage(project, pick) {
    const page = somePage(project, pick);
    if (!page) return;
    drop(project, page);
    for (const [at, section] of page.sections.entries())
      project.documents[at % project.documents.length].sections.push(section);
    return `share ${page.name} out among the other pages`;
  },
  deletePage(project, pick) {
    const page = somePage(project, pick);
    return page && discard(project, page);
  },
  bringPageBack(project, pick) {
    const page = pick(project.deletedDocuments);
    if (!page) return;
    remove(project.deletedDocuments, page);
    page.name = project.isFree(page.name) ? project.claim(page.name) : project.newName(pick);
    project.documents.push(page);
    return `bring back a deleted page as ${page.name}`;
  },

  addSection(project, pick) {
    const home = pick(project.documents);
    const title = pick([...TITLES, undefined]);
    const section = title ? project.heading(title, pick(LENGTHS)) : project.class();
    home.sections.splice(pick([0, home.sections.length]), 0, section);
    return `add ${describe(section)} to ${home.name}${section.text ? "" : ", with no text"}`;
  },
  moveSection(project, pick) {
    const { home, section } = someSection(project, pick);
    if (!home) return;
    const to = pick(project.documents);
    to.sections.push(...remove(home.sections, section));
    return `move ${describe(section)} from ${home.name} to the end of ${to.name}`;
  },
  retitleSection(project, pick) {
    const home = pick(project.documents);
    const heading = pick([home.title, ...home.sections].filter((section) => !isClass(section))) as Heading;
    const old = describe(heading);
    heading.title = pick([...TITLES, project.unique("Topic"), project.unique("Topic")]);
    return `retitle ${old} in ${home.name} as ${describe(heading)}`;
  },
  relabelSection(project, pick) {
    const { home, section } = someHeading(project, pick);
    if (!home) return;
    section.label = pick([project.unique("label"), undefined]);
    return `give ${describe(section)} in ${home.name} ${section.label ?? "no label"}`;
  },
  rewriteSection(project, pick) {
    const { home, section } = someSection(project, pick);
    if (!home) return;
    section.text = project.text(pick(LENGTHS));
    return `${section.text ? "rewrite" : "delete"} the text of ${describe(section)} in ${home.name}`;
  },
  deleteSection(project, pick) {
    const { home, section } = someSection(project, pick);
    if (!home) return;
    remove(home.sections, section);
    project.deletedSections.push({ section, home });
    return `delete ${describe(section)} from ${home.name}`;
  },
  bringSectionBack(project, pick) {
    const deleted = pick(project.deletedSections);
    if (!deleted) return;
    remove(project.deletedSections, deleted);
    const home = project.documents.includes(deleted.home) ? deleted.home : pick(project.documents);
    home.sections.push(deleted.section);
    return `bring back ${describe(deleted.section)} in ${home.name}`;
  },

  renameObject(project, pick) {
    const { section } = someClass(project, pick);
    if (!section) return;
    const object = pick([section, section, ...section.methods]);
    const old = object === section ? describe(section) : `method ${section.name}.${object.name}`;
    object.name = project.unique(object === section ? "Crate" : "pack");
    return `rename ${old} to ${object.name}`;
  },
  moveClass(project, pick) {
    const { section } = someClass(project, pick);
    if (!section) return;
    section.formerModule = pick([section.module, undefined]);
    section.module = section.module === "kit.core" ? "kit.parts" : "kit.core";
    return `move ${describe(section)} to ${section.module}${section.formerModule ? ", and import it where it was" : ""}`;
  },

  switchMarkup(project, pick) {
    const page = pick(project.documents);
    page.markup = page.markup === "rst" ? "md" : "rst";
    return `convert ${page.name} to .${page.markup}`;
  },
  switchBuilder(project) {
    project.builder = project.builder === "html" ? "dirhtml" : "html";
    return `switch to ${project.builder}`;
  },
  switchSourceCopies(project) {
    project.copiesSources = !project.copiesSources;
    return `set html_copy_source to ${project.copiesSources}`;
  },

  addExtraPage: (project, pick) => addExtra(project, pick, project.newName(pick)),
  replaceWithExtraPage(project, pick) {
    const { story, name } = vacate(project, pick);
    return story && project.isFree(name) ? `${story}, and ${addExtra(project, pick, name)}` : story;
  },
  dropExtraPages: (project) =>
    project.extras.splice(0).length > 0 ? "delete the pages that are no documents" : undefined,

  redirectPage(project, pick) {
    const { story, name, to } = vacate(project, pick);
    if (!story || !project.isFree(name)) return story;
    return `${story}, and ${addRedirect(project, pick, name, to)}`;
  },
  redirectPageToSection(project, pick) {
    const page = somePage(project, pick);
    if (!page) return;
    drop(project, page);
    const into = pick(project.documents);
    page.title.label ??= project.unique("label");
    into.sections.push(page.title, ...page.sections);
    const to = `${project.url(into.name)}#${page.title.label}`;
    return `merge ${page.name} into ${into.name}, and ${addRedirect(project, pick, page.name, to)}`;
  },
  dropRedirects: (project) =>
    project.redirects.splice(0).length > 0 ? "delete the author's own redirects" : undefined,

  writeRule(project, pick) {
    const { story, from, to } = vacate(project, pick);
    if (!story) return;
    project.settings.urls[from] = pick([to, to, OTHER_SITE]) || "index.html";
    return `${story}, and write a rule from ${from} to ${project.settings.urls[from]}`;
  },
  dropRules({ settings }) {
    if (Object.keys({ ...settings.urls, ...settings.aliases }).length === 0) return;
    Object.assign(settings, { urls: {}, aliases: {} });
    return "delete the rules";
  },
  listAsRemoved(project, pick) {
    const { story, from } = vacate(project, pick);
    if (!story) return;
    project.settings.removed.push(pick([from, `${from}#*`]));
    return `${story}, and list ${project.settings.removed.at(-1)} under removed`;
  },
  dropRemoved: ({ settings }) => (settings.removed.splice(0).length > 0 ? "empty the removed setting" : undefined),
  dropBaseline({ settings }) {
    if (!settings.baseline) return;
    settings.baseline = undefined;
    return "delete the baseline";
  },
} satisfies Record<string, (project: Project, pick: Pick) => string | undefined>;
