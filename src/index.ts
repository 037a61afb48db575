// The entry point `objinv`. Whatever is exported here must keep working in every later release.

export type { Alias, AliasKind } from "./alias/claim.js";
export type { Guess } from "./alias/guess/guess.js";
export type { AliasResult } from "./alias/plan.js";
export * from "./codec.js";
export type { Warning } from "./errors.js";
export { type AliasOptions, addAliases } from "./io/add-aliases.js";
export { type LoadedInventory, type LoadOptions, loadInventory } from "./io/load.js";
