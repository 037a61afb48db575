// The values of conf.py that a settings file cannot give. They are the command's flags, and the extension's own choices.

import { ObjinvError } from "../errors.js";
import { checkSeconds } from "./timeouts.js";

export interface ExtensionOptions {
  readonly python?: string;
  readonly pythonTimeout?: number;
  readonly guess?: boolean;
  readonly allowStale?: boolean;
  readonly offline?: boolean;
  readonly timeout?: number;
  /** Each as `--header` takes it. */
  readonly headers: readonly string[];
  /** Warn also of what the user did not ask for, such as source that cannot be followed. */
  readonly warnAll?: boolean;
  /** Which undocumented types are plain text with no warning, beside type variables. */
  readonly quietTypes: "private" | "all" | "none";
  /** Download the saved copies before the build, as `mapping --save` does. */
  readonly saveInventories?: boolean;
  /** Add the build's faults to the baseline, or take out the lines that are no longer needed. */
  readonly accept?: boolean | "prune";
}

/** `given` has each value under its name in conf.py, less `objinv_`. */
export function checkExtensionOptions(given: Readonly<Record<string, unknown>>): ExtensionOptions {
  const take = <T>(name: string, isValid: (value: unknown) => value is T, expected: string): T | undefined => {
    const value = given[name];
    if (value === undefined || isValid(value)) return value;
    throw new ObjinvError(`conf.py: objinv_${name} must be ${expected}`);
  };
  const flag = (name: string): boolean | undefined =>
    take(name, (value) => typeof value === "boolean", "True or False");
  const isText = (value: unknown): value is string => typeof value === "string";
  const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
  const isChoice = (value: unknown): value is ExtensionOptions["quietTypes"] =>
    value === "private" || value === "all" || value === "none";

  return {
    python: take("python", isText, "True, False or the path of an interpreter"),
    pythonTimeout: checkSeconds("pythonTimeout", given.python_timeout),
    guess: flag("guess"),
    allowStale: flag("allow_stale"),
    offline: flag("offline"),
    timeout: checkSeconds("timeout", given.timeout),
    headers: take("headers", isTexts, '{"https://host": {"Name": "value"}}, or a list of "Name: value"') ?? [],
    warnAll: flag("warn_all"),
    quietTypes: take("quiet_types", isChoice, '"private", "all" or "none"') ?? "private",
    saveInventories: flag("save_inventories"),
    accept: take("accept", (value) => typeof value === "boolean" || value === "prune", '1, 0 or "prune"'),
  };
}
