// How many of the URLs that died between two releases of a real site had anywhere to go, and how many of those arrive.
//
// A dead URL had somewhere to go if an object that was at it is still documented under its name, or if its section and one
// new section share half of their phrases, while no other in either release comes near. That is worked out here from the
// whole texts, where `redirect` has only a sample of the old ones.
import { join } from "node:path";
import { loadInventory } from "../../dist/lib/index.js";
import { openBuildFolder } from "../../dist/lib/io/site-files.js";
import { median } from "./measure.mjs";
import { copy, siteOf } from "./sites.mjs";

/** Each docs package, with the Debian suites of its two releases. */
const SITES = [
  ["python-attr-doc", "bullseye", "trixie"],
  ["python-celery-doc", "bullseye", "trixie"],
  ["python-click-doc", "bullseye", "trixie"],
  ["python-django-doc", "bookworm", "trixie"],
  ["python-flask-doc", "bullseye", "trixie"],
  ["python-hypothesis-doc", "bullseye", "trixie"],
  ["python-pandas-doc", "bookworm", "trixie"],
  ["python-pil-doc", "bookworm", "trixie"],
  ["python-pymongo-doc", "bullseye", "trixie"],
  ["python-pytest-doc", "bullseye", "bookworm"],
  ["python-scipy-doc", "bullseye", "bookworm"],
  ["python-werkzeug-doc", "bullseye", "trixie"],
  ["sphinx-doc", "bookworm", "trixie"],
];
const FEWEST_PHRASES = 12;

async function read(folder) {
  const { inventory } = await loadInventory(folder);
  const { pages } = openBuildFolder(folder, inventory);
  const sections = pages.all(inventory).flatMap(({ uri }) => {
    const { sections } = pages.page(pages.urlOf(uri).file);
    return sections.map(({ ids, phrases }) => ({ urls: ids.map((id) => `${uri}#${id}`), phrases }));
  });
  const holders = new Map();
  for (const section of sections)
    for (const phrase of section.phrases) (holders.get(phrase) ?? holders.set(phrase, []).get(phrase)).push(section);
  const byUrl = new Map(sections.flatMap((section) => section.urls.map((url) => [url, section])));
  return { inventory, holders, byUrl, objects: inventory.entries.filter(({ type }) => !type.startsWith("std:")) };
}

/** The one section of a site that is much like this one. */
function counterpartIn({ holders }, { phrases }) {
  const shared = new Map();
  for (const phrase of phrases.length >= FEWEST_PHRASES ? phrases : [])
    for (const other of holders.get(phrase) ?? []) shared.set(other, (shared.get(other) ?? 0) + 1);
  const [best, second] = [...shared]
    .map(([section, count]) => ({ section, likeness: count / (phrases.length + section.phrases.length - count) }))
    .sort((a, b) => b.likeness - a.likeness);
  return best?.likeness >= 0.5 && (second?.likeness ?? 0) * 2 <= best.likeness ? best.section : undefined;
}

/** For a dead URL, the URLs that would be right for it. */
function rightTargets(old, now) {
  // C++ overloads share a name, and differ in their ids.
  const keyOf = ({ type, name, uri }) => `${type} ${name} ${type.startsWith("cpp:") ? uri.split("#")[1] : ""}`;
  const named = new Map(now.objects.map((entry) => [keyOf(entry), entry.uri]));
  const byName = new Map(old.objects.filter((entry) => named.has(keyOf(entry))).map((entry) => [entry.uri, entry]));
  return (url) => {
    const entry = byName.get(url);
    const uri = entry && named.get(keyOf(entry));
    if (uri) return now.byUrl.get(uri)?.urls ?? [uri];
    const section = old.byUrl.get(url);
    const counterpart = section && counterpartIn(now, section);
    return counterpart && counterpartIn(old, counterpart) === section ? counterpart.urls : undefined;
  };
}

export async function benchMoves({ watch, objinv, row }) {
  console.log(
    "\n| Site | Dead URLs | Had somewhere to go | Of those, arrive there | Redirected in all |\n|---|--:|--:|--:|--:|",
  );
  const shares = [];
  for (const [name, ...suites] of SITES) {
    const [before, published] = suites.map((suite) => siteOf(suite, name));
    const [old, now] = [await read(before), await read(published)];
    const site = copy(published, join(watch.scratch, "site"));
    const json = (...args) => JSON.parse(watch.output(objinv(...args, "--json")));
    const dead = json("diff", before, site, "--urls").urls.dead.map(({ url }) => url);
    json("alias", site, "--previous", before);
    const led = new Map(json("redirect", site, "--previous", before).redirects.map(({ from, to }) => [from, to]));

    const targetsOf = rightTargets(old, now);
    const wanted = dead.map((url) => [url, targetsOf(url)]).filter(([, targets]) => targets);
    const arrived = wanted.filter(([url, targets]) => targets.includes(led.get(url)));
    const redirected = dead.filter((url) => led.has(url));
    shares.push([wanted.length / dead.length, arrived.length / wanted.length, redirected.length / dead.length]);
    const releases = `${now.inventory.project} ${old.inventory.version} to ${now.inventory.version}`;
    row(releases, ...[dead, wanted, arrived, redirected].map(({ length }) => length.toLocaleString("en")));
  }
  const percent = (share) => `${Math.round(share * 100)}%`;
  const typical = (at) => {
    const values = shares.map((one) => one[at]);
    return `${percent(median(values))} (${percent(Math.min(...values))} to ${percent(Math.max(...values))})`;
  };
  row("Median share, and range", "", ...[0, 1, 2].map(typical));
}
