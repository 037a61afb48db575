// `npm run bench [-- PART...]`: objinv beside its peers, in one run. The parts are mapping, moves,
// redirect, alias, inspect and scaling.
// It needs Debian 12 (for the packages), GNU time, Python 3.11, and cargo for one peer.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { systemPython } from "../system-python.mjs";
import { benchMapping } from "./mapping.mjs";
import { Stopwatch } from "./measure.mjs";
import { benchMoves } from "./moves.mjs";
import { peers } from "./peers.mjs";
import { benchRedirect } from "./redirect.mjs";
import { generate } from "./scaling.mjs";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const cache = inProject(".bench");
mkdirSync(cache, { recursive: true });
const scratch = mkdtempSync(join(tmpdir(), "objinv-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const ms = (time) => (time < 2000 ? `${time.toFixed(time < 20 ? 1 : 0)} ms` : `${(time / 1000).toFixed(1)} s`);
const times = (ratio) => `${ratio.toFixed(ratio < 2 ? 2 : 1)} times`;
const versus = (work, ours, peer, theirs) =>
  row(
    work,
    ms(ours),
    peer,
    ms(theirs),
    theirs > ours ? `${times(theirs / ours)} faster` : `${times(ours / theirs)} as long`,
  );

const node = process.execPath;
const objinv = (...args) => [node, inProject("dist/cli.js"), ...args];
const isWanted = (part) => process.argv.length === 2 || process.argv.includes(part);

const watch = new Stopwatch(scratch);

// These parts have no peers, so on their own they install none.
if (isWanted("mapping")) await benchMapping({ scratch, objinv, ms });
if (isWanted("moves")) await benchMoves({ watch, objinv, row });
if (isWanted("redirect")) benchRedirect({ watch, objinv, row, ms, times });
if (!["alias", "inspect", "scaling"].some(isWanted)) process.exit();

const listing = execFileSync(systemPython(), ["-B", "-m", "accuracy.corpus", "main"], {
  cwd: inProject("scripts"),
  stdio: ["ignore", "pipe", "inherit"],
});
const packages = JSON.parse(listing);
const packageNamed = (name) => packages.find(({ names }) => names.includes(name));
const { python, sphobjinv, intersphinx, sinv, versions } = peers(cache);
const pandas = packageNamed("pandas");

function race(work, ours, rivals, runs) {
  const present = Object.entries(rivals).filter(([, command]) => command.every(Boolean));
  const [our, ...theirs] = watch.race([ours, ...present.map(([, command]) => command)], runs);
  for (const [at, [peer]] of present.entries()) versus(work, our, peer, theirs[at]);
}

const GRIFFE = `
import logging, sys, griffe
logging.disable()
loader = griffe.GriffeLoader(search_paths=[sys.argv[1]], allow_inspection=False)
for name in sys.argv[2:]: loader.load(name)
loader.resolve_aliases(implicit=True, external=False)`;

const aliasOf = ({ inventory, sources }, ...flags) =>
  objinv("alias", inventory, ...sources.flatMap((source) => ["--source", source]), ...flags, "-o", "out.inv");

function alias() {
  // Each tool's three runs come together, so that both are timed with the package's files already in memory.
  const results = packages.map((one) =>
    [aliasOf(one), [python, "-c", GRIFFE, dirname(one.sources[0]), ...one.names]].flatMap((command) =>
      watch.race([command], 3),
    ),
  );
  const [ours, theirs] = [0, 1].map((side) => results.reduce((sum, result) => sum + result[side], 0));
  versus(`\`alias --source\`, ${packages.length} packages`, ours, "griffe", theirs);
  const [ourPandas, theirPandas] = results[packages.indexOf(pandas)];
  versus(`of which pandas, in ${watch.megabytes(aliasOf(pandas)).toFixed(0)} MB`, ourPandas, "griffe", theirPandas);
  const sqlalchemy = packageNamed("sqlalchemy");
  const withGuesses = aliasOf(sqlalchemy, "--previous", sqlalchemy.previous, "--guess");
  race("`alias --previous --guess`, SQLAlchemy", withGuesses, { "`alias` alone": aliasOf(sqlalchemy) }, 9);
}

const WARM_SPHINX = `
import statistics, sys, timeit
from sphinx.util.inventory import InventoryFile
data = open(sys.argv[1], "rb").read()
print(1000 * statistics.median(timeit.repeat(lambda: InventoryFile.loads(data, uri=""), "import gc; gc.enable()", number=1, repeat=60)[20:]))`;
const WARM_OBJINV = `
import { readFileSync } from "node:fs";
import { decodeInventory } from "${new URL("../../dist/lib/codec.js", import.meta.url)}";
const data = readFileSync(process.argv[1]);
const times = Array.from({ length: 60 }, () => {
  const start = performance.now();
  decodeInventory(data);
  return performance.now() - start;
});
console.log(times.slice(20).sort((a, b) => a - b)[20]);`;

function inspect() {
  const file = pandas.inventory;
  const query = "read_csv";
  race(
    "`search`, pandas",
    objinv("search", file, query),
    { sphobjinv: [sphobjinv, "suggest", file, query, "--all"], sinv: [sinv, "suggest", query, file] },
    7,
  );
  race(
    "`convert --to text`, pandas",
    objinv("convert", file, "--to", "text"),
    {
      sphobjinv: [sphobjinv, "convert", "plain", file, "-"],
      "intersphinx, listing it": [node, intersphinx, "list", file],
      sinv: [sinv, "write", file, "-", "-e", "plain"],
    },
    15,
  );
  const ours = Number(watch.output([node, "--input-type=module", "-e", WARM_OBJINV, file]));
  versus("decoding pandas, warm", ours, "Sphinx", Number(watch.output([python, "-c", WARM_SPHINX, file])));
  race(
    "`info`, requests",
    objinv("info", packageNamed("requests").inventory),
    { "`node -e 0`": [node, "-e", "0"] },
    101,
  );
}

async function scaling() {
  const server = spawn(python, ["-u", "-m", "http.server", "--bind", "127.0.0.1", "--directory", scratch, "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const origin = `http://127.0.0.1:${/port (\d+)/.exec(await once(server.stdout, "data"))[1]}`;
    const [small, large] = [1000, 10_000].map((modules) => generate(join(scratch, String(modules)), modules)(origin));
    console.log("\n| Command | 20,000 entries | 200,000 entries | Time | Memory |\n|---|--:|--:|--:|--:|");
    for (const command of Object.keys(small)) {
      const commands = [small, large].map((args) => objinv(...args[command]));
      const [first, second] = watch.race(commands, 3);
      const [less, more] = commands.map((one) => watch.megabytes(one));
      row(`\`${command}\``, ms(first), ms(second), times(second / first), times(more / less));
    }
  } finally {
    server.kill();
  }
}

const peerList = Object.entries(versions).map((pair) => pair.join(" "));
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}; ${peerList.join(", ")}\n`);
console.log("| Work | objinv | Peer | Its time | objinv is |\n|---|--:|---|--:|---|");
for (const part of [alias, inspect, scaling]) if (isWanted(part.name)) await part();
