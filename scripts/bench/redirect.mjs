// `redirect` beside `check` on real sites, and on generated ones at two sizes.
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeInventory } from "../../dist/lib/codec.js";
import { median } from "./measure.mjs";
import { copy, siteOf } from "./sites.mjs";

/** Each docs package, with the Debian suites of its two releases. */
const SITES = [
  ["python-pandas-doc", "bookworm", "trixie"],
  ["python-scipy-doc", "bullseye", "bookworm"],
  ["python-django-doc", "bookworm", "trixie"],
  ["sphinx-doc", "bookworm", "trixie"],
];
const SECTIONS = 10;

/** Two releases, between which every page was renamed and every heading reworded. `textOf` gives each section's words. */
function generate(folder, pages, textOf) {
  return ["new", "old"].map((release) => {
    const root = join(folder, release);
    mkdirSync(root, { recursive: true });
    const entries = Array.from({ length: pages }, (_, page) => {
      const section = (at) =>
        `<section id="${release}-${at}"><h2>${release} ${"abcdefghij"[at]}</h2><p>${textOf(page, at)}</p></section>\n`;
      const name = `${release}${page}`;
      writeFileSync(join(root, `${name}.html`), Array.from({ length: SECTIONS }, (_, at) => section(at)).join(""));
      return { name, type: "std:doc", priority: -1, uri: `${name}.html`, title: name };
    });
    writeFileSync(join(root, "objects.inv"), encodeInventory({ project: "kit", version: "1", entries }));
    return root;
  });
}

const words = (topic, length = 40) => Array.from({ length }, (_, at) => `${topic}w${at}`).join(" ");
const TEXTS = {
  "Each section has its own text": (page, at) => words(`p${page}s${at}`),
  "Four in ten have one text, and the rest share half of theirs": (page, at) =>
    at < 4 ? words("same") : `${words("stock", 20)} ${words(`p${page}s${at}`, 20)}`,
};

export function benchRedirect({ watch, objinv, row, ms, times }) {
  const site = join(watch.scratch, "site");
  const redirect = (built, old) => objinv("redirect", copy(built, site), "--previous", old);
  /** The median of three runs, each on a fresh copy. */
  const time = (command) => median([1, 2, 3].map(() => watch.once(command())));

  console.log(
    "\n| Site | Pages | `check` | `redirect` | Its memory | From a snapshot | Snapshot, per URL |\n|---|--:|--:|--:|--:|--:|--:|",
  );
  for (const [name, ...suites] of SITES) {
    const [old, published] = suites.map((suite) => siteOf(suite, name));
    const snapshot = join(watch.scratch, `${name}.json`);
    const { project, pages } = JSON.parse(watch.output(objinv("snapshot", old, "-o", snapshot, "--json")));
    const { checked } = JSON.parse(watch.output([...redirect(published, snapshot), "--json"]));
    row(
      project,
      pages.toLocaleString("en"),
      ms(time(() => objinv("check", published))),
      ms(time(() => redirect(published, old))),
      `${watch.megabytes(redirect(published, old)).toFixed(0)} MB`,
      ms(time(() => redirect(published, snapshot))),
      `${(statSync(snapshot).size / checked).toFixed(0)} bytes`,
    );
  }

  console.log("\n| Generated site | 1,000 pages | 10,000 pages | Time |\n|---|--:|--:|--:|");
  for (const [at, [label, textOf]] of Object.entries(TEXTS).entries()) {
    const releases = [1000, 10_000].map((pages) => generate(join(watch.scratch, `${at}-${pages}`), pages, textOf));
    const [small, large] = releases.map(([built, old]) => time(() => redirect(built, old)));
    row(label, ms(small), ms(large), times(large / small));
  }
}
