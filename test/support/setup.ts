import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { setUpBrowser } from "../../scripts/browser.mjs";
import { systemPython } from "../../scripts/system-python.mjs";
import { sphinxPython } from "../../scripts/venv.mjs";

/** Runs once, before any test, so that parallel test files never race to install. */
export default function setup({ vite }: TestProject) {
  if (vite.config.mode !== "quick") {
    sphinxPython();
    setUpBrowser();
  }
  // Found once, and not again by each test file.
  process.env.PYTHON = systemPython();
  const folder = mkdtempSync(join(tmpdir(), "objinv-"));
  process.env.OBJINV_TEST_FOLDER = folder;
  // Every test and child process inherits this, so none touches the user's own cache.
  process.env.OBJINV_CACHE_DIR = mkdtempSync(join(folder, "cache-"));
  return () => rmSync(folder, { recursive: true, force: true });
}
