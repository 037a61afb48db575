// `faq.html` beside `faq/index.html`, which some hosts serve at one URL.
import { renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { built, filesIn, prose, redirected, stub } from "../support/redirect.js";

describe("a page that may be served in place of a stub", () => {
  const old = () => built({ "faq/": ["^Questions", `Why | ${prose("why")}`, "kit.A"] });
  const now = () => built({ "faq.html": ["^Questions", `Reasons | ${prose("why")}`], "api.html": ["kit.A"] });

  test("has the stub's old anchors", async () => {
    const html = (await redirected(now(), old())).read("faq.html");
    expect(html).toContain('<span id="why" class="objinv-moved" data-href="#reasons">');
    expect(html).toMatch(/id="kit.A"[^>]* href="api.html#kit.A"/);
  });

  test("is left alone if it is a symbolic link", async () => {
    const site = now();
    renameSync(join(site, "faq.html"), join(site, "faq.txt"));
    symlinkSync("faq.txt", join(site, "faq.html"));
    expect((await redirected(site, old())).written).toEqual(expect.not.arrayContaining(["faq.html"]));
    expect(filesIn(site)).toMatchObject({
      "faq.html": "-> faq.txt",
      "faq/index.html": expect.stringContaining("kit.A"),
    });
  });

  test("loses them with the stub", async () => {
    const { site } = await redirected(now(), old());
    expect((await redirected(site, now())).read("faq.html")).not.toContain("objinv");
  });

  test("is a list of its own if the stub is one, and does not lead there", async () => {
    const second = await redirected(built({ "faq/": ["kit.A", "kit.B"] }), built({ "faq.html": ["kit.A", "kit.B"] }));
    const { map } = await redirected(built({ "a/": ["kit.A"], "b/": ["kit.B"] }), second.site);
    expect(map).toMatchObject({ "faq.html": null, "faq/": null, "faq.html#kit.B": "b/#kit.B" });
  });
});

test("an old anchor is dead though the stub, as a copy, has its id for something else", async () => {
  const withNotes = (topic: string) => ["^Questions", "kit.A", `Notes | ${prose(topic)}`];
  const old = built({ "faq.html": withNotes("glue"), "tips.html": [`Notes | ${prose("tape")}`] });
  expect((await redirected(built({ "faq/": withNotes("tape") }), old)).dead).toEqual(["faq.html#notes"]);
});

test("a page that dirhtml left behind is still known as such once its name is an alias of its twin", async () => {
  const site = built(
    { "api/": ["kit.A"] },
    {
      "faq/index.html": '<link href="../_static/a.css"><section id="questions"><h1>Questions</h1></section>',
      "_sources/faq.rst.txt": "",
      "_static/a.css": "",
      "faq.html": "<h1>Ask us</h1>",
    },
  );
  const old = built({ "api/": ["kit.A"], "faq/": ["^Questions"] });
  await objinv(["alias", site, "--previous", old], { cwd: site });
  expect((await redirected(site, old)).map).toMatchObject({ "faq/": "faq.html" });
  const once = filesIn(site);
  await objinv(["alias", site, "--previous", old], { cwd: site });
  await redirected(site, old);
  expect(filesIn(site)).toEqual(once);
});

test("the old anchors of another tool's stub go to its twin too, which a host may serve in its place", async () => {
  const stubs = { "faq/index.html": stub("../api.html"), "faq.html": stub("api.html") };
  const { read } = await redirected(built({ "api.html": ["kit.A"] }, stubs), built({ "faq/": ["kit.A"] }));
  expect(read("faq.html")).toContain('id="kit.A"');
});

test("a stub does not lead to its twin's meta refresh, but to where that leads", async () => {
  const now = built({ "faq/": [], "api/": [] }, { "faq/index.html": stub("../api/") });
  expect((await redirected(now, built({ "faq.html": [] }))).map).toEqual({ "faq.html": "api/" });
});
