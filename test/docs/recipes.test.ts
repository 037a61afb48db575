// The shell steps of each recipe in docs/ci.md, run in a real repository. `pip` and `gh` need their services, so they only log.
import { readFileSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { sphinxPython } from "../../scripts/venv.mjs";
import { ROOT } from "../support/cli.js";
import { inv, tree, writeTree } from "../support/files.js";
import { KIT, PAGE, reply, site } from "../support/http.js";
import { blocksOf, shell } from "./transcript.js";

const BLOCKS = blocksOf("docs/ci.md");
const blockWith = (words: string) => BLOCKS.find(({ text }) => text.includes(words)).text;
const RECIPES = {
  links: "name: links",
  strict: "- run: sphinx-build -n -W",
  snapshot: "name: snapshot",
  readTheDocs: "post_build",
  weekly: "name: mapping",
  cached: "actions/cache",
};
const STAND_INS = 'pip() { :; }; gh() { if [ "$2" = create ]; then echo "opened a pull request"; fi; }';

/** The commands of a recipe's `run` steps, or of Read the Docs' jobs. */
function stepsOf(recipe: string) {
  const step = /^( *)- (if: .*!cancelled.*\n *)?(?:run: \|\n((?:\1 {4}.*\n)+)|(?:run: |(?=pip |objinv ))(.*))/gm;
  return [...recipe.matchAll(step)].map(([, , always, lines, line]) => ({ always, script: lines ?? line }));
}

const pageWith = (...names: string[]) => `Docs\n====\n${names.map((name) => `\n.. py:class:: ${name}\n`).join("")}`;

/** A repository with an `origin`. Each job starts from a clean checkout of its main branch. */
async function repository(files: Record<string, string>) {
  const cwd = tree({ ".gitignore": "_build\n", "docs/conf.py": "", "docs/index.rst": pageWith("own.Box"), ...files });
  const outside = tree({ "objinv-0.dist-info/METADATA": "Name: objinv\nVersion: 0\n" });
  const env = {
    PATH: [dirname(sphinxPython()), dirname(process.execPath), process.env.PATH].join(delimiter),
    PYTHONPATH: [join(ROOT, "python"), outside].join(delimiter),
    PYTHONDONTWRITEBYTECODE: "1",
    OBJINV_CACHE_DIR: join(outside, "cache"),
    GITHUB_STEP_SUMMARY: join(outside, "summary.md"),
    GITHUB_REF_NAME: "v2",
    PUBLISHED: "docs/published.json",
    READTHEDOCS_OUTPUT: "docs/_build",
    ORIGIN: join(outside, "origin"),
  };
  const sh = (script: string) => shell(`set -e; ${STAND_INS}\n${script}`, cwd, env);
  const succeed = async (script: string) => {
    const { status, stdout } = await sh(script);
    expect(status, stdout).toBe(0);
    return stdout;
  };
  const commit = (changes = {}) => {
    writeTree(cwd, changes);
    return succeed("git add -A; git -c user.name=a -c user.email=a@example.invalid commit -qm Change");
  };
  await succeed('git init -q --bare "$ORIGIN"; git init -qb main; git remote add origin "$ORIGIN"');
  await commit();
  const job = async (name: keyof typeof RECIPES) => {
    const outcome = { passes: true, log: "" };
    for (const { always, script } of stepsOf(blockWith(RECIPES[name]))) {
      if (!outcome.passes && !always) continue;
      const { status, stdout } = await sh(script);
      outcome.passes &&= status === 0;
      outcome.log += stdout;
    }
    await succeed(
      "git switch -qf main; git branch --format '%(refname:short)' | grep -v main | xargs -r git branch -qD",
    );
    return outcome;
  };
  return { cwd, env, succeed, commit, job };
}

const passing = (words = "") => ({ passes: true, log: expect.stringContaining(words) });
const failing = (words: string) => ({ passes: false, log: expect.stringContaining(words) });
const BUILD = "sphinx-build -q docs docs/_build/html";

test("each recipe has a test here, which finds all of its steps", () => {
  const recipes = BLOCKS.filter(({ language }) => language === "yaml").map(({ text }) => text);
  expect(recipes).toEqual(Object.values(RECIPES).map(blockWith));
  for (const text of recipes) expect(stepsOf(text)).toHaveLength(text.match(/run: |- (?:pip|objinv) /g).length);
});

test("the jobs for a pull request, a release and Read the Docs", async () => {
  const { cwd, env, succeed, commit, job } = await repository({ "pyproject.toml": blockWith("previous =") });
  await succeed(`${BUILD}; objinv snapshot docs/_build/html -o docs/published.json`);
  await commit({ "docs/index.rst": pageWith("own.Box", "own.Lid") });
  expect(await job("links")).toEqual(passing());
  expect(await job("snapshot")).toEqual(passing("opened a pull request"));
  await succeed("git merge -q origin/snapshot-v2");
  expect(await job("snapshot")).toEqual(passing("The snapshot has not changed"));

  await commit({ "docs/index.rst": pageWith("own.Box") });
  expect(await job("links")).toEqual(failing("::error"));
  expect(readFileSync(env.GITHUB_STEP_SUMMARY, "utf8")).toContain("own.Lid");

  await commit({ "objinv.toml": 'previous = ["docs/published.json"]\n[aliases]\n"own.Lid" = "own.Box"\n' });
  expect(await job("readTheDocs")).toEqual(passing());
  expect(await succeed("objinv list docs/_build/html")).toContain("own.Lid");
  rmSync(join(cwd, "docs/published.json"));
  expect(await job("readTheDocs")).toEqual(failing("published.json"));
});

test("the strict build fails only for a fault that the baseline does not list", async () => {
  const { succeed, commit, job } = await repository({
    "pyproject.toml": blockWith("baseline ="),
    "docs/conf.py": 'extensions = ["objinv"]',
    "docs/index.rst": ":class:`own.Old`",
  });
  await succeed(blockWith("objinv_accept=1"));
  expect(await job("strict")).toEqual(passing());
  await commit({ "docs/index.rst": ":class:`own.Old` :class:`own.New`" });
  expect(await job("strict")).toEqual(failing("or add to"));
});

const confFor = (url: string, more = "") =>
  `intersphinx_mapping = {"kit": ("${url}/", None), ${more}}\nobjinv_inventories = "inventories"\n`;

test("the weekly job proposes changed copies, and fails for a broken entry but not for an outage", async () => {
  const { url, routes } = await site({ "/objects.inv": KIT, "/gone/objects.inv": reply(404), "*": PAGE });
  const { succeed, commit, job } = await repository({ "docs/conf.py": confFor(url) });
  expect(await job("weekly")).toEqual(passing("opened a pull request"));
  await succeed("git merge -q origin/refresh-inventories");
  expect(await job("weekly")).toEqual(passing("No copy has changed"));
  routes["/objects.inv"] = reply(403, PAGE);
  expect(await job("weekly")).toEqual(passing("::warning::A host is down"));

  routes["/objects.inv"] = inv(["kit.Box py:class 1 box.html#$ -"], "kit", "2.0");
  await commit({ "docs/conf.py": confFor(url, `"gone": ("${url}/gone/", None)`) });
  expect(await job("weekly")).toEqual(failing("opened a pull request"));
});

test("the cache gives a fresh checkout its copies while the host is down", async () => {
  const { url, stop } = await site({ "/objects.inv": KIT, "*": PAGE });
  const { succeed, job } = await repository({ "docs/conf.py": confFor(url) });
  expect(await job("cached")).toEqual(passing("Saved kit 1.0"));
  await succeed("git clean -qdf");
  stop();
  expect(await job("cached")).toEqual(passing("Saved kit 1.0"));
});
