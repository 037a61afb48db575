import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { tree } from "../../support/files.js";
import { built } from "../../support/redirect.js";

test("what accept lists fails no command, until snapshot takes it out", async () => {
  const [old, site] = [built({ "api.html": ["kit.Box", "kit.Lid"] }), built({ "api.html": ["kit.Box"] })];
  const cwd = tree({ "objinv.toml": 'previous = ["published.json"]\nbaseline = "docs/baseline.txt"' });
  const run = (...args: string[]) => objinv(args, { cwd });
  const gates = async () => [
    await run("alias", site, "--strict"),
    await run("redirect", site, "--strict"),
    await run("diff", "published.json", site, "--urls"),
  ];
  await run("snapshot", old, "-o", "published.json");
  expect((await gates()).map(({ status }) => status)).toEqual([1, 1, 1]);

  expect(await run("accept", site, "--dry-run")).toMatchObject({
    stdout: "dead-url api.html#kit.Lid\nlost-link py:class kit.Lid\n",
    stderr: "Would add 1 lost link, 1 dead URL to docs/baseline.txt.\n",
  });
  expect(JSON.parse((await run("accept", site, "--json")).stdout)).toEqual({
    site,
    baseline: "docs/baseline.txt",
    dryRun: false,
    counts: { added: { "lost-link": 1, "dead-url": 1 }, pruned: {} },
    added: ["dead-url api.html#kit.Lid", "lost-link py:class kit.Lid"],
    pruned: [],
    warnings: [],
  });
  expect(await gates()).toMatchObject([
    { status: 0, stderr: expect.stringContaining("No link of an earlier release is lost, apart from 1 accepted.") },
    { status: 0, stderr: expect.stringContaining("No old URL is dead, apart from 1 accepted.") },
    { status: 0, stdout: expect.stringMatching(/No link is lost; 1 accepted\. .* dead, apart from 1 accepted/) },
  ]);
  const { accepted, urls } = JSON.parse((await run("diff", "published.json", site, "--urls", "--json")).stdout);
  expect([accepted, urls.accepted]).toMatchObject([[{ name: "kit.Lid" }], ["api.html#kit.Lid"]]);
  expect((await run("diff", "published.json", site, "--baseline", "")).status).toBe(1);

  expect((await run("snapshot", site, "-o", "published.json")).stderr).toMatch(
    /^Saved .*\nTook 1 lost link, 1 dead URL out of docs\/baseline.txt/,
  );
  expect(readFileSync(join(cwd, "docs/baseline.txt"), "utf8")).toBe("# objinv baseline, version 1\n");
});

test("accept reads the package in the current folder, to tell which links alias would keep", async () => {
  const [old, site] = [built({ "api.html": ["kit.Box"] }), built({ "api.html": ["kit.core.Crate"] })];
  const cwd = tree({ "kit/__init__.py": "from kit.core import Crate as Box", "kit/core.py": "class Crate: ..." });
  const { stderr } = await objinv(["accept", site, "--previous", old, "--baseline", "b.txt"], { cwd });
  expect(stderr).toContain("objinv alias would keep 1 lost link: py:class kit.Box");
});
