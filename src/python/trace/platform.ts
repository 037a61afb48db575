// `sys.platform`. A test on it goes both ways, but what it would give on Linux, where docs are built, is carried along.
import { constant, type Value } from "./values.js";

const ON_LINUX: ReadonlyMap<string, string> = new Map([
  ["sys.platform", "linux"],
  ["os.name", "posix"],
]);

/** The value of `sys.platform` or its like; undefined for any other path. */
export function platformNamed(path: string): Value | undefined {
  const name = ON_LINUX.get(path);
  return name === undefined ? undefined : byPlatform(constant(name));
}

/** An unknown value that is `onLinux` on Linux. */
export function byPlatform(onLinux: Value): Value {
  return { kind: "opaque", onLinux: valueOnLinux(onLinux) };
}

export function valueOnLinux(value: Value): Value {
  return (value.kind === "opaque" && value.onLinux) || value;
}

/** Applies an operation to the value that Linux has; undefined for a value that does not depend on the platform. */
export function acrossPlatforms(value: Value, operation: (one: Value) => Value): Value | undefined {
  return value.kind === "opaque" && value.onLinux ? byPlatform(operation(value.onLinux)) : undefined;
}
