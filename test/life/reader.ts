// A reader with a very small browser. It knows nothing of objinv: it obeys the host, and runs whatever a page has.
import { DomUtils, parseDocument } from "htmlparser2";
import { type Files, ORIGIN, OTHER_SITE, textOf } from "./files.js";
import { type Routing, route } from "./host.js";

type Element = ReturnType<typeof DomUtils.findOne>;

/** Where a visit ends. */
export type Arrival = {
  /** Null if the host has no such page. */
  file: string | null;
  url: string;
  /** The section that the reader sees, or the page's first if the URL has no fragment, and the serials inside it. */
  serial?: number;
  inside: number[];
  /** The links of a page that has no section of its own. */
  links: string[];
  isLoop?: boolean;
  /** The first section of the page, which is what a browser shows if it cannot find the fragment. */
  top?: number;
  /** Whether objinv cannot follow a redirect on the way: it runs no script, and does not know the host's root. */
  isOpaque?: boolean;
};

/** The serial of whatever is on another site. */
const ELSEWHERE = -2;
const MOST_HOPS = 20;

const fromRoot = (url: URL) => decodeURIComponent(url.href.slice(ORIGIN.length));
const withoutFragment = (url: URL) => url.href.replace(/#.*/, "");

const isInlineScript = ({ name, attribs }: Element) => name === "script" && !attribs.src;
const isRefresh = ({ attribs }: Element) => attribs["http-equiv"]?.toLowerCase() === "refresh";

const parsed = new WeakMap<Buffer, Element[]>();
function elementsOf(page: Buffer) {
  if (!parsed.has(page))
    parsed.set(
      page,
      DomUtils.findAll(() => true, parseDocument(textOf(page)).children),
    );
  return parsed.get(page);
}

const visits = new WeakMap<Files, Map<string, Arrival>>();

/** `files` must not change afterwards, since the answer is kept. */
export function visit(files: Files, routing: Routing, address: string): Arrival {
  const known = visits.get(files) ?? new Map();
  if (!known.has(address)) visits.set(files, known.set(address, browse(files, routing, address)));
  return known.get(address);
}

function browse(files: Files, routing: Routing, address: string): Arrival {
  const tab = { url: new URL(address, ORIGIN), referrer: "", redirectCount: 0, storage: new Map<string, string>() };
  const opened: string[] = [];
  const fetch = (url: URL) => route(files, routing, decodeURIComponent(url.pathname.slice(1)));

  let isOpaque = false;
  const end = (file: string | null): Arrival => ({ file, url: fromRoot(tab.url), inside: [], links: [], isOpaque });

  for (let hops = 0; hops < MOST_HOPS; hops++) {
    if (!tab.url.href.startsWith(ORIGIN)) return { ...end(null), url: tab.url.href, serial: ELSEWHERE };
    const { file, location } = fetch(tab.url);
    if (location) {
      tab.url = new URL(location.includes("#") ? location : location + tab.url.hash, tab.url);
      tab.redirectCount++;
      continue;
    }
    if (!file) return end(null);

    const elements = elementsOf(files.get(file));
    const next = load(elements, tab, (src) => `${files.get(fetch(new URL(src, tab.url)).file) ?? ""}`);
    if (!next) {
      const seen = look(elements, tab.url);
      // A script that gives up on a loop spares the reader nothing but the wait.
      return { ...end(file), ...seen, isLoop: opened.includes(file) && !elements.some(isSection) };
    }
    opened.push(file);
    const refresh = elements.find(isRefresh);
    isOpaque ||= /url=\//.test(refresh?.attribs.content) || (!refresh && elements.some(isInlineScript));
    Object.assign(tab, { referrer: withoutFragment(tab.url), url: next, redirectCount: 0 });
  }
  return { ...end(null), isLoop: true };
}

type Tab = { url: URL; referrer: string; redirectCount: number; storage: Map<string, string> };

/** Runs a page's scripts, and then its meta refresh. Returns the page that either of them goes on to. */
function load(elements: Element[], tab: Tab, fetchScript: (src: string) => string): URL | undefined {
  let [next, isStopped, hashChanges] = [undefined as URL, false, 0];
  let readSoFar = elements;
  const listeners: (() => void)[] = [];
  const querySelectorAll = (selector: string) => readSoFar.filter(selects(selector)).map(toDom);
  const document = {
    referrer: tab.referrer,
    currentScript: undefined,
    querySelectorAll,
    querySelector: (selector: string) => querySelectorAll(selector)[0] ?? null,
    getElementById: (id: string) => toDom(readSoFar.find(({ attribs }) => attribs.id === id)),
  };
  function replace(href: string | URL) {
    const url = new URL(href, tab.url);
    if (!url.hash || withoutFragment(url) !== withoutFragment(tab.url)) next = url;
    else if (url.hash !== tab.url.hash) [tab.url, hashChanges] = [url, hashChanges + 1];
  }
  const window = {
    document,
    location: new Proxy({}, { get: (_, key) => (key === "replace" ? replace : tab.url[key]) }),
    sessionStorage: {
      getItem: (key) => tab.storage.get(key) ?? null,
      setItem: (key, text) => tab.storage.set(key, text),
    },
    performance: { getEntriesByType: () => [tab] },
    addEventListener: (type: string, listener: () => void) => type === "hashchange" && listeners.push(listener),
    stop: () => (isStopped = true),
  };

  const scripts = elements.filter(({ name }) => name === "script");
  const isDeferred = (script: Element) => Number("defer" in script.attribs);
  for (const script of scripts.sort((one, other) => isDeferred(one) - isDeferred(other))) {
    if (isStopped) break;
    readSoFar = isDeferred(script) ? elements : elements.slice(0, elements.indexOf(script));
    document.currentScript = toDom(script);
    const code = script.attribs.src ? fetchScript(script.attribs.src) : DomUtils.textContent(script);
    if (code) new Function("window", ...Object.keys(window), code)(window, ...Object.values(window));
  }
  readSoFar = elements;
  for (let heard = 0; heard < hashChanges && !next; heard++) {
    if (heard === MOST_HOPS) return tab.url;
    for (const listener of listeners) listener();
  }

  return next ?? (isStopped ? undefined : refreshOf(elements, tab.url));
}

function refreshOf(elements: Element[], url: URL) {
  const meta = elements.find(isRefresh);
  const href = /url='?([^']*)/i.exec(meta?.attribs.content ?? "")?.[1];
  return href && (meta.parent as Element).name !== "noscript" ? new URL(href, url) : undefined;
}

