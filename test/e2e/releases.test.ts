// wardrobe through three releases, each published with `alias --previous` against the one before it alone.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { buildDocs, buildDownstream, buildRelease, copyRelease, dangling, OUTFITTER } from "../support/example.js";
import { tree } from "../support/files.js";

type Release = { root: string; html: string };

function edit(root: string, path: string, change: (text: string) => string) {
  const text = readFileSync(join(root, path), "utf8");
  expect(change(text)).not.toBe(text);
  writeFileSync(join(root, path), change(text));
}

/** 3.0 drops the old names from the code and every rule from the settings, and moves the garments to a new page. */
async function buildThird() {
  const root = copyRelease("wardrobe-2.0");
  edit(root, "pyproject.toml", (text) => text.slice(0, text.indexOf("[tool.objinv]")));
  edit(root, "src/wardrobe/__init__.py", (text) => text.replace(', "laundry"', "").replace("laundry = care", ""));
  edit(root, "src/wardrobe/care.py", (text) => text.replace("launder = wash", ""));
  edit(root, "src/wardrobe/garments/tops.py", (text) => text.replace(', "Tee"', "").replace("Tee = TShirt", ""));
  edit(root, "docs/conf.py", (text) => text.replace('"2.0"', '"3.0"'));
  edit(root, "docs/index.rst", (text) => text.replace("   garments", "   clothes"));
  renameSync(join(root, "docs/garments.rst"), join(root, "docs/clothes.rst"));
  return { root, html: await buildDocs(root) };
}

async function publish({ root, html }: Release, ...flags: string[]) {
  const { status, stderr } = await objinv(["alias", html, ...flags], { cwd: root });
  expect(status, stderr).toBe(0);
}

let first: Release;
let second: Release;
let third: Release;
/** The third release with the aliases that its own source gives, and none from the second. */
let forgetful: string;

beforeAll(async () => {
  [first, second, third] = await Promise.all([
    buildRelease("wardrobe-1.0"),
    buildRelease("wardrobe-2.0"),
    buildThird(),
  ]);
  forgetful = tree();
  await publish(third, "-o", forgetful);
  await publish(first);
  await publish(second, "--previous", first.html, "--strict");
  await publish(third, "--previous", second.html);
}, 120_000);

test("a project written against the first release builds with -n -W against each", async () => {
  const releases = [first, second, third];
  const builds = await Promise.all(releases.map(({ html }) => buildDownstream(OUTFITTER, html)));
  for (const [at, { status, warnings, links }] of builds.entries()) {
    expect({ status, warnings }).toEqual({ status: 0, warnings: "" });
    expect(links).toHaveLength(builds[0].links.length);
    expect(dangling(links, releases[at].html)).toEqual([]);
  }
  // Aliases that only the second release's inventory knows of have followed their targets to the new page.
  expect(builds[2].links).toEqual(
    expect.arrayContaining([
      "clothes.html#wardrobe.garments.tops.TShirt.fold",
      "clothes.html#wardrobe.sizing.to_european",
    ]),
  );
}, 120_000);

test("without --previous, the third release breaks that project, and diff says so", async () => {
  const { status, warnings } = await buildDownstream(OUTFITTER, forgetful);
  expect(status).toBe(1);
  const { lost } = JSON.parse((await objinv(["diff", second.html, forgetful, "--json"])).stdout);
  for (const name of ["wardrobe.garments.Tee.fold", "wardrobe.utils.to_eu", "wardrobe.laundry.launder"]) {
    expect(warnings).toContain(name);
    expect(lost.map(({ name }) => name)).toContain(name);
  }
}, 60_000);

test("with it nothing is lost, not even the name of the page that was renamed", async () => {
  expect(await objinv(["diff", second.html, third.html])).toMatchObject({ status: 0 });
  expect((await objinv(["resolve", third.html, ":external:doc:garments"])).stdout).toMatch(/^clothes\.html /);
});

test("without it, diff's rules restore the renamed page", async () => {
  const { stdout } = await objinv(["diff", second.html, forgetful, "--format", "rules"]);
  expect(stdout).toContain('\n"std:doc garments" = "std:doc clothes"\n');
  const folder = tree({ "rules.toml": stdout });
  expect((await objinv(["alias", forgetful, "--rules", join(folder, "rules.toml"), "-o", folder])).status).toBe(0);
  expect((await objinv(["resolve", folder, ":external:doc:garments"])).status).toBe(0);
});
