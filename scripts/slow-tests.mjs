// Finds the test files that `npm run test:quick` leaves out, from what each one imports.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** A test file is slow if it is one of these or imports one, directly or not. */
const SLOW = [
  "scripts/venv.mjs", // installs from PyPI
  "scripts/browser.mjs", // installs from npm
  "test/package.test.ts", // installs from npm
  "test/life/host.ts", // runs a server, and hundreds of releases
  "test/support/http.ts", // waits out retries and timeouts
];

export async function slowTests() {
  const tests = readdirSync(`${ROOT}/test`, { recursive: true }).filter((file) => file.endsWith(".test.ts"));
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: tests.map((file) => `test/${file}`),
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    metafile: true,
    write: false,
    outdir: "unused",
  });
  return Object.values(metafile.outputs)
    .filter(({ inputs }) => SLOW.some((file) => file in inputs))
    .map(({ entryPoint }) => entryPoint);
}