/** Takes a selector of one element, such as `a.moved[href]`. */
function selects(selector: string) {
  if (!/^\w*(\.[\w-]+|\[[\w-]+\])*$/.test(selector)) throw new Error(`The test's browser cannot select ${selector}`);
  const parts = selector.split(/(?=[.[])/);
  return ({ name, attribs }: Element) =>
    parts.every((part) => {
      if (part.startsWith(".")) return attribs.class?.split(" ").includes(part.slice(1));
      return part.startsWith("[") ? part.slice(1, -1) in attribs : part === name;
    });
}

function toDom(element?: Element) {
  if (!element) return null;
  const { attribs } = element;
  return {
    dataset: new Proxy({}, { get: (_, key: string) => attribs[`data-${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`] }),
    classList: { contains: (name: string) => selects(`.${name}`)(element) },
    getAttribute: (name: string) => attribs[name] ?? null,
    hash: /#.+/.exec(attribs.href ?? "")?.[0] ?? "",
  };
}

const isSection = (element: Element) => element.attribs?.["data-serial"] !== undefined;
const serialOf = (section: Element) => Number(section.attribs["data-serial"]);

function look(elements: Element[], url: URL) {
  const id = decodeURIComponent(url.hash.slice(1));
  const [target, first] = [elements.find(({ attribs }) => attribs.id === id), elements.find(isSection)];
  const isAtTop = !id || (target && elements.indexOf(target) < elements.indexOf(first));
  const section = isAtTop ? first : sectionAt(target);
  if (section)
    return {
      serial: serialOf(section),
      inside: DomUtils.findAll(isSection, section.children).map(serialOf),
      links: [],
    };
  const links = id ? [] : elements.filter(({ name, attribs }) => name === "a" && attribs.href);
  return {
    top: first && serialOf(first),
    links: links
      .map(({ attribs }) => new URL(attribs.href, url))
      .filter(({ href }) => href.startsWith(ORIGIN) || href.startsWith(OTHER_SITE))
      .map((link) => (link.href.startsWith(ORIGIN) ? fromRoot(link) : link.href)),
  };
}

/** The section that is on the screen when the browser has scrolled to an element. An empty one takes no room. */
function sectionAt(element?: Element): Element | undefined {
  if (!element || "hidden" in (element.attribs ?? {})) return undefined;
  if (isSection(element)) return element;
  return sectionAt(
    (element.children.length === 0 && DomUtils.nextElementSibling(element)) || (element.parent as Element),
  );
}
