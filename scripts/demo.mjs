// The main job, on the example in inventories/: `diff` finds the links that a refactor killed, `alias` restores those that
// are names, and `redirect` those that are already published as URLs.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeInventory } from "../dist/lib/codec.js";
import { Lookup } from "../dist/lib/inventory/lookup.js";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
process.chdir(fileURLToPath(new URL("../inventories", import.meta.url)));

const page = readFileSync("outfitter/index.rst", "utf8");
const references = [...page.matchAll(/:(\w+):`([^`]+)`/g)].map(([text, role, name]) => ({ text, role, name }));

/** A function that gives the URI at which intersphinx finds a reference in this inventory. */
function resolverFor(path) {
  const lookup = new Lookup(decodeInventory(readFileSync(path)).entries);
  return ({ role, name }) => (lookup.resolve(`py:${role}`, name) ?? lookup.resolve(`std:${role}`, name))?.uri;
}

/** Shows a command, runs it in the root of the new release, and returns its exit code. */
function objinv(...args) {
  console.log(`\n$ objinv ${args.join(" ")}`);
  return spawnSync(process.execPath, [CLI, ...args], { cwd: "wardrobe-2.0", stdio: "inherit" }).status;
}

function show(links, resolve) {
  const width = Math.max(...links.map(({ text }) => text.length));
  for (const link of links) console.log(`  ${link.text.padEnd(width)}  ${resolve(link) ?? "dead"}`);
}

// The work is done on a copy, so that the release's own build folder stays as Sphinx made it.
const site = mkdtempSync(join(tmpdir(), "objinv-"));
process.on("exit", () => rmSync(site, { recursive: true }));
cpSync("wardrobe-2.0/html", site, { recursive: true });
const inventory = join(site, "objects.inv");
const previous = "../wardrobe-1.0/published.json";

/** Where a reader who opens a URL of the site ends up, from the link that carries its id. */
function open(url) {
  const [page, id] = url.split("#");
  if (!existsSync(join(site, page))) return undefined;
  if (id === undefined)
    return /class="objinv-heir" href="([^"]*)"/.exec(readFileSync(join(site, page), "utf8"))?.[1] ?? url;
  const [, attributes] = readFileSync(join(site, page), "utf8").split(` id="${id}"`);
  return attributes && (/^ class="objinv-moved" href="([^"]*)"/.exec(attributes)?.[1] ?? url);
}

const published = resolverFor("wardrobe-1.0/objects.inv");
const live = references.filter(published);
const refactored = resolverFor(inventory);
const died = live.filter((link) => !refactored(link));
console.log(`outfitter's docs have ${live.length} links to wardrobe 1.0. The refactor in 2.0 kills ${died.length}:\n`);
show(died, refactored);

console.log("\nThe source of 2.0 shows where most of them went. Its pyproject.toml has five rules for the rest.");
console.log(`\n$ cd inventories/wardrobe-2.0\n$ cp -r html/. ${site}`);
const statuses = [objinv("diff", previous, site), objinv("alias", site, "--previous", previous)];
const aliased = resolverFor(inventory);
console.log(`\n${died.filter(aliased).length} of outfitter's ${died.length} dead links resolve again:\n`);
show(died, aliased);

const urls = [...new Set(live.map(published))].map((text) => ({ text }));
const arrival = ({ text }) => open(text);
const deadUrls = urls.filter((url) => !arrival(url));
console.log("\nBut until outfitter builds its docs again, they link to the URLs of 1.0:\n");
show(deadUrls, arrival);

statuses.push(objinv("redirect", site, "--previous", previous));
console.log(`\n${deadUrls.filter(arrival).length} of these ${deadUrls.length} URLs arrive again:\n`);
show(deadUrls, arrival);
statuses.push(objinv("diff", previous, site, "--urls"));

const wereDead = died.length > 0 && deadUrls.length > 0;
if (statuses.join() !== "1,0,0,0" || !wereDead || !live.every(aliased) || !urls.every(arrival)) {
  console.error("\nThe demo failed: links should die in 2.0, and all work after `objinv alias` and `objinv redirect`.");
  process.exitCode = 1;
}
