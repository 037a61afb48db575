import { once } from "node:events";
import { connect } from "node:net";
import { Worker } from "node:worker_threads";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadInventory } from "../../../src/index.js";
import { KIT, site } from "../../support/http.js";

const dns = vi.hoisted(() => ({ lookup: vi.fn() }));
vi.mock("node:dns", () => dns);
vi.stubEnv("no_proxy", "*");

const SERVER = `
  const { parentPort, workerData: { address, port, body, gate } } = require("node:worker_threads");
  const server = require("node:http").createServer((_, response) => response.end(body));
  server.listen({ host: address, port, backlog: 1 }, () => {
    parentPort.postMessage(server.address().port);
    Atomics.wait(gate, 0, 0);
  });
`;

/** A server that completes no handshake until it is opened: its thread is blocked, and its backlog is full. */
async function stalled(address: string, port = 0) {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(SERVER, { eval: true, workerData: { address, port, body: KIT, gate } });
  const [listening] = await once(worker, "message");
  const queued = [1, 2].map(() => connect(listening, address).on("error", () => {}));
  await Promise.all(queued.map((socket) => once(socket, "connect")));
  onTestFinished(async () => void (await worker.terminate()));
  return { port: listening, open: () => Atomics.notify(gate, 0) };
}

function loadFrom(addresses: string[], port: number | string) {
  const found = addresses.map((address) => ({ address, family: 4 }));
  dns.lookup.mockImplementation((_host, _options, done) => done(null, found));
  return loadInventory(`http://localhost:${port}/objects.inv`, { cache: "off", timeout: 20 });
}

// Only Linux has all of 127.0.0.0/8 on loopback.
describe.runIf(process.platform === "linux")("a host with two addresses", () => {
  test.each(["refuses", "never answers"])("is reached at a slow one when the other %s", async (other) => {
    const { port, open } = await stalled("127.0.0.1");
    if (other === "never answers") await stalled("127.0.0.2", port);
    setTimeout(open, 700);
    expect((await loadFrom(["127.0.0.1", "127.0.0.2"], port)).inventory.project).toBe("kit");
  });

  test("is reached at the second when the first never answers", async () => {
    const { port } = new URL((await site({ "/objects.inv": KIT })).url);
    await stalled("127.0.0.2", Number(port));
    expect((await loadFrom(["127.0.0.2", "127.0.0.1"], port)).inventory.project).toBe("kit");
  });
});
