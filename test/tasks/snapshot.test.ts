// When a snapshot replaces a file, and when it must not. test/io/http/host.test.ts has the hosts that cause each obstacle.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { unknown } from "../../src/site/reading.js";
import { openInventoryAt } from "../../src/tasks/open.js";
import { saveSnapshot, takeSnapshot } from "../../src/tasks/snapshot.js";
import { inv, tree } from "../support/files.js";
import { built, redirected } from "../support/redirect.js";

const PAGES = { "a.html": ["kit.A"], "b.html": ["kit.B"] };
const LINES = ["kit.A py:class 1 a.html#$ -", "kit.B py:class 1 b.html#$ -"];
const plain = () => built(PAGES, { "objects.inv": inv(LINES) });
const withAlias = () => built(PAGES, { "objects.inv": inv([...LINES, "kit.Old py:class -1 a.html#kit.A -"]) });
const withRedirect = async (site = plain()) =>
  (await redirected(site, plain(), { urls: { "first.html": "b.html" } })).site;
const messages = ({ warnings }) => warnings.map(({ message }) => message);

async function savedFrom(site: string) {
  const file = join(tree(), "published.json");
  const result = await saveSnapshot(site, file);
  return { file, result, text: readFileSync(file, "utf8") };
}

test("it counts what it holds", async () => {
  const { result, text } = await savedFrom(await withRedirect(withAlias()));
  const counts = { entries: 3, aliases: 1, pages: 2, redirects: 1, bytes: text.length };
  expect(result).toEqual({ project: "kit", version: "1.0", ...counts, warnings: [] });
  expect((await savedFrom(plain())).result).toMatchObject({ aliases: 0, redirects: 0 });
});

describe("replacing a snapshot", () => {
  test.each([
    ["1 alias (py:class kit.Old)", withAlias],
    ["1 redirect (first.html)", withRedirect],
    ["1 alias (py:class kit.Old) and 1 redirect (first.html)", () => withRedirect(withAlias())],
  ])("with one that lacks %s needs force", async (lost, old) => {
    const { file, text } = await savedFrom(await old());
    const refusal = `${file}: the new snapshot would lose ${lost}\nNothing was written.`;
    await expect(saveSnapshot(plain(), file)).rejects.toThrow(refusal);
    expect(readFileSync(file, "utf8")).toBe(text);
    expect(messages(await saveSnapshot(plain(), file, { force: true }))).toEqual([`${file}: dropped ${lost}`]);
    expect(readFileSync(file, "utf8")).toBe((await savedFrom(plain())).text);
  });

  test("with one that lacks an object only warns, and not even that if it went on purpose", async () => {
    const now = built({ ...PAGES, "b.html": [] }, { "objects.inv": inv(LINES.slice(0, 1)) });
    const warningsWith = async (options) => messages(await saveSnapshot(now, (await savedFrom(plain())).file, options));
    expect(await warningsWith({})).toEqual([
      expect.stringContaining("dropped 2 links and URLs that no longer work: py:class kit.B, b.html#kit.B"),
    ]);
    expect(await warningsWith({ removed: ["kit.B"] })).toEqual([]);
  });
});

describe("a file that is no snapshot", () => {
  test.each([
    ["an inventory", inv(LINES), "is an inventory, not a snapshot"],
    ["notes", Buffer.from("Notes"), "cannot tell what would be lost. To replace it anyway, pass `force`"],
  ])("is replaced only with force, if it holds %s", async (_, bytes, cause) => {
    const file = join(tree({ file: bytes }), "file");
    await expect(saveSnapshot(plain(), file)).rejects.toThrow(cause);
    expect(readFileSync(file)).toEqual(bytes);
    await saveSnapshot(plain(), file, { force: true });
    expect(readFileSync(file, "utf8")).toContain("objinv-snapshot");
  });

  test("is replaced if it is empty", async () => {
    expect(await saveSnapshot(plain(), join(tree({ file: "" }), "file"))).toMatchObject({ pages: 2, warnings: [] });
  });
});

describe("with a part of the site unknown", () => {
  /** `obstacles` has one for each page that is unknown, and one for the history. */
  async function take({ history, ...pages }: Record<string, string>, job: object, file?: string) {
    const { bytes, result } = await takeSnapshot(plain(), file, job, async (location) => {
      const opened = await openInventoryAt(location, {});
      const whole = await opened.readRelease();
      const reading = {
        ...whole,
        history: history ? unknown(history, "no history") : whole.history,
        pages: new Map(
          [...whole.pages].map(([uri, page]) => [uri, pages[uri] ? unknown(pages[uri], "no page") : page]),
        ),
      };
      return { ...opened, readRelease: async () => reading };
    });
    return { json: JSON.parse(Buffer.from(bytes).toString()), warnings: messages(result) };
  }
  const force = { force: true };

  test.each([
    [{ "a.html": "refused" }, "could not read 1 page (a.html): no page"],
    [{ "a.html": "damaged" }, "could not read 1 page (a.html): no page"],
    [{ history: "refused" }, "no history"],
    [{ history: "damaged" }, "no history"],
  ])("%j needs force, and is then warned of", async (obstacles, cause) => {
    await expect(take(obstacles, {})).rejects.toThrow(
      `${cause}\nNothing was written. To save the rest, pass \`force\`.`,
    );
    expect((await take(obstacles, force)).warnings).toHaveLength(1);
  });

  test.each([
    { "a.html": "down" },
    { history: "down" },
    { history: "copy" },
    { "a.html": "refused", history: "down" },
    { "a.html": "refused", "b.html": "refused" },
  ])("%j is an error even with force", async (obstacles) => {
    await expect(take(obstacles, force)).rejects.toThrow("Nothing was written: a snapshot needs the whole site");
  });

  test("force keeps what the last snapshot knew of it", async () => {
    const { file, text } = await savedFrom(await withRedirect());
    expect(await take({ "a.html": "refused", history: "damaged" }, force, file)).toEqual({
      json: { ...JSON.parse(text), unread: ["a.html"] },
      warnings: [expect.stringContaining("a.html"), "no history; the snapshot has the history that it had before"],
    });
    expect((await take({ history: "damaged" }, force)).warnings).toEqual(["no history; the snapshot has no history"]);
  });
});

test("no line of the baseline is spent by a snapshot that goes to no file", async () => {
  const baseline = join(tree(), "baseline.txt");
  writeFileSync(baseline, "dead-url z.html\n");
  const job = { baseline, previous: ["published.json"] };
  const { result } = await takeSnapshot(plain(), undefined, job, (location) => openInventoryAt(location, {}));
  expect(result).not.toHaveProperty("spent");
});
