// The entry point `objinv/codec`: reading and writing inventories, with no Node built-in, so it runs in a browser.
export { type ErrorKind, ObjinvError } from "./errors.js";
export { decodeInventory } from "./inventory/decode.js";
export { encodeInventory } from "./inventory/encode.js";
export type { Entry, Format, Inventory, StrayLine } from "./inventory/model.js";
