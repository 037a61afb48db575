// The names that a module does not hold, but supplies when asked: through `__getattr__` or `lazy_loader`.

import { isIdentifier, isPublic } from "../../names.js";
import type { Questions } from "../program.js";
import { askGetattr } from "./attributes.js";
import { explore } from "./branches.js";
import { executeBlock } from "./execute.js";
import { type Frame, placeOf, warnAt } from "./frame.js";
import { declaredNames } from "./imports.js";
import type { Slot } from "./scope.js";
import { constant, isUnknown, type Module } from "./values.js";

/** The public names that a module holds, and those that it might supply. */
export function namesOf(module: Module, frame: Frame): string[] {
  const held = [...module.scope.slots].filter(([, { value }]) => value.kind !== "module").map(([name]) => name);
  return [...held.filter(isPublic), ...namesOnOffer(module, frame)];
}

/** Asks the module of `frame` for each name on offer and each in question, and notes those that it has. */
export function findSupplied(frame: Frame, { documented, doubtful }: Questions): void {
  const { module } = frame;
  const getattr = module.scope.slots.get("__getattr__");
  if (!getattr && module.lazy.size === 0 && !module.scope.open) return;

  const place = getattr?.place ?? placeOf(frame);
  const declared = typingOnlySlots(frame);
  const listed = new Set(declaredNames(module)?.names);
  const isDocumented = new Set(documented);
  const offered = new Set([...namesOnOffer(module, frame), ...listed, ...declared.keys()]);
  let isUnclear = getattr !== undefined && getattr.value.kind !== "constant" && offered.size === 0;
  for (const name of new Set([...offered, ...documented, ...doubtful])) {
    const held = module.scope.slots.get(name);
    if ((held && held.how !== "presumed") || !isIdentifier(name)) continue;
    const lazy = module.lazy.get(name)?.();
    const answer = lazy ? undefined : withoutTrace(frame, () => askGetattr(module, constant(name), frame));
    const value = lazy ?? (answer?.isCertain ? answer.value : undefined);
    // Where the answer cannot be worked out, the import under TYPE_CHECKING says what it is.
    const isPromised =
      answer?.isCertain ||
      (answer ? listed.has(name) || isDocumented.has(name) : module.scope.open && isDocumented.has(name));
    const promised = isPromised && (!value || value.kind === "opaque") ? declared.get(name) : undefined;
    const slot = promised ?? (value && { value, place });
    if (slot) module.supplied.set(name, { ...slot, how: offered.has(name) ? "dynamic" : "import" });
    if (answer && offered.has(name) && !name.startsWith("__") && (!slot || isUnknown(slot.value))) isUnclear = true;
  }
  if (isUnclear && getattr && module.files.source)
    warnAt(frame.machine, place, "cannot tell all that this __getattr__ supplies");
}

/** Tries `__getattr__` with a stand-in for any name, to learn which names it tests for. */
function namesOnOffer(module: Module, frame: Frame): string[] {
  const testedFor = new Set(module.lazy.keys());
  withoutTrace(frame, () => askGetattr(module, { kind: "opaque", testedFor }, frame));
  return [...testedFor];
}

function typingOnlySlots(frame: Frame): ReadonlyMap<string, Slot | undefined> {
  const { scope, typingOnly } = frame.module;
  const imports = typingOnly.filter(({ kind }) => kind === "from");
  const quietly = { ...frame, run: { ...frame.run, isQuiet: true } };
  return explore(quietly, () => executeBlock(imports, quietly)).writes.get(scope) ?? new Map();
}

/** Undoes what a question binds: a `__getattr__` often keeps its answer in `globals()`. */
function withoutTrace<T>(frame: Frame, ask: () => T): T | undefined {
  let result: T | undefined;
  explore(frame, () => {
    result = ask();
    return undefined;
  });
  return result;
}
