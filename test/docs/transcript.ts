// Code blocks of the manual, and running them as a reader would.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, isolated, ROOT, run } from "../support/cli.js";

export const read = (page: string) => readFileSync(join(ROOT, page), "utf8");

export const blocksOf = (page: string) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

/** Runs shell commands, in which `objinv` is the built command. Its messages are mixed with its output, as in a terminal. */
export function shell(script: string, cwd: string, env = {}) {
  const functions = 'exec 2>&1; objinv() { "$NODE" "$CLI" "$@"; }';
  return run("sh", ["-c", `${functions}\n${script}`], {
    cwd,
    env: { ...isolated(), NODE: process.execPath, CLI, ...env },
  });
}

/** The commands of a transcript, and a pattern for what they print. A line of `…` stands for any lines. */
export function parseTranscript(text: string) {
  const lines = text.trimEnd().split("\n");
  const output = lines
    .filter((line) => !line.startsWith("$ "))
    .map((line) => (line === "…" ? "(?:.*\\n)+" : `${line.replace(/[^\w\s]/g, "\\$&")}\\n`));
  const commands = lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2));
  return { script: commands.join("\n"), output: new RegExp(`^${output.join("")}$`) };
}
