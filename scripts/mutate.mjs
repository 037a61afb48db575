// npm run mutate -- FILES [TESTS]
//
// Has Stryker make small changes to source files, one at a time, and lists those that no test notices. A file may have
// a range of lines, as in src/site/url.ts:20-40. TESTS are files or folders below test/. Without any, it takes the quick
// tests of the folder that mirrors each file. A test that starts the built command never sees a change.
//
// Stryker is set up under .venvs/ on first use.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { ensureNpmTools } from "./npm-tools.mjs";
import { slowTests } from "./slow-tests.mjs";
import { systemPython } from "./system-python.mjs";

/** Version 10 needs Node 22. */
const PACKAGES = ["@stryker-mutator/core@9.6.1", "@stryker-mutator/vitest-runner@9.6.1"];
const FOLDER = fileURLToPath(new URL("../.venvs/stryker", import.meta.url));

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const paths = process.argv.slice(2).map((path) => posix.normalize(path.replaceAll("\\", "/")));
const [files, chosen] = ["src/", "test/"].map((folder) => paths.filter((path) => path.startsWith(folder)));
const missing = paths.find((path) => !existsSync(path.replace(/:\d+-\d+$/, "")));
if (missing) fail(`${missing}: no such file`);
if (files.length === 0 || files.length + chosen.length < paths.length)
  fail("usage: npm run mutate -- src/FILE... [test/FILE_OR_FOLDER...]");

const tests = chosen.length > 0 ? chosen.flatMap(testsIn) : await quickTestsFor(files);
if (tests.length === 0) fail("no quick tests mirror these files; name the tests after them");
await import("./set-up.mjs");
// Without its peers, Stryker finds the project's own Vitest.
ensureNpmTools(FOLDER, PACKAGES, { flags: ["--legacy-peer-deps"] });
runStryker();

function fail(message) {
  console.error(message);
  process.exit(2);
}

function testsIn(path) {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const all = isFolder ? readdirSync(path, { recursive: true }).map((name) => posix.join(path, name)) : [path];
  return all.filter((file) => file.endsWith(".test.ts") && existsSync(file));
}

/** Those in test/site/ for src/site/url.ts, and test/html.test.ts for src/html.ts. */
async function quickTestsFor(files) {
  const slow = await slowTests();
  const mirrors = new Set(files.map((file) => `test/${file.split("/")[1].replace(/\.ts.*/, ".test.ts")}`));
  return [...mirrors].flatMap(testsIn).filter((test) => !slow.includes(test));
}

function runStryker() {
  const [vitestConfig, strykerConfig] = [join(FOLDER, "vitest.config.mjs"), join(FOLDER, "stryker.json")];
  // Loading the source takes longer than most tests, so the test files share one copy of it, unless one mocks a module.
  const isolate = tests.some((file) => readFileSync(file).includes("vi.mock("));
  const test = { include: tests, isolate, setupFiles: ["test/support/after-each-file.ts"], testTimeout: 120_000 };
  writeFileSync(vitestConfig, `export default ${JSON.stringify({ test })};\n`);
  const config = {
    mutate: files,
    testRunner: "vitest",
    plugins: [join(FOLDER, "node_modules/@stryker-mutator/vitest-runner/dist/src/index.js")],
    // `related` would work out the imports of every test again for each change.
    vitest: { configFile: vitestConfig, related: false },
    concurrency: 1,
    // It changes a copy of the project, so the files here can be edited meanwhile, and a kill leaves them whole.
    tempDirName: ".venvs/stryker/copy",
    ignorePatterns: ["/.*", "/example", "/wheelhouse"],
    // Stryker would read a tsconfig.json with TypeScript's JavaScript API, which version 7 does not have.
    tsconfigFile: "no-such-file",
    disableTypeChecks: false,
    reporters: ["clear-text", "progress-append-only"],
    clearTextReporter: { logTests: false, reportTests: false },
  };
  writeFileSync(strykerConfig, JSON.stringify(config));
  // A property test would otherwise take most of the time.
  const env = { OBJINV_RUNS: "5", ...process.env, PYTHON: systemPython(), OBJINV_CACHE_DIR: join(FOLDER, "cache") };
  const stryker = join(FOLDER, "node_modules/@stryker-mutator/core/bin/stryker.js");
  process.exitCode =
    spawnSync(process.execPath, [stryker, "run", strykerConfig], { env, stdio: "inherit" }).status ?? 1;
}
