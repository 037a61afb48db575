import { describe, expect, test } from "vitest";
import { systemPython } from "../../../scripts/system-python.mjs";
import { aliasRun } from "../../support/alias.js";

// Every CPython has `_queue` and `_io`, with no source file.
describe.each([
  ["from source text", undefined],
  ["from the interpreter", systemPython()],
])("%s", (_, python) => {
  test.each([
    ["plainly", "from _queue import SimpleQueue"],
    ["with a fallback", "try:\n  from _queue import SimpleQueue\nexcept ImportError:\n  class SimpleQueue: ..."],
  ])("a class that `pack` imports from `_pack` %s gets its path there", async (_, source) => {
    const documented = ["class queue.SimpleQueue", "method queue.SimpleQueue.put"];
    expect((await aliasRun({ "queue.py": source }, documented, { python })).links).toEqual([
      "_queue.SimpleQueue -> queue.SimpleQueue",
      "_queue.SimpleQueue.put -> queue.SimpleQueue.put",
    ]);
  });

  test("another project's private module gets no name", async () => {
    const files = { "queue.py": "from _io import BytesIO" };
    expect((await aliasRun(files, ["class queue.BytesIO"], { python })).links).toEqual([]);
  });
});
