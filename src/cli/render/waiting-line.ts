import { StatusLine } from "./status-line.js";

/** Shows which of several downloads are still under way. */
export class WaitingLine extends StatusLine {
  readonly #waiting: Map<number, string>;

  constructor(names: readonly string[]) {
    const waiting = new Map(names.entries());
    super((seconds) => {
      const done = `${names.length - waiting.size} of ${names.length} done (${seconds} s)`;
      return `${done}; waiting for ${[...waiting.values()].join(", ")}`;
    });
    this.#waiting = waiting;
  }

  finish(index: number): void {
    this.#waiting.delete(index);
  }
}
