// `objinv mapping` on 20 sites on loopback, each of which waits half a second before it answers.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { encodeInventory } from "../../dist/lib/codec.js";
import { median } from "./measure.mjs";

const SITES = 20;
const ENTRIES = 5000;
const DELAY_MS = 500;
const RUNS = 9;

async function serve(project) {
  const entries = Array.from({ length: ENTRIES }, (_, at) => {
    const name = `${project}.module${at % 100}.Class${at}`;
    return { name, type: "py:class", priority: 1, uri: `module${at % 100}.html#${name}`, title: name };
  });
  const bytes = encodeInventory({ project, version: "1.0", entries });
  const server = createServer((_, response) => setTimeout(() => response.end(bytes), DELAY_MS));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** The sites are served by this process, so the command is awaited and not run by the stopwatch, which blocks. */
export async function benchMapping({ scratch, objinv, ms }) {
  const servers = await Promise.all(Array.from({ length: SITES }, (_, at) => serve(`kit${at}`)));
  const entries = servers.map((server, at) => `"kit${at}": ("http://127.0.0.1:${server.address().port}/", None)`);
  const conf = join(scratch, "conf.py");
  writeFileSync(conf, `intersphinx_mapping = {${entries.join(", ")}}\n`);
  const [program, ...args] = objinv("mapping", conf);
  const times = [];
  try {
    for (let run = 0; run < RUNS; run++) {
      const env = { ...process.env, no_proxy: "*", OBJINV_CACHE_DIR: join(scratch, `cache${run}`) };
      const start = performance.now();
      await promisify(execFile)(program, args, { env });
      times.push(performance.now() - start);
    }
  } finally {
    for (const server of servers) server.close();
  }
  const range = `${ms(Math.min(...times))} to ${ms(Math.max(...times))}`;
  console.log(
    `\`mapping\`, ${SITES} sites that each take ${ms(DELAY_MS)}, empty cache: ${ms(median(times))} (${range})\n`,
  );
}
