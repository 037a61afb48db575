import { printable } from "./text.js";

/** `input`: bad usage or bad data (exit 2). `unreachable`: a URL gave no inventory (exit 3). */
export type ErrorKind = "input" | "unreachable";

/** A failure that the user can fix. Its message names the cause and is fit to show as it is. */
export class ObjinvError extends Error {
  override readonly name = "ObjinvError";
  readonly kind: ErrorKind;

  constructor(message: string, kind: ErrorKind = "input") {
    super(message);
    this.kind = kind;
  }
}

/** Runs `work`, and puts the name of the file or URL that it concerns before any error's message. */
export function concerning<T>(subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ObjinvError ? new ObjinvError(`${subject}: ${error.message}`, error.kind) : error;
  }
}

/** Runs `work` that can be done without. An `ObjinvError` gives undefined; any other error is a bug, and is thrown. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    return goOnWithout(error);
  }
}

/** Like `ifPossible`, as a handler for a promise's `catch`. */
export function goOnWithout(error: unknown): undefined {
  if (error instanceof ObjinvError) return undefined;
  throw error;
}

/** Something that could not be understood, and where. */
export interface Warning {
  /** `file:line`, a file, or a module's name. */
  readonly place?: string;
  readonly message: string;
  /** The documented name that loses an alias by it. The message then ends in advice. */
  readonly affects?: string;
  /** It concerns what the user asked for: a rule, or an earlier release. */
  readonly isRequested?: boolean;
  /** Nothing is wrong with the project's docs, so it never fails a Sphinx build, whatever the settings. */
  readonly isNote?: boolean;
}

/** Whether a report spells a warning out. The others tell of source that is not known to matter, and are counted. */
export function isLeading({ place, affects, isRequested }: Warning): boolean {
  return isRequested || affects !== undefined || place === undefined;
}

export function describeWarning({ place, message }: Warning): string {
  return printable(place ? `${place}: ${message}` : message);
}
