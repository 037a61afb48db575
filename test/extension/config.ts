// How the extension reads a project's configuration and its builder.
import { expect, test } from "vitest";
import { tree } from "../support/files.js";
import { BOX, docs, kit } from "./kit.js";
import type { Installed } from "./site.js";

export function describeConfig(sphinx: () => Installed) {
  test("objinv_python = False reads the source as text", async () => {
    const root = tree({ ...kit("src"), ...docs("", "objinv_python = False") });
    const { status, stderr, inventory } = await sphinx().build(root, { flags: ["-W"] });
    expect([status, stderr]).toEqual([0, ""]);
    expect(inventory()).toContain(`kit.Box py:class -1 ${BOX} -`);
  });

  test("an EPUB, which publishes no inventory, is built without an earlier release that is missing", async () => {
    const root = tree({ ...kit("src"), ...docs("", 'objinv_previous = ["gone.inv"]') });
    const { status, stdout } = await sphinx().build(root, { builder: "epub" });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/gone.inv: cannot read.*goes on without it/)]);
  });

  test("a reference that nitpick_ignore hides is not promised under -n, even if its role is given without std:", async () => {
    const text = ":envvar:`HIDDEN` :class:`kit.Gone`";
    const root = tree({ ...kit("src"), ...docs(text, 'nitpick_ignore = [("envvar", "HIDDEN")]') });
    expect((await sphinx().build(root)).stdout).toContain("run with -n to see 1 more");
  });
}
