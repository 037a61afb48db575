import { unzipSync } from "node:zlib";
import type { Decompress } from "../inventory/compression.js";
import { enforce, LIMITS } from "../limits.js";
import { errorCode } from "./files.js";

/** Node's own zlib unpacks several times faster than pako can before it has warmed up. */
export const inflateNatively: Decompress = (packed) => {
  try {
    return unzipSync(packed, { chunkSize: 256 * 1024, maxOutputLength: LIMITS.inventoryBytes.most });
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") enforce("inventoryBytes", Number.POSITIVE_INFINITY);
    return errorCode(error) === "Z_BUF_ERROR" ? "truncated" : "damaged";
  }
};
