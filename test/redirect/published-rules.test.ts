// Rules that stay in the settings after the release that they were written for.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addAliases, encodeInventory, loadInventory } from "../../src/index.js";
import { aliasRun, inventory } from "../support/alias.js";
import { built, prose, redirected } from "../support/redirect.js";

const TAPING = `Taping | ${prose("tape")}`;

describe("a rule under [urls]", () => {
  const second = async (urls) =>
    (
      await redirected(built({ "guide.html": ["^Guide", TAPING] }), built({ "guide.html": ["^Guide", "Sealing"] }), {
        urls,
      })
    ).site;
  const moved = () => built({ "guide.html": ["^Guide"], "closing.html": ["^Labels", TAPING] });

  test.each(["guide.html#sealing", "guide.html#seal*"])(
    "for %s follows its target, release after release",
    async (old) => {
      const urls = { [old]: "guide.html#taping" };
      const third = await redirected(moved(), await second(urls), { urls });
      expect(third).toMatchObject({ map: { "guide.html#sealing": "closing.html#taping" }, deletableRules: [old] });
      const fourth = await redirected(
        built({ "guide.html": ["^Guide"], "end.html": ["^Labels", TAPING] }),
        third.site,
        {
          urls,
        },
      );
      expect(fourth.map["guide.html#sealing"]).toBe("end.html#taping");
    },
  );

  test("is still an error when its target was deleted, or is not the one that was published", async () => {
    const urls = { "guide.html#sealing": "guide.html#taping" };
    const last = await second(urls);
    await expect(redirected(built({ "guide.html": ["^Guide"] }), last, { urls })).rejects.toThrow(
      /no anchor taping.*delete the rule/,
    );
    await expect(redirected(moved(), last, { urls: { "guide.html#sealing": "guide.html#typo" } })).rejects.toThrow(
      "no anchor typo",
    );
  });

  test("is said to be deletable only if deleting it changes no redirect", async () => {
    const site = (...pages: string[]) =>
      built({ "guide.html": ["^Guide", TAPING], ...Object.fromEntries(pages.map((page) => [page, []])) });
    const [deletable, published] = [
      { "a.html": "guide.html", "old/*": "guide.html" },
      {
        "far.html": "https://other.example/",
        "guide.html#id3": "guide.html#taping",
        "gone.html": "guide.html",
        "link.html": "guide.html",
        "news/*": "guide.html",
      },
    ];
    const options = { removed: ["gone.html"] };
    const last = await redirected(site("news/2.html"), site("old/1.html", "news/1.html"), {
      urls: { ...deletable, ...published },
    });
    const kept = { ...published, "fresh.html": "link.html" };
    const all = await redirected(site(), last.site, { ...options, urls: { ...deletable, ...kept } });
    expect(all.deletableRules).toEqual(Object.keys(deletable));
    expect((await redirected(site(), last.site, { ...options, urls: kept })).map).toEqual(all.map);
  });
});

describe("a rule under [aliases]", () => {
  const aliased = async (site: string, options) => {
    const result = await addAliases((await loadInventory(site)).inventory, { site, ...options });
    writeFileSync(join(site, "objects.inv"), encodeInventory(result.inventory));
    return { ...result, site, uris: Object.fromEntries(result.aliases.map(({ entry }) => [entry.name, entry.uri])) };
  };

  test.each(["std:label taping", "guide.html#taping"])("to %s follows that section to another page", async (target) => {
    const aliases = { "std:label sealing": target };
    const second = await aliased(built({ "guide.html": ["^Guide", TAPING, "@taping"] }), { aliases });
    const third = built({ "guide.html": ["^Guide"], "closing.html": ["^Labels", TAPING] });
    expect((await aliased(third, { aliases, previous: [second.site] })).uris.sealing).toBe("closing.html#taping");
    await expect(aliased(built({ "guide.html": ["^Guide"] }), { aliases, previous: [second.site] })).rejects.toThrow(
      target,
    );
  });

  test("is said to be deletable only if the last release carries all that it gives", async () => {
    const documented = ["class kit.Box", "function kit.close", "module kit.text", "function kit.text.wrap"];
    const published = {
      "kit.Bin": "kit.Box",
      "kit.Tub": "kit.Box",
      "kit.Vat": "kit.Box",
      "kit.seal": "kit.close",
      "kit.utils": "kit.text",
    };
    const previous = [(await addAliases(inventory(documented), { aliases: published })).inventory];
    const files = { "kit/__init__.py": "class Box: ...\ndef close(): ...\ndef seal(): ...", "kit/text.py": "" };
    const run = (aliases) =>
      aliasRun(files, [...documented, "function kit.text.fill"], { aliases, previous, removed: ["kit.Vat"] });
    const { "kit.Bin": _, ...kept } = { ...published, "kit.Pot": "kit.Tub" };
    const all = await run({ ...published, ...kept });
    expect(all.deletableRules).toEqual(["kit.Bin"]);
    expect((await run(kept)).links).toEqual(all.links);
  });
});
