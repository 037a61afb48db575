// Rebuilds each inventories/wardrobe-*/objects.inv from that release's docs, with the pinned Sphinx.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { sphinxPython } from "./venv.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

for (const release of readdirSync("inventories").filter((name) => name.startsWith("wardrobe-"))) {
  const docs = join("inventories", release, "docs");
  const inventory = join("inventories", release, "objects.inv");
  const html = mkdtempSync(join(tmpdir(), "objinv-"));
  try {
    execFileSync(sphinxPython(), ["-B", "-m", "sphinx", "-q", "-W", docs, html], { stdio: "inherit" });
    copyFileSync(join(html, "objects.inv"), inventory);
    console.log(`Built ${inventory}`);
  } finally {
    rmSync(html, { recursive: true, force: true });
  }
}
