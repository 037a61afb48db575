// What the text of the pages proves, and what it speaks against.
import { describe, expect, test } from "vitest";
import { inv, tree } from "../support/files.js";
import { built, prose, redirected } from "../support/redirect.js";

type Pages = Record<string, string[]>;
const between = (old: Pages, now: Pages, options = {}) => redirected(built(now), built(old), options);
/** A heading or an object with a text of its own. */
const about = (thing: string, topic: string, words?: number) => `${thing} | ${prose(topic, words)}`;

describe("text", () => {
  test("a reworded heading arrives with no guess, on its own page or another", async () => {
    const { map, kinds } = await between(
      { "a.html": ["^A", about("Who counts", "x"), about("Storage", "y")], "b.html": ["^B"] },
      { "a.html": ["^A", about("Tallies", "x", 40)], "b.html": ["^B", about("Disks", "y", 22)] },
    );
    expect(map).toEqual({ "a.html#who-counts": "a.html#tallies", "a.html#storage": "b.html#disks" });
    expect(Object.values(kinds)).toEqual(["text", "text"]);
  });

  test("a class that was merged into another takes along its members, even those with no text", async () => {
    const members = (owner: string) => [about(`>${owner}.fold`, "f"), about(`>${owner}.glue`, "g"), `>${owner}.size`];
    const { map } = await between(
      { "api.html": ["kit.Base", ...members("kit.Base"), about("kit.Box", "b")] },
      { "api.html": [about("kit.Box", "b"), ...members("kit.Box")] },
    );
    expect(map).toEqual(
      Object.fromEntries(
        ["", ".fold", ".glue", ".size"].map((end) => [`api.html#kit.Base${end}`, `api.html#kit.Box${end}`]),
      ),
    );
  });

  test("a name comes before the text that it once had", async () => {
    const { map } = await between(
      { "a.html": [about("kit.s", "long")], "b.html": [] },
      { "a.html": [], "b.html": [about("kit.s", "short"), about("kit.define", "long")] },
    );
    expect(map).toEqual({ "a.html#kit.s": "b.html#kit.s" });
  });

  test("the text of a class does not move it while another class has its name", async () => {
    const now = { "a.html": [about("kit.Tester", "t"), about("kit.legacy.Dir", "see")] };
    expect((await between({ "a.html": [about("kit.Dir", "t")] }, now)).map).toEqual({});
  });

  test("a section that was split goes to the part that kept its title", async () => {
    const { map } = await between(
      { "a.html": ["^A", about("Notes", "x")], "b.html": ["^B", "Notes"] },
      { "a.html": ["^A"], "b.html": ["^B", "Notes"], "c.html": ["^C", "Notes", about(">Details", "x")] },
    );
    expect(map).toEqual({ "a.html#notes": "c.html#notes" });
  });

  test("a section that lost its heading goes to the one that took its text in, but not to one that had it before", async () => {
    const long = `Basics | ${prose("b", 200)}`;
    const now = { "a.html": ["^A", `${long} ${prose("x")}`] };
    expect((await between({ "a.html": ["^A", long, about("Extras", "x")] }, now)).map).toEqual({
      "a.html#extras": "a.html#basics",
    });
    expect((await between({ "a.html": [...now["a.html"], about("Extras", "x")] }, now)).map).toEqual({});
  });

  test("of twins, the one that went is not sent to the one that stays, nor to a new one", async () => {
    const old = { "a.html": [about("kit.Sync.get", "x"), about("kit.Async.get", "x")] };
    const now = { "a.html": [about("kit.Async.get", "x"), about("kit.Trio.get", "x")] };
    expect(await between(old, now)).toMatchObject({ redirects: [], dead: ["a.html#kit.Sync.get"] });
  });

  test("twins that both moved are told apart by their parents", async () => {
    const page = (title: string, heading: string) => [about(`^${title}`, title), about(heading, "x")];
    const { map } = await between(
      { "a.html": page("Threads", "Closing"), "b.html": page("Tasks", "Closing") },
      { "c.html": page("Threads", "Shutting down"), "d.html": page("Tasks", "Shutting down") },
    );
    expect(map).toMatchObject({ "a.html#closing": "c.html#shutting-down", "b.html#closing": "d.html#shutting-down" });
  });

  test("a heading that kept only a little of its text is a guess", async () => {
    const [old, now] = [`Casing | ${prose("x", 20)}`, `Cased keys | ${prose("x", 10)} ${prose("y", 20)}`];
    const result = await between({ "a.html": ["^A", old] }, { "a.html": ["^A"], "b.html": ["^B", now] });
    expect(result).toMatchObject({ redirects: [], guesses: { "a.html#casing": "b.html#cased-keys" } });
  });

  test("the notes of one version are not those of the next", async () => {
    const notes = (version: string) => [
      `^Changes`,
      `Version ${version} | ${prose("x", 24)} ${prose(`v${version}y`, 6)}`,
    ];
    expect((await between({ "a.html": notes("1") }, { "a.html": notes("2") })).map).toEqual({});
  });
});

