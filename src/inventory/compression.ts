import { deflate, Inflate, Z_BUF_ERROR } from "pako";
import { enforce } from "../limits.js";
import { concatBytes } from "../text.js";

/** Sphinx compresses at level 9. zlib's default, 6, takes half the time for a file that is 1 or 2% larger. */
export type Level = 6 | 9;

/** pako with zlib's classic hash gives the very bytes that Python does, on every machine. `node:zlib` does not. */
export function compress(body: Uint8Array, level: Level = 9): Uint8Array {
  return deflate(body, { level, legacyHash: true });
}

/** RFC 1950: the top two bits of the second byte are 2 for the default level. */
export function levelOf(packed: Uint8Array): Level {
  return (packed[1] ?? 0) >> 6 === 2 ? 6 : 9;
}

/** Unpacks zlib or gzip data, and stops as soon as the result is past the size limit. */
export type Decompress = (packed: Uint8Array) => Uint8Array | "truncated" | "damaged";

export function decompress(packed: Uint8Array): ReturnType<Decompress> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate({ chunkSize: 256 * 1024 });
  inflater.onData = (chunk) => {
    size += chunk.length;
    enforce("inventoryBytes", size);
    chunks.push(chunk);
  };
  if (inflater.push(packed, true)) return concatBytes(chunks);
  return inflater.err === Z_BUF_ERROR ? "truncated" : "damaged";
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** RFC 1950: the deflate method, and two bytes that make a multiple of 31. Plain text can start so by chance. */
export function mayBeZlib(bytes: Uint8Array): boolean {
  const [method = 0, flags] = bytes;
  return flags === undefined ? method === 0x78 : (method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0;
}
