import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { buildDocs, buildDownstream, buildRelease, dangling, OUTFITTER, projectLinkingTo } from "../support/example.js";
import { tree } from "../support/files.js";

const CLOSET = "storage.html#wardrobe.storage.Closet.Closet";
const TOPS = "garments.html#wardrobe.garments.tops";
const annotation = (name: string) => `.. py:function:: f(x: ${name})\n      :no-index:`;

/** References that are dead in wardrobe 2.0 as Sphinx builds it, and where each must lead after `alias`. */
const ALIASED: Record<string, Record<string, string>> = {
  "a rule moves a module and all below it": {
    ":mod:`wardrobe.utils`": "garments.html#module-wardrobe.sizing",
    ":func:`wardrobe.utils.fits`": "garments.html#wardrobe.sizing.fits",
  },
  "a chain of rules ends at the documented name": {
    ":func:`wardrobe.sizing.to_eu`": "garments.html#wardrobe.sizing.to_european",
    ":func:`wardrobe.utils.to_eu`": "garments.html#wardrobe.sizing.to_european",
  },
  "a rule moves a label, a page or any other entry": {
    ":ref:`setup`": "guide.html#install",
    ":doc:`usage`": "guide.html",
    ":envvar:`WARDROBE_SLOTS`": "guide.html#envvar-WARDROBE_CAPACITY",
  },
  "a re-export leads to where the object is documented, through *, as and chains": {
    ":exc:`wardrobe.storage.ClosetFull`": "storage.html#wardrobe.storage.errors.ClosetFull",
    ":class:`wardrobe.garments.Shirt`": `${TOPS}.Shirt`,
    ":class:`wardrobe.WashingMachine`": "care.html#wardrobe.care.Washer",
    ":class:`wardrobe.Closet`": CLOSET,
  },
  "the paths behind a documented re-export lead to it, private ones too": {
    ":class:`wardrobe.garments.Garment`": "garments.html#wardrobe.Garment",
    ":meth:`wardrobe.garments._base.Garment.wear`": "garments.html#wardrobe.Garment.wear",
  },
  "a class that is named like its module is found as a class": {
    ":class:`wardrobe.storage.Closet`": CLOSET,
    ":meth:`wardrobe.storage.Closet.hang`": `${CLOSET}.hang`,
  },
  "a class alias is a class, whether or not it is documented": {
    // :obj: tries a class before an attribute, so a documented alias must keep to its own anchor.
    ":class:`wardrobe.care.Machine`": "care.html#wardrobe.care.Machine",
    ":class:`wardrobe.garments.tops.Tee`": `${TOPS}.TShirt`,
    ":meth:`wardrobe.garments.Tee.fold`": `${TOPS}.TShirt.fold`,
  },
  "functions and modules have aliases too": {
    ":func:`wardrobe.care.launder`": "care.html#wardrobe.care.wash",
    ":mod:`wardrobe.laundry`": "care.html#module-wardrobe.care",
    ":func:`wardrobe.laundry.wash`": "care.html#wardrobe.care.wash",
  },
  "members of every kind follow an alias": {
    ":meth:`wardrobe.care.Machine.run`": "care.html#wardrobe.care.Washer.run",
    ":attr:`wardrobe.Closet.capacity`": `${CLOSET}.capacity`,
    ":attr:`wardrobe.Closet.is_full`": `${CLOSET}.is_full`,
    ":class:`wardrobe.Closet.Shelf`": `${CLOSET}.Shelf`,
    ":meth:`wardrobe.Closet.Shelf.stack`": `${CLOSET}.Shelf.stack`,
  },
  "an annotation links to a type alias": {
    [annotation("wardrobe.sizing.Size")]: "garments.html#wardrobe.sizing.Size",
    [annotation("wardrobe.typing.Outfit")]: "typing.html#wardrobe.typing.Outfit",
    [annotation("wardrobe.typing.Picker")]: "typing.html#wardrobe.typing.Picker",
    [annotation("wardrobe.typing.Ticket")]: "typing.html#wardrobe.typing.Ticket",
    [annotation("wardrobe.typing.G")]: "typing.html#wardrobe.typing.G",
    [annotation("wardrobe.typing.P")]: "typing.html#wardrobe.typing.P",
  },
};

