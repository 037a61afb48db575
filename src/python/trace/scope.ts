import type { Value } from "./values.js";

/** A name's value, and the statement that bound it. */
export interface Slot {
  readonly value: Value;
  /** `dynamic` is a write through `globals()`, `setattr` or the like. A `presumed` name was never seen to be bound.
   * A `passing` one is what a loop left behind.
   */
  readonly how:
    | "definition"
    | "assignment"
    | "import"
    | "import-as-itself"
    | "star"
    | "submodule"
    | "dynamic"
    | "presumed"
    | "passing";
  readonly place: string;
  /** The last segment of the name that it was read from. */
  readonly from?: string;
}

let created = 0;

/** A namespace: of a module, a class or a call, or a dict with strings for keys. */
export class Scope {
  readonly slots = new Map<string, Slot>();
  /** It may hold names that could not be seen. */
  open = false;
  /** Tells a scope that is older than a branch from one made inside it. */
  readonly serial = created++;

  get(name: string): Value | undefined {
    return this.slots.get(name)?.value;
  }

  /** Binds a name, or with no slot unbinds it. */
  put(name: string, slot: Slot | undefined): void {
    if (slot) this.slots.set(name, slot);
    else this.slots.delete(name);
  }
}
