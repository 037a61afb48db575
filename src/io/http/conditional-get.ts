// Asks a server for a file, so that it need not send again what the cache already holds.
import { type Copy, digest } from "./cache.js";
import type { Client, Reply } from "./client.js";

/** The reply, and `cached` as `confirmed` if the server says that it is still current. */
export async function conditionalGet(
  client: Pick<Client, "get">,
  url: URL,
  cached: Copy | undefined,
): Promise<{ reply: Reply; confirmed: Copy | undefined }> {
  // An ETag holds only for the URL that issued it, and `stable` may now redirect to another release.
  const copyOf = (source: URL): Copy | undefined => (cached?.source === digest(source.href) ? cached : undefined);
  const reply = await client.get(url, (source) => copyOf(source)?.conditions);
  return { reply, confirmed: reply.status === 304 ? copyOf(reply.url) : undefined };
}

/** Whether the server allows a copy of its reply in the cache. */
export function mayStore({ headers }: Reply): boolean {
  return !/\bno-store\b/i.test(headers["cache-control"] ?? "");
}
