// Opens a connection to whichever of a host's addresses answers first (RFC 8305, "Happy Eyeballs").
// Node's own version drops each attempt after 250 ms, so it never reaches a slow host whose last address is dead.
import { type LookupAddress, lookup } from "node:dns";
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { buildConnector } from "undici";
import { groupBy } from "../../collections.js";
import { errorCode } from "../files.js";

/** How long one address has to itself, before the next is tried beside it. */
const HEAD_START_MS = 250;

/** An undici connector with these TLS options. Their `signal` closes every socket. */
export function connector(options: buildConnector.BuildOptions & { signal: AbortSignal }): buildConnector.connector {
  const startTls = buildConnector(options);
  return (request, callback) => {
    const isSecure = request.protocol === "https:";
    connectToHost(request.hostname, Number(request.port) || (isSecure ? 443 : 80), options.signal).then(
      (socket) => (isSecure ? startTls({ ...request, httpSocket: socket }, callback) : callback(null, socket)),
      (error: Error) => callback(error, null),
    );
  };
}

async function connectToHost(hostname: string, port: number, signal: AbortSignal): Promise<Socket> {
  const sockets: Socket[] = [];
  const attempts: Promise<Socket>[] = [];
  let winner: Socket | undefined;
  try {
    for (const { address } of alternateIpVersions(await promisify(lookup)(hostname, { all: true }))) {
      const socket = connect({ host: address, port, signal, noDelay: true }).on("error", () => {});
      sockets.push(socket);
      attempts.push(once(socket, "connect").then(() => socket));
      // The head start ends early when an attempt succeeds, or when all so far have failed.
      const outcome = Promise.any(attempts).catch(() => undefined);
      winner = await Promise.race([outcome, sleep(HEAD_START_MS, undefined, { ref: false })]);
      if (winner) break;
    }
    winner ??= await Promise.any(attempts);
    return winner;
  } catch (error) {
    if (!(error instanceof AggregateError)) throw error;
    // A refusal comes from the host itself, and says more than that this computer has no IPv6.
    throw error.errors.find((one) => errorCode(one) === "ECONNREFUSED") ?? error.errors[0];
  } finally {
    for (const socket of sockets) if (socket !== winner) socket.destroy();
  }
}

/** IPv6 and IPv4 in turn, so that a version that does not work costs one head start and not one for each address. */
function alternateIpVersions(addresses: readonly LookupAddress[]): LookupAddress[] {
  const versions = [...groupBy(addresses, ({ family }) => family).values()];
  return addresses.flatMap((_, turn) => versions.flatMap((ofVersion) => ofVersion[turn] ?? []));
}
