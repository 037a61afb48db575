// Installs the npm packages if they are missing or out of date, and builds dist/. `npm test` and `npm run demo` start here,
// so each works in a fresh clone.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// npm writes this file last, and `npm ci` ends by running the build.
const isInstalled = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");
if (isInstalled) await import("./build.mjs");
else execSync("npm ci --include=dev --no-audit --no-fund", { stdio: ["ignore", 2, 2] });
