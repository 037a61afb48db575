// Builds dist/: the library (lib/), the self-contained command (cli.js, cli/), and the files both read (assets/).
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
rmSync("dist/lib/cli", { recursive: true });
// The command is CommonJS, since starting Node's ESM loader would take longer than `info` does. The library is ESM.
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
writeFileSync("dist/lib/package.json", '{ "type": "module" }\n');

cpSync("src/python/probe.py", "dist/assets/probe.py");
cpSync("src/python/conf/run_conf.py", "dist/assets/run_conf.py");
cpSync("src/redirect/browser", "dist/assets", { recursive: true });
cpSync("node_modules/web-tree-sitter/web-tree-sitter.wasm", "dist/assets/web-tree-sitter.wasm");
cpSync("node_modules/tree-sitter-python/tree-sitter-python.wasm", "dist/assets/tree-sitter-python.wasm");

// The command is bundled: it starts faster than from node_modules, and the Python wheel can carry it as it is.
// The large dependencies get a file each, which is read only by a run that needs it.
const LARGE = {
  undici: 'module.exports = require("undici");',
  htmlparser2: 'export { default as Tokenizer } from "./node_modules/htmlparser2/dist/esm/Tokenizer.js";',
};
const onDemand = {
  name: "on-demand",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${Object.keys(LARGE).join("|")})$`) }, ({ path }) => ({
      path: `./${path}.js`,
      external: true,
    }));
    // commander needs this only for subcommands that are other programs, which objinv has none of.
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /commander/.test(importer) ? { path: "unused", namespace: "empty" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};
const common = {
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  minify: true,
  metafile: true,
};
const bundles = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/cli/launcher.ts"],
    outfile: "dist/cli.js",
    external: ["./cli/main.js"],
    minify: false,
  }),
  build({
    ...common,
    entryPoints: ["src/cli/start.ts"],
    outfile: "dist/cli/main.js",
    plugins: [onDemand],
    // Its ESM build makes a `require` of its own, which a CommonJS bundle cannot.
    alias: { "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs" },
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "ownFile.url" },
    banner: {
      js: '"use strict"; const ownFile = { get url() { return require("node:url").pathToFileURL(__filename); } };',
    },
  }),
  ...Object.entries(LARGE).map(([name, contents]) =>
    build({
      ...common,
      stdin: { contents, resolveDir: "." },
      outfile: `dist/cli/${name}.js`,
    }),
  ),
]);
chmodSync("dist/cli.js", 0o755);

const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const bundled = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const licences = [...new Set([...bundled, "node_modules/tree-sitter-python"])].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(folder, file), "utf8")}`;
});
writeFileSync("dist/assets/THIRD-PARTY-LICENSES.txt", licences.join(`\n${"-".repeat(80)}\n\n`));
