// `sys.version_info`. The reader's Python is unknown, so a test on it is decided only where all current ones agree.
import { constant, either, sequence, type Value } from "./values.js";

/** The minor versions of Python 3 that are in support. */
const MINORS = [11, 12, 13, 14, 15];

export function versionInfo(): Value {
  return { kind: "opaque", byVersion: MINORS.map((minor) => sequence([3, minor, 99].map(constant), false, "tuple")) };
}

/** Applies an operation to the value that each Python has; undefined for a value that does not depend on the version. */
export function acrossVersions(value: Value, operation: (one: Value) => Value): Value | undefined {
  if (value.kind !== "opaque" || !value.byVersion) return undefined;
  const byVersion = value.byVersion.map(operation);
  const agreed = either(byVersion);
  return agreed.kind === "constant" ? agreed : { kind: "opaque", byVersion };
}
