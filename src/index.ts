// The entry point `objinv`. Whatever is exported here must keep working in every later release.

export type { Guess } from "./alias/evidence/guess/guess.js";
export type { Alias, AliasKind } from "./alias/plan/claim.js";
export type { AliasResult } from "./alias/plan-aliases.js";
export * from "./codec.js";
export type { Warning } from "./errors.js";
export { type CheckResult, checkInventory } from "./inspect/check.js";
export type { Citation } from "./inspect/cite.js";
export type { Diff } from "./inspect/diff.js";
export type { MappedProject, Mapping, ProjectCitation } from "./inspect/mapping/merged.js";
export { searchMapping } from "./inspect/mapping/merged.js";
export type { Problem } from "./inspect/problems.js";
export { type MappingResolution, type Resolution, resolveInMapping, resolveReference } from "./inspect/resolve.js";
export { type SearchOptions, searchInventory } from "./inspect/search.js";
export { type LoadOptions, loadInventory } from "./io/load.js";
export type { LoadedInventory } from "./io/loaded.js";
export type { DeadUrl } from "./redirect/dead-urls.js";
export type { Redirect } from "./redirect/kinds.js";
export { type AcceptOptions, type AcceptResult, acceptLosses } from "./tasks/accept.js";
export { type AliasOptions, addAliases } from "./tasks/alias.js";
export { type DiffOptions, diffInventories } from "./tasks/diff.js";
export { type CheckMappingOptions, checkMapping, type MappingReport, type MappingRow } from "./tasks/mapping/check.js";
export { loadMapping } from "./tasks/mapping/load.js";
export type { MappingOptions } from "./tasks/mapping/locations.js";
export { addRedirects, type RedirectOptions, type RedirectResult } from "./tasks/redirect.js";
export { type SnapshotOptions, type SnapshotResult, saveSnapshot } from "./tasks/snapshot.js";
