// Real Sphinx builds through the installed wheel, and what they leave behind.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inflateSync } from "node:zlib";
import { expect } from "vitest";
import { ensureVenv, venvProgram } from "../../scripts/venv.mjs";
import { ROOT, run } from "../support/cli.js";
import { tree } from "../support/files.js";

async function succeed(program: string, ...args: string[]) {
  const { status, stdout, stderr } = await run(program, args);
  expect(status, stdout + stderr).toBe(0);
}

export async function buildWheel() {
  const folder = tree();
  await succeed(process.execPath, join(ROOT, "scripts/wheel.mjs"), folder);
  return join(folder, readdirSync(folder)[0]);
}

/** A virtual environment with this very wheel. Node comes from the wheel's own requirements, and PATH is empty. */
export async function install(wheel: string, name: string, requirements: string[], findPython?: () => string) {
  const python = ensureVenv(name, requirements, findPython);
  const pip = ["-m", "pip", "--quiet", "--disable-pip-version-check"];
  await succeed(python, ...pip, "uninstall", "--yes", "objinv");
  await succeed(python, ...pip, "install", wheel);

  const start = (program: string, args: string[], options: Parameters<typeof run>[2] = {}) =>
    run(venvProgram(dirname(dirname(python)), program), args, { ...options, env: { PATH: "", ...options.env } });

  /** Builds into `root`/out/BUILDER, from a working folder that is no part of the project. */
  async function build(root: string, { docs = "docs", builder = "html", flags = [] as string[], env = {} } = {}) {
    const out = join(root, "out", builder);
    const args = ["--no-color", "-b", builder, "-d", join(root, "out/doctrees"), ...flags, join(root, docs), out];
    const isolated = { PYTHONDONTWRITEBYTECODE: "1", OBJINV_CACHE_DIR: join(root, "out/cache") };
    const result = await start("sphinx-build", args, { cwd: tree(), env: { ...isolated, ...env } });
    const read = (file: string) => readFileSync(join(out, file), "utf8");
    return {
      ...result,
      out,
      read,
      links: (file: string, id?: string) => linksIn(read(file), id),
      inventory: () => linesOf(join(out, "objects.inv")),
    };
  }
  return { start, build };
}

export type Installed = Awaited<ReturnType<typeof install>>;
export type Site = Awaited<ReturnType<Installed["build"]>>;

/** Each link as `text -> href`, in the page or from the element with this id to the end of its description. */
function linksIn(page: string, id?: string) {
  const start = id ? page.indexOf(`id="${id}"`) : page.indexOf('role="main"');
  expect(start, `no element ${id}`).toBeGreaterThan(0);
  const [html] = page.slice(start).split(id ? /<\/dd>|<\/section>|<dl class="py/ : /class="sphinxsidebar"/);
  const links = [...html.matchAll(/<a class="reference (?:in|ex)ternal" href="([^"]*)"[^>]*>(.*?)<\/a>/gs)];
  return links.map(([, href, text]) => `${text.replace(/<[^>]*>/g, "")} -> ${href}`);
}

function linesOf(path: string) {
  const bytes = readFileSync(path);
  const body = bytes.subarray(bytes.indexOf("zlib.\n") + "zlib.\n".length);
  return inflateSync(body).toString().trimEnd().split("\n");
}
