// The folder in which a project is built, and the commands that run in it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { Fault } from "./checks.js";
import { replaceFolder, writeFiles } from "./files.js";
import { objinv } from "./objinv.js";
import type { Project } from "./project.js";
import { type Build, build, outdated, pythonSource } from "./sphinx.js";

export class Workspace {
  readonly root = mkdtempSync(join(tmpdir(), "objinv-life-"));
  readonly html = join(this.root, "html");
  /** A copy of what the host has. */
  readonly site = join(this.root, "site");
  readonly snapshot = join(this.root, "published.json");
  readonly baseline = join(this.root, "baseline.txt");
  /** The `previous` setting. */
  previous: string;
  /** What Sphinx last built. */
  build: Build;

  constructor(private readonly project: Project) {}

  runSphinx(isIncremental: boolean) {
    const last = this.build;
    this.build = build(this.project);
    // An author who deletes the last line of `_redirects` sees to it that the host no longer gets the file.
    rmSync(join(this.html, "_redirects"), { force: true });
    if (isIncremental) writeFiles(this.html, outdated(this.build, last));
    else replaceFolder(this.html, this.build.files);
    writeFiles(join(this.root, "src"), Object.entries(pythonSource(this.project)));
  }

  async run(args: string[], killAfter?: number) {
    const settings = { source: ["src/kit"], previous: [this.previous], ...this.project.settings };
    writeFiles(this.root, [["objinv.toml", stringify(settings)]]);
    const run = await objinv(
      [...args, "--config", join(this.root, "objinv.toml")],
      join(this.root, "cache"),
      killAfter,
    );
    if (killAfter === undefined && run.stderr.includes("a bug in objinv"))
      throw new Fault("a command crashes", run.stderr);
    return run;
  }

  remove() {
    rmSync(this.root, { recursive: true });
  }
}
