// `sys.version_info`. The reader's Python is unknown, so a test on it is decided only where all current ones agree.
import { constant, either, sequence, type Value } from "./values.js";

/** The minor versions of Python 3 that are in support. */
const MINORS = [11, 12, 13, 14, 15];

const FORMS: ReadonlyMap<string, (minor: number) => Value> = new Map<string, (minor: number) => Value>([
  ["sys.version_info", (minor) => sequence([3, minor, 99].map(constant), false, "tuple")],
  ["sys.hexversion", (minor) => constant(0x030063f0 + (minor << 16))],
  ["sys.version", (minor) => constant(`3.${minor}.99`)],
]);

/** The value of `sys.version_info` or its like; undefined for any other path. */
export function versionNamed(path: string): Value | undefined {
  const form = FORMS.get(path);
  return form && { kind: "opaque", byVersion: MINORS.map(form) };
}

/** Applies an operation to the value that each Python has; undefined for a value that does not depend on the version. */
export function acrossVersions(value: Value, operation: (one: Value) => Value): Value | undefined {
  if (value.kind !== "opaque" || !value.byVersion) return undefined;
  const byVersion = value.byVersion.map(operation);
  const agreed = either(byVersion);
  return agreed.kind === "constant" ? agreed : { kind: "opaque", byVersion };
}
