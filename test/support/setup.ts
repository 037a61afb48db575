import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { setUpBrowser } from "../../scripts/browser.mjs";
import { systemPython } from "../../scripts/system-python.mjs";
import { mystPython, sphinxPython } from "../../scripts/venv.mjs";

/** Runs once, before any test, so that parallel test files never race to install. */
export default function setup({ vite }: TestProject) {
  if (!["quick", "life"].includes(vite.config.mode)) {
    sphinxPython();
    mystPython();
    setUpBrowser();
  }
  // Found once, and not again by each test file.
  process.env.PYTHON = systemPython();
  // Every test and child process inherits this, so none touches the user's own cache.
  const cache = mkdtempSync(join(tmpdir(), "objinv-cache-"));
  process.env.OBJINV_CACHE_DIR = cache;
  return () => rmSync(cache, { recursive: true, force: true });
}