describe("a title", () => {
  test("is the same in any letter case", async () => {
    const { map } = await between(
      { "guide.html": ["^Guide", "Folding The Box | Fold it.", "Stacking The Boxes | Stack them."] },
      {
        "one.html": ["^First", "Folding the box=fold | Fold it."],
        "two.html": ["^Later", "Stacking the boxes | Stack them."],
      },
    );
    expect(map).toMatchObject({ "guide.html": null, "guide.html#folding-the-box": "one.html#fold" });
  });

  test.each([
    ["short", "A fax has at most nine sheets.", "Only euros are accepted."],
    ["long", prose("fax"), prose("euro")],
  ])("is not enough when the texts are %s and share nothing", async (_, before, after) => {
    const old = { "fax.html": ["^Faxes | Dial.", `Limitations | ${before}`] };
    const now = { "billing.html": ["^Billing | Pay.", `Limitations | ${after}`] };
    expect(await between(old, now, { guess: true })).toMatchObject({ redirects: [], dead: { length: 3 } });
  });

  test("is not enough on a page that was renamed either, though it is where the page only changed its builder", async () => {
    const page = (topic: string) => [about("^Guide", "g"), about("Basics", "b"), about("Examples", topic)];
    const [old, url] = [{ "a.html": page("x") }, "a.html#examples"];
    expect((await between(old, { "b.html": page("y") })).guesses).toEqual({ [url]: "b.html#examples" });
    expect((await between(old, { "a/": page("y") })).map[url]).toBe("a/#examples");
  });

  test("that autosectionlabel made a label of is no name", async () => {
    const site = (zips: string, labelled: string) =>
      built(
        { "lids.html": ["^Lids", "Examples | Shut a lid."], [zips]: ["^Zips", "Examples | Close a zip."] },
        {
          "objects.inv": inv([
            "lids std:doc -1 lids.html Lids",
            `z std:doc -1 ${zips} Zips`,
            `examples std:label -1 ${labelled}#$ Examples`,
          ]),
        },
      );
    const { map } = await redirected(site("fasteners.html", "lids.html"), site("zips.html", "zips.html"));
    expect(map["zips.html#examples"]).toBe("fasteners.html#examples");
  });

  test("that has no word in common with another gives no guess", async () => {
    const [old, now] = [
      ["^Questions", "Does it run on a toaster | No."],
      ["^Questions", "Reporting leaks | Write."],
    ];
    expect(await between({ "faq.html": old }, { "faq.html": now }, { guess: true })).toMatchObject({ redirects: [] });
  });

  test("that was translated is followed by its id", async () => {
    const { map } = await between(
      { "a.html": ["^A", "Folding=fold | Fold it."] },
      { "a.html": ["^A"], "b.html": ["^B", "Falten=fold | Fold it."] },
    );
    expect(map).toEqual({ "a.html#fold": "b.html#fold" });
  });

  test("does not go with a module's id that has passed to the next section", async () => {
    const section = (id: string, title: string, module = "") =>
      `<section id="${id}">${module}<h2>${title}</h2>${title} is short.</section>`;
    const module = '<span id="module-kit"></span>';
    const site = (...sections: string[]) =>
      tree({ "objects.inv": inv(["kit py:module 0 a.html#module-$ -"]), "a.html": sections.join("") });
    const old = site(section("html", "HTML", module), section("general", "General"));
    expect((await redirected(site(section("general", "General", module), section("more", "More")), old)).dead).toEqual([
      "a.html#html",
    ]);
  });
});

