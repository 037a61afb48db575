// What every command shares: how it joins the program, and its exit codes.
import type { Command } from "commander";

export const EXIT = { done: 0, findings: 1, input: 2, unreachable: 3 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Each command's module adds that command to the program, and gives `done` the exit code if it is not 0. */
export type Register = (program: Command, done: (code: ExitCode) => void) => void;
