// Reads a reply's body as it arrives, so that one past the size limit, packed or unpacked, is never held whole.
import { pipeline, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { isGzip, mayBeZlib } from "../../inventory/compression.js";
import { sniff } from "../../inventory/decode.js";
import { enforce } from "../../limits.js";

type Chunks = AsyncIterable<Uint8Array>;

export const ACCEPT_ENCODING = "gzip, deflate, br";

/** Of an HTML page that comes in place of an inventory, only the head matters, which may say that the page has moved. */
const PAGE_BYTES = 16 * 1024;
/** Enough to tell a compressed stream from an inventory's first line. */
const START_BYTES = 32;

export async function readBody(
  body: Chunks,
  encoding: string,
  onBytes: (count: number) => void,
  wantsPage = false,
): Promise<Uint8Array> {
  // Codings are listed in the order in which they were applied.
  const codings = encoding.toLowerCase().split(",").reverse();
  enforce("contentEncodings", codings.length);
  const decoded = codings.reduce((inner, coding) => limited(decode(inner, coding.trim())), limited(body, onBytes));
  const { start, whole } = await peek(decoded, PAGE_BYTES);
  const isStartEnough = !wantsPage && sniff(start) === "html";
  const chunks: Uint8Array[] = [];
  for await (const chunk of whole) {
    chunks.push(chunk);
    if (isStartEnough) break;
  }
  return Buffer.concat(chunks);
}

async function* limited(chunks: Chunks, onBytes?: (count: number) => void): Chunks {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    enforce("downloadBytes", size);
    onBytes?.(size);
    yield chunk;
  }
}

async function* decode(chunks: Chunks, coding: string): Chunks {
  const { start, whole } = await peek(chunks, START_BYTES);
  const decoder = decoderFor(coding, start);
  // An error anywhere in the pipeline destroys the decoder, and so comes out of reading it.
  yield* decoder ? pipeline(whole, decoder, () => {}) : whole;
}

/** Content-Encoding may be wrong, so the bytes decide: a storage bucket says gzip of any file that was uploaded as such. */
function decoderFor(coding: string, start: Uint8Array): Transform | undefined {
  if (start.length === 0 || sniff(start) === "sphinx") return undefined;
  if (coding === "gzip" || coding === "x-gzip") return isGzip(start) ? createGunzip() : undefined;
  // RFC 9110, section 8.4.1.2: some servers send deflate without its zlib wrapper.
  if (coding === "deflate") return mayBeZlib(start) ? createInflate() : createInflateRaw();
  return coding === "br" ? createBrotliDecompress() : undefined;
}

/** At least the first `length` bytes, if there are so many, and the whole stream with those as its first chunk. */
async function peek(chunks: Chunks, length: number): Promise<{ start: Uint8Array; whole: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first: Uint8Array[] = [];
  for (let size = 0; size < length; ) {
    const next = await iterator.next();
    if (next.done) break;
    first.push(next.value);
    size += next.value.length;
  }
  const start = Buffer.concat(first);
  async function* whole(): Chunks {
    try {
      yield start;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { start, whole: whole() };
}
