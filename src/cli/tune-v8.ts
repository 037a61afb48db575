/**
 * Sets V8 for a run of a second or two, in which optimising costs more than it gains.
 * Node would not even exit until the WebAssembly of undici or tree-sitter had been optimised, long after its last use.
 */
export async function tuneForShortRun(): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--liftoff-only");
  setFlagsFromString("--no-turbo-inlining");
}
