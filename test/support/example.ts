// The example library in inventories/, and projects that link to it, built by a real Sphinx.
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "./cli.js";
import { tree } from "./files.js";
import { sphinxBuild } from "./sphinx.js";

export const INVENTORIES = join(ROOT, "inventories");
/** A project that was written against wardrobe 1.0. */
export const OUTFITTER = join(INVENTORIES, "outfitter");

/** Builds a project's docs/ into docs/_build/html, and returns that folder. */
export async function buildDocs(root: string) {
  const html = join(root, "docs/_build/html");
  expect(await sphinxBuild(join(root, "docs"), html, ["-W"])).toMatchObject({ status: 0, stderr: "" });
  return html;
}

/** A temporary copy of a release, such as `wardrobe-2.0`. */
export function copyRelease(release: string) {
  const root = tree();
  cpSync(join(INVENTORIES, release), root, { recursive: true });
  return root;
}

/** Such a copy, with its docs built. */
export async function buildRelease(release: string) {
  const root = copyRelease(release);
  return { root, html: await buildDocs(root) };
}

/** A project like outfitter whose page has these references, one to a paragraph. */
export function projectLinkingTo(references: string[]) {
  return tree({
    "conf.py": readFileSync(join(OUTFITTER, "conf.py")),
    "index.rst": references.map((reference) => `.. container:: under-test\n\n   ${reference}\n`).join("\n"),
  });
}

/** Builds a project with `-n -W` against the inventory in `html`. Links are relative to `html`. */
export async function buildDownstream(project: string, html: string) {
  const output = tree();
  const env = { WARDROBE_INVENTORY: join(html, "objects.inv") };
  const { status, stderr } = await sphinxBuild(project, output, ["-n", "-W"], { env });
  const page = readFileSync(join(output, "index.html"), "utf8");
  const linksIn = (part: string) =>
    [...part.matchAll(/href="https:\/\/wardrobe\.example\/([^"]*)"/g)].map(([, to]) => to);
  return {
    status,
    warnings: stderr,
    links: linksIn(page),
    /** For a `projectLinkingTo`: where each reference leads, or undefined where it is dead. */
    targets: page
      .split('<div class="under-test')
      .slice(1)
      .map((part): string | undefined => linksIn(part)[0]),
  };
}

/** The links whose page, or whose anchor on that page, is not in the built HTML. */
export function dangling(links: string[], html: string) {
  return links.filter((link) => {
    const [page, anchor] = link.split("#");
    const path = join(html, page);
    return !existsSync(path) || (anchor !== undefined && !readFileSync(path, "utf8").includes(` id="${anchor}"`));
  });
}