describe("a page's title", () => {
  const [intro, rest] = [prose("intro"), [about("Lids", "l"), about("Tape", "t")]];
  const old = { "crate.html": [`^Crates | ${intro}`, ...rest] };

  test("does not go to the subsection that got most of its children", async () => {
    const settings = ["kit.LidSettings", "kit.TapeSettings"];
    const { map } = await between(
      { "crate.html": ["^Crates | Start here.", "kit.Crate", ...settings] },
      { "box.html": ["^Boxes | Read this.", "Main", ">kit.Box", "Settings", ...settings.map((name) => `>${name}`)] },
    );
    expect(map).toMatchObject({ "crate.html": "box.html", "crate.html#crates": "box.html#boxes" });
  });

  test("does not go to the subsection that got its introduction, whether or not the page moved", async () => {
    const page = ["^Boxes", `Overview | ${intro}`, ...rest];
    expect((await between(old, { "crate.html": page })).map).toEqual({ "crate.html#crates": "crate.html#boxes" });
    expect((await between(old, { "box.html": page })).map).toMatchObject({
      "crate.html": "box.html",
      "crate.html#crates": "box.html#boxes",
    });
  });

  test("stays at the top when one of its own subsections has become the title", async () => {
    const page = [about("^Lids", "l"), `Overview | ${intro}`, about("Tape", "t")];
    expect((await between(old, { "crate.html": page })).map).toEqual({ "crate.html#crates": "crate.html#lids" });
  });

  test.each([
    ["its introduction", `^Overview | ${intro}`],
    ["its words and its introduction", `^Crates | ${intro}`],
  ])("stays on a page that is still there, though another page has %s", async (_, title) => {
    const { map } = await between(old, { "crate.html": ["^Boxes", ...rest], "other.html": [title] });
    expect(map).toEqual({ "crate.html#crates": "crate.html#boxes" });
  });

  test("keeps to its own words and introduction when its page is gone, though most of that went elsewhere", async () => {
    const { map } = await between(old, { "a.html": [`^Crates | ${intro}`], "b.html": ["^Parts", ...rest] });
    expect(map["crate.html#crates"]).toBe("a.html#crates");
  });

  test("stays on a page that became an index of the pages that it was split into", async () => {
    const split = { "a.html": [`^Overview | ${intro}`], "b.html": ["^B", ...rest] };
    const { map } = await between(old, { "crate.html": ["^Boxes | See these."], ...split });
    expect(map["crate.html#crates"]).toBe("crate.html#boxes");
  });

  test("stays with its page when its label goes elsewhere, and the label's own URL follows the label", async () => {
    const site = (title: string, labelled: string) => {
      const label = (page: string) => (page === labelled ? '<span id="start"></span>' : "");
      return tree({
        "objects.inv": inv([`start std:label -1 ${labelled}.html#$ -`]),
        "a.html": `<section id="${title}">${label("a")}<h1>${title}</h1>Short.</section>`,
        "b.html": labelled === "b" ? `<section id="b">${label("b")}<h1>B</h1>Other.</section>` : "",
      });
    };
    const { map } = await redirected(site("boxes", "b"), site("crates", "a"));
    expect(map).toEqual({ "a.html#crates": "a.html#boxes", "a.html#start": "b.html#start" });
  });

  test.each([
    ["Crates", "crates"],
    ["Wooden crates", "wooden-crates"],
  ])("leaves a URL that now shows another page, for the page %j that has its text", async (title, id) => {
    const now = { "crate.html": [about("^Sacks", "s")], "next.html": [`^${title} | ${intro}`, ...rest] };
    expect((await between(old, now)).map["crate.html#crates"]).toBe(`next.html#${id}`);
  });

  test("goes to its own section of a page that it was merged into, though a rule names only that page", async () => {
    const parts = [about("^Parts", "p")];
    const now = { "parts.html": [...parts, `Boxes | ${intro}`, ...rest] };
    const { map } = await between({ ...old, "parts.html": parts }, now, { urls: { "crate.html": "parts.html" } });
    expect(map).toMatchObject({ "crate.html": "parts.html", "crate.html#crates": "parts.html#boxes" });
  });

  test("goes where its own rule says", async () => {
    const now = { "crate.html": ["^Boxes", ...rest] };
    const { map } = await between(old, now, { urls: { "crate.html#crates": "crate.html#tape" } });
    expect(map).toEqual({ "crate.html#crates": "crate.html#tape" });
  });

  test("goes to the top of a page whose own title has no id", async () => {
    const html = `<main><div><h1>Crates</h1></div><p>${intro}</p><h2 id="lids">Lids</h2>${prose("l")}</main>`;
    const site = tree({ "objects.inv": inv(["box std:doc -1 box Crates"]), "box/index.html": html });
    const { map } = await redirected(site, built({ "crate.html": old["crate.html"].slice(0, 2) }));
    expect(map).toEqual({ "crate.html": "box", "crate.html#crates": "box", "crate.html#lids": "box#lids" });
  });
});

