// Every test project, built without the extension and with it: all that the first build had, the second has too.
import { appendFileSync, cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyRelease, INVENTORIES, OUTFITTER } from "../support/example.js";
import { tree } from "../support/files.js";
import { kiln, kilnByAutoapi } from "./kiln.js";
import type { Installed, Site } from "./site.js";
import { wardrobe } from "./wardrobe.js";

function outfitter() {
  const root = tree();
  cpSync(OUTFITTER, join(root, "docs"), { recursive: true });
  return root;
}

const PROJECTS: Record<string, () => string> = {
  wardrobe: () => tree(wardrobe()),
  kiln: () => tree(kiln()),
  "kiln by autoapi": () => tree(kilnByAutoapi()),
  "wardrobe 1.0": () => copyRelease("wardrobe-1.0"),
  "wardrobe 2.0": () => copyRelease("wardrobe-2.0"),
  outfitter,
};

const WITH = '\nextensions = [name for name in extensions if name != "objinv"] + ["objinv"]\n';
const WITHOUT = '\nextensions = [name for name in extensions if name != "objinv"]\n';

const withoutTags = (html: string) => html.replace(/<[^>]*>/g, "");

/** Each link of a page, with the amount of text before it, so that one cannot stand in for another. */
function linksOf(page: string) {
  const links = [...page.matchAll(/<a [^>]*>.*?<\/a>/gs)];
  // MyST leaves a link that it could not resolve pointing at an id that the page lacks.
  const isDead = (link: string) => / href="#/.test(link) && !page.includes(`id="${/href="#([^"]*)/.exec(link)[1]}"`);
  return links
    .filter(([link]) => !isDead(link))
    .map(({ 0: link, index }) => `${withoutTags(page.slice(0, index)).length} ${link}`);
}

/** What each warning is about, less the hint that the extension adds. */
const warningsOf = ({ stderr }: Site) => stderr.match(/(?<=(?:WARNING|ERROR): ).*?(?= \(| \[|$)/gm) ?? [];

export function describeDifferential(sphinx: () => Installed) {
  test.each(Object.keys(PROJECTS))("%s keeps every link, and gains no warning", async (name) => {
    const env = { WARDROBE_INVENTORY: join(INVENTORIES, "wardrobe-2.0/objects.inv") };
    const [plain, site] = await Promise.all(
      [WITHOUT, WITH].map((line) => {
        const root = PROJECTS[name]();
        appendFileSync(join(root, "docs/conf.py"), line);
        return sphinx().build(root, { flags: ["-n"], env });
      }),
    );
    expect([plain.status, site.status]).toEqual([0, 0]);
    expect([plain, site].map(({ stdout }) => stdout.includes("objinv: read"))).toEqual([false, true]);
    const before = new Set(warningsOf(plain));
    expect(warningsOf(site).filter((warning) => !before.has(warning))).toEqual([]);

    for (const page of readdirSync(plain.out, { recursive: true, encoding: "utf8" }).filter((f) =>
      f.endsWith(".html"),
    )) {
      // A link to a label or a page shows that target's title, and so moves the text after it.
      const isSameText = withoutTags(plain.read(page)) === withoutTags(site.read(page));
      const [old, now] = [plain, site].map((built) =>
        linksOf(built.read(page)).map((link) => (isSameText ? link : link.replace(/^\d+/, ""))),
      );
      expect(
        old.filter((link) => !now.includes(link)),
        page,
      ).toEqual([]);
    }
  });
}
