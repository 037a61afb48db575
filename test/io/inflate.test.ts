import { deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decompress } from "../../src/inventory/compression.js";
import { inflateNatively } from "../../src/io/inflate.js";

const BODY = Array.from({ length: 200 }, (_, at) => `kit.f${at * 7919} py:function 1 api.html#$ -\n`).join("");
const outcome = (result: Uint8Array | string) => (typeof result === "string" ? result : Buffer.from(result).toString());

test.each([deflateSync, gzipSync])("Node's zlib and pako agree on data that is whole, cut short or damaged", (pack) => {
  const packed = pack(BODY);
  const flipped = (at: number) => packed.map((byte, index) => (index === at ? byte ^ 0x55 : byte));
  const files = [packed, ...[20, 300, packed.length - 2].flatMap((at) => [packed.subarray(0, at), flipped(at)])];
  const native = files.map((file) => outcome(inflateNatively(file)));
  expect(native).toEqual(files.map((file) => outcome(decompress(file))));
  expect(new Set(native)).toEqual(new Set([BODY, "truncated", "damaged"]));
});

test("Node's zlib stops at the limit", () => {
  expect(() => inflateNatively(deflateSync(Buffer.alloc(129 * 2 ** 20), { level: 1 }))).toThrow(/limit of 128 MiB/);
});
