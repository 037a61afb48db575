// Builds dist/: the library (lib/), the self-contained command (cli.js, cli/), and the files both read (assets/).
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/assets", { recursive: true });

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
for (const command of ["cli", "cli.js", "cli.d.ts"]) rmSync(join("dist/lib", command), { recursive: true });

// The command is bundled: it starts faster than from node_modules, and the Python wheel can carry it as it is.
const { metafile } = await build({
  entryPoints: ["src/cli.ts"],
  outdir: "dist",
  chunkNames: "cli/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  metafile: true,
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
chmodSync("dist/cli.js", 0o755);

cpSync("src/python/probe.py", "dist/assets/probe.py");
cpSync("node_modules/web-tree-sitter/web-tree-sitter.wasm", "dist/assets/web-tree-sitter.wasm");
cpSync("node_modules/tree-sitter-python/tree-sitter-python.wasm", "dist/assets/tree-sitter-python.wasm");

const bundled = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const licences = [...new Set([...bundled, "node_modules/tree-sitter-python"])].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(folder, file), "utf8")}`;
});
writeFileSync("dist/assets/THIRD-PARTY-LICENSES.txt", licences.join(`\n${"-".repeat(80)}\n\n`));
