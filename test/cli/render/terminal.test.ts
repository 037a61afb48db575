// What every command owes to a terminal and to a pipe.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, objinv, run } from "../../support/cli.js";
import { inv, tree } from "../../support/files.js";
import { python } from "../../support/python.js";

const ESCAPE = "\x1b";
const NASTY = `${ESCAPE}]0;title\x07${ESCAPE}[2J\x9b1m\u202e\x7f`;
const MANY = 20_000;

const folder = tree({
  "small.inv": inv(["kit.Box py:class 1 api.html#$ -", "kit.Box.x py:attr 1 api.html#$ -"]),
  "nasty.inv": inv(
    [`kit.Box${NASTY} py:class 1 a${NASTY} T${NASTY}`, `kit.Box py:class 1 b${NASTY} -`, `x py:${NASTY} 1 a -`, NASTY],
    `kit${NASTY}`,
    `1${NASTY}`,
  ),
  "large.inv": inv(Array.from({ length: MANY }, (_, at) => `kit.Box${at} py:class 1 api.html#$ -`)),
});
const COMMANDS = [["info"], ["list"], ["search", "Box"], ["resolve", ":class:`kit.Box`"], ["check"]];
const on = (file: string, [command, ...args]: string[]) => [command, join(folder, file), ...args];

/** What the command writes to a real pseudo-terminal. */
async function onTerminal(args: string[], env = {}) {
  const spawn = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, CLI, ...args];
  return (await python(spawn, { env: { TERM: "xterm", NO_COLOR: undefined, ...env } })).stdout;
}

const shell = (script: string, args: string[]) => run("sh", ["-c", script, "-", process.execPath, CLI, ...args]);

describe.skipIf(process.platform === "win32")("on a terminal and in a pipeline", () => {
  test.each(COMMANDS.map((command) => [command]))("%j has colour on a terminal only", async (command) => {
    const args = on("small.inv", command);
    expect(await onTerminal(args)).toContain(`${ESCAPE}[`);
    const plain = await onTerminal(args, { NO_COLOR: "1" });
    expect(plain).toContain("kit");
    expect(plain).not.toContain(ESCAPE);
    expect((await objinv(args, { env: { CI: "true", FORCE_COLOR: "1" } })).stdout).not.toContain(ESCAPE);
  });

  test("an empty NO_COLOR changes nothing, and JSON and dumb terminals get no colour", async () => {
    const args = on("small.inv", ["list"]);
    expect(await onTerminal(args, { NO_COLOR: "" })).toContain(ESCAPE);
    expect(await onTerminal(args, { TERM: "dumb" })).not.toContain(ESCAPE);
    expect(JSON.parse(await onTerminal([...args, "--json"]))).toHaveLength(2);
  });

  test.each([...COMMANDS, ["resolve", ":func:`Box`"], ["list", "--type", "none"]].map((command) => [command]))(
    "%j shows an inventory's control characters as escapes",
    async (command) => {
      for (const flags of command.includes("none") ? [[]] : [[], ["--json"]]) {
        const shown = await onTerminal([...on("nasty.inv", command), ...flags], { NO_COLOR: "1" });
        expect(shown).toContain("\\u001b");
        expect(shown.replaceAll("\r\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
      }
    },
  );

  test("a reader that leaves early ends the command quietly", async () => {
    const result = await shell('("$@" || echo "exit $?" >&2) | head -n 1', on("large.inv", ["list"]));
    expect(result).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/^kit\.Box0 .*\n$/) });
  });

  test("large JSON reaches a slow reader whole", async () => {
    const { stdout } = await shell('"$@" | (sleep 1; cat)', on("large.inv", ["list", "--json"]));
    expect(JSON.parse(stdout)).toHaveLength(MANY);
  });
});

test("JSON keeps the very characters that it escapes", async () => {
  const [{ name }] = JSON.parse((await objinv(on("nasty.inv", ["list", "--json"]))).stdout);
  expect(name).toBe(`kit.Box${NASTY}`);
});