describe("a page", () => {
  test("that became a section keeps its anchors within that section", async () => {
    const { map, dead } = await between(
      { "lids.html": [about("^Lids", "l"), "Examples | Shut it.", "Sizes | Small."] },
      { "parts.html": ["^Parts", "Zips", ">Examples | Pull it.", about("Lids", "l"), ">Sizes | Large."] },
    );
    expect(map).toMatchObject({ "lids.html": "parts.html#lids", "lids.html#sizes": "parts.html#sizes" });
    expect(dead).toEqual(["lids.html#examples"]);
  });

  test("of one class leads to that class in its module's page, or to the class's new page", async () => {
    const own = (name: string) => [`^${name}=title`, `kit.${name}`];
    const old = { "kit.Box.html": own("Box"), "kit.Lid.html": own("Lid"), "kit.Zip.html": own("Zip") };
    const { map } = await between(old, { "kit.html": ["^Kit", "kit.Box", "kit.Lid"], "api/Zip.html": own("Zip") });
    expect(map).toMatchObject({
      "kit.Box.html": "kit.html#kit.Box",
      "kit.Lid.html#title": "kit.html#kit.Lid",
      "kit.Zip.html": "api/Zip.html",
    });
  });

  test("goes along with its folder, whatever its title", async () => {
    const common = (folder: string) => ({
      [`${folder}/index.html`]: ["^Overview"],
      [`${folder}/setup.html`]: ["^Setup"],
    });
    const gas = (folder: string) => ({
      ...common(folder),
      [`${folder}/flues.html`]: ["^Flues"],
      [`${folder}/valves.html`]: ["^Valves"],
    });
    const { map, dead } = await between({ ...gas("gas"), ...common("wood") }, { ...gas("burners"), ...common("coal") });
    expect(map).toMatchObject({
      "gas/index.html": "burners/index.html",
      "gas/setup.html#setup": "burners/setup.html#setup",
    });
    expect(dead).toEqual(["wood/index.html", "wood/index.html#overview", "wood/setup.html", "wood/setup.html#setup"]);
  });

  test("keeps its path and its headings in a move to MkDocs", async () => {
    const site = tree({
      "objects.inv": inv(["kit.A py:class 1 api/#$ -"]),
      "api/index.html": '<h1 id="api">API</h1><h2 id="kit.A">A</h2>',
      "glazes/index.html": '<h1 id="glazing">Glazing</h1><h2 id="whats-new">What’s new</h2>',
    });
    const { map } = await redirected(site, built({ "glazes.html": ["^Glazes", "What's new=what-s-new"] }));
    expect(map).toEqual({
      "glazes.html": "glazes/",
      "glazes.html#glazes": "glazes/#glazing",
      "glazes.html#what-s-new": "glazes/#whats-new",
    });
  });
});

test("a page with more sections than the limit is refused by name, before anything is matched", async () => {
  const page = (sections: number) => '<h2 id="a"></h2>'.repeat(sections);
  const site = tree({ "objects.inv": inv(["a std:doc -1 a.html -"]), "a.html": page(100_001) });
  await expect(redirected(site, built({ "b.html": [] }))).rejects.toThrow(
    "a.html: past the limit of 100,000 sections on one page",
  );
});
