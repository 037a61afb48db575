// Only Windows refuses to rename a file that is open, so these tests stand in for both the platform and the refusal.
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { writeAtomically } from "../../src/io/write.js";
import { tree } from "../support/files.js";

vi.mock("node:fs", async (importOriginal) => {
  const fs = await importOriginal<typeof import("node:fs")>();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});
vi.mock("../../src/io/sleep.js");
afterEach(() => {
  vi.restoreAllMocks();
  vi.mocked(renameSync).mockReset();
});

function heldByScanner(refusals: number) {
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  for (let count = 0; count < refusals; count++)
    vi.mocked(renameSync).mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code: count % 2 ? "EBUSY" : "EPERM" });
    });
  const folder = tree({ "objects.inv": "old" });
  return { folder, path: join(folder, "objects.inv") };
}

test("on Windows, a file that a scanner holds for a moment is still replaced", () => {
  const { path } = heldByScanner(3);
  writeAtomically(path, Buffer.from("new"));
  expect(readFileSync(path, "utf8")).toBe("new");
});

test("one that stays held is left as it was", () => {
  const { folder, path } = heldByScanner(100);
  expect(() => writeAtomically(path, Buffer.from("new"))).toThrow("cannot write: another program has it open");
  expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["old", ["objects.inv"]]);
});
