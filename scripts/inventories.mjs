// Rebuilds what inventories/ keeps of each wardrobe release, with the pinned Sphinx: its objects.inv,
// a snapshot of 1.0, and the pages of 2.0.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { saveSnapshot } from "../dist/lib/index.js";
import { sphinxPython } from "./venv.mjs";

process.chdir(process.argv[2] ?? fileURLToPath(new URL("../inventories", import.meta.url)));

for (const release of ["wardrobe-1.0", "wardrobe-2.0"]) {
  const docs = join(release, "docs");
  const built = mkdtempSync(join(tmpdir(), "objinv-"));
  try {
    const flags = ["-q", "-W", "-D", `templates_path=${resolve("templates")}`];
    execFileSync(sphinxPython(), ["-B", "-m", "sphinx", ...flags, docs, built], { stdio: "inherit" });
    cpSync(join(built, "objects.inv"), join(release, "objects.inv"));
    if (release === "wardrobe-1.0") await saveSnapshot(built, join(release, "published.json"), { force: true });
    else {
      const pages = readdirSync(docs).flatMap((name) => (name.endsWith(".rst") ? name.replace(/rst$/, "html") : []));
      rmSync(join(release, "html"), { recursive: true, force: true });
      for (const name of [...pages, "objects.inv"]) cpSync(join(built, name), join(release, "html", name));
    }
    console.log(`Built ${release}`);
  } finally {
    rmSync(built, { recursive: true, force: true });
  }
}