/** References that `alias` must leave as they are: dead, or leading where they did. */
const UNCHANGED: Record<string, Record<string, string | undefined>> = {
  "a constant is no class": {
    ":class:`wardrobe.care.DELICATE`": undefined,
    ":data:`wardrobe.care.DELICATE`": "care.html#wardrobe.care.DELICATE",
  },
  "a plain import is no export": {
    ":func:`wardrobe.care.needs_wash`": undefined,
  },
  "a submodule that imports its own package gives no path through itself": {
    ":class:`wardrobe.storage.Closet.wardrobe.storage.Closet`": undefined,
    ":exc:`wardrobe.storage.Closet.wardrobe.storage.ClosetFull`": undefined,
  },
  "a name that gains a type keeps the one that it had": {
    ":mod:`wardrobe.storage.Closet`": "storage.html#module-wardrobe.storage.Closet",
    ":attr:`wardrobe.care.Machine`": "care.html#wardrobe.care.Machine",
    ":obj:`wardrobe.care.Machine`": "care.html#wardrobe.care.Machine",
  },
};

const referencesOf = (groups: Record<string, object>) => Object.values(groups).flatMap(Object.keys);

describe("wardrobe 2.0", () => {
  let release: Awaited<ReturnType<typeof buildRelease>>;
  let before: Awaited<ReturnType<typeof buildAll>>;
  let after: typeof before;

  const alias = () => objinv(["alias", "docs/_build/html"], { cwd: release.root });

  async function buildAll() {
    const [outfitter, aliased, unchanged] = await Promise.all(
      [OUTFITTER, projectLinkingTo(referencesOf(ALIASED)), projectLinkingTo(referencesOf(UNCHANGED))].map((project) =>
        buildDownstream(project, release.html),
      ),
    );
    const targets = [...aliased.targets, ...unchanged.targets];
    const references = [...referencesOf(ALIASED), ...referencesOf(UNCHANGED)];
    expect(targets).toHaveLength(references.length);
    const targetsOf = (group: object) =>
      Object.fromEntries(Object.keys(group).map((reference) => [reference, targets[references.indexOf(reference)]]));
    return { outfitter, aliased, targetsOf };
  }

  beforeAll(async () => {
    release = await buildRelease("wardrobe-2.0");
    before = await buildAll();
    const { status, stderr } = await alias();
    expect(status, stderr).toBe(0);
    after = await buildAll();
  });

  test.each(["outfitter", "aliased"] as const)("-n -W fails before alias and passes after (%s)", (project) => {
    expect(before[project]).toMatchObject({ status: 1, warnings: expect.stringContaining("target not found") });
    expect(after[project]).toMatchObject({ status: 0, warnings: "" });
  });

  test("every link leads to an anchor that is in the HTML", () => {
    const links = [...after.outfitter.links, ...after.aliased.links];
    expect(links.length).toBeGreaterThan(referencesOf(ALIASED).length);
    expect(dangling(links, release.html)).toEqual([]);
    expect(dangling(["care.html#wardrobe.laundry", "usage.html"], release.html)).toHaveLength(2);
  });

  test.each(Object.entries(ALIASED))("%s", (_, group) => {
    expect(Object.values(before.targetsOf(group)).filter(Boolean)).toEqual([]);
    expect(after.targetsOf(group)).toEqual(group);
  });

  test.each(Object.entries(UNCHANGED))("%s", (_, group) => {
    expect(before.targetsOf(group)).toEqual(group);
    expect(after.targetsOf(group)).toEqual(group);
  });

  test("a second run changes nothing", async () => {
    const once = readFileSync(join(release.html, "objects.inv"));
    expect((await alias()).status).toBe(0);
    expect(readFileSync(join(release.html, "objects.inv"))).toEqual(once);
  });
});

// Python 3.11 cannot import a `type` statement, so this one is documented without autodoc.
test("an annotation links to the alias that a type statement makes", async () => {
  const root = tree({
    "wardrobe/__init__.py": "type Pair[T] = tuple[T, T]\n",
    "docs/conf.py": "",
    "docs/index.rst": ".. py:data:: wardrobe.Pair\n",
  });
  const html = await buildDocs(root);
  const project = projectLinkingTo([annotation("wardrobe.Pair")]);
  expect(await buildDownstream(project, html)).toMatchObject({ status: 1, links: [] });
  expect((await objinv(["alias", html], { cwd: root })).status).toBe(0);
  expect(await buildDownstream(project, html)).toMatchObject({ status: 0, links: ["index.html#wardrobe.Pair"] });
});
