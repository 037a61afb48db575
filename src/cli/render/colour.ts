import { isTerminal } from "./print.js";

export type Paint = (text: string) => string;
export type Palette = Readonly<Record<"bold" | "dim" | "cyan" | "red" | "green" | "yellow", Paint>>;

export const plain: Paint = (text) => text;
export const PLAIN: Palette = { bold: plain, dim: plain, cyan: plain, red: plain, green: plain, yellow: plain };

/** Colours for stdout: real ones on a terminal, unless NO_COLOR is set to anything but the empty string. */
export async function loadPalette(): Promise<Palette> {
  const isColourful = !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal("stdout");
  // Importing picocolors opens process.stdout, which is slow for a pipe.
  if (isColourful) return (await import("picocolors")).default.createColors(true);
  return PLAIN;
}
