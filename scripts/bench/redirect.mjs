// `redirect` beside `check` on real sites, and on a generated one at two sizes.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { encodeInventory } from "../../dist/lib/codec.js";
import { systemPython } from "../system-python.mjs";
import { median } from "./measure.mjs";

/** Each docs package, with the Debian suites of its two releases. */
const SITES = [
  ["python-pandas-doc", "bullseye", "bookworm"],
  ["python-pandas-doc", "bookworm", "trixie"],
  ["python-scipy-doc", "bullseye", "bookworm"],
  ["python-django-doc", "bookworm", "trixie"],
  ["sphinx-doc", "bookworm", "trixie"],
];

function siteOf(suite, name) {
  const options = {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    encoding: "utf8",
    stdio: ["ignore", "pipe", 2],
  };
  return execFileSync(systemPython(), ["-B", "-m", "accuracy.sites", suite, name], options).trim();
}

function copy(from, to, ...flags) {
  rmSync(to, { recursive: true, force: true });
  execFileSync("cp", ["--archive", ...flags, from, to]);
  return to;
}

/** A site of twenty objects to a page, and a release in which half of the pages had other names, and half other anchors. */
function generate(folder, pages) {
  mkdirSync(folder);
  const [now, before] = [[], []];
  for (let at = 0; at < pages; at++) {
    const names = Array.from({ length: 20 }, (_, member) => `kit.m${at}.f${member}`);
    const entry = (name, uri) => ({ name, type: "py:function", priority: 1, uri, title: name });
    now.push(...names.map((name) => entry(name, `m${at}.html#${name}`)));
    before.push(...names.map((name) => entry(name, at % 2 ? `old${at}.html#${name}` : `m${at}.html#old.${name}`)));
    writeFileSync(join(folder, `m${at}.html`), names.map((name) => `<dt id="${name}">${name}</dt>\n`).join(""));
  }
  writeFileSync(join(folder, "objects.inv"), encodeInventory({ project: "kit", version: "2", entries: now }));
  writeFileSync(`${folder}.inv`, encodeInventory({ project: "kit", version: "1", entries: before }));
  return [folder, `${folder}.inv`];
}

export function benchRedirect({ watch, objinv, row, ms, times }) {
  const site = join(watch.scratch, "site");
  /** The median times of `redirect`, each on a fresh copy, and of `check`. */
  const time = (built, old) => {
    const runs = [1, 2, 3].map(() => {
      // objinv replaces a file and never writes into it, so hard links will do.
      const check = watch.once(objinv("check", copy(built, site, "--link")));
      return [watch.once(objinv("redirect", site, "--previous", old)), check];
    });
    return [0, 1].map((side) => median(runs.map((run) => run[side])));
  };

  console.log("\n| Site | Old URLs | Dead before | After | `redirect` | `check` |\n|---|--:|--:|--:|--:|--:|");
  for (const [name, ...suites] of SITES) {
    const [old, published] = suites.map((suite) => siteOf(suite, name));
    const built = copy(published, join(watch.scratch, "built"));
    watch.once(objinv("alias", built, "--previous", old));
    const diff = (folder) => JSON.parse(watch.output(objinv("diff", old, folder, "--urls", "--json")));
    const [before, elapsed, after] = [diff(built), time(built, old), diff(site)];
    const counts = [before.urls.checked, before.urls.dead.length, after.urls.dead.length];
    const releases = `${before.new.project} ${before.old.version} to ${before.new.version}`;
    row(releases, ...counts.map((count) => count.toLocaleString("en")), ...elapsed.map(ms));
  }

  const [small, large] = [1000, 10_000].map((pages) => time(...generate(join(watch.scratch, `p${pages}`), pages))[0]);
  console.log(`\n20,000 URLs take ${ms(small)}, and 200,000 take ${ms(large)}: ${times(large / small)} as long.`);
}
