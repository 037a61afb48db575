// The entry point `objinv`. Whatever is exported here must keep working in every later release.
export * from "./codec.js";
export { type LoadedInventory, type LoadOptions, loadInventory } from "./io/load.js";
