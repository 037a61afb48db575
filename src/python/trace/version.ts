// `sys.version_info`. Where the Python is unknown, a test on it is decided only if all current ones agree.
import type { PythonVersion } from "../program.js";
import { constant, either, sequence, type Value } from "./values.js";

/** The versions of Python that are in support, each in its last release. */
const SUPPORTED = [11, 12, 13, 14, 15].map((minor): PythonVersion => [3, minor, 99]);

const FORMS = new Map<string, (version: PythonVersion) => Value>([
  ["sys.version_info", (version) => sequence(version.map(constant), false, "tuple")],
  ["sys.hexversion", ([major, minor, micro]) => constant((major << 24) + (minor << 16) + (micro << 8) + 0xf0)],
  ["sys.version", (version) => constant(version.join("."))],
]);

/** The value of `sys.version_info` or its like; undefined for any other path. */
export function versionNamed(path: string, known: PythonVersion | undefined): Value | undefined {
  const form = FORMS.get(path);
  return form && { kind: "opaque", byVersion: (known ? [known] : SUPPORTED).map(form) };
}

/** Applies an operation to the value that each Python has; undefined for a value that does not depend on the version. */
export function acrossVersions(value: Value, operation: (one: Value) => Value): Value | undefined {
  if (value.kind !== "opaque" || !value.byVersion) return undefined;
  const byVersion = value.byVersion.map(operation);
  const agreed = either(byVersion);
  return agreed.kind === "constant" ? agreed : { kind: "opaque", byVersion };
}
