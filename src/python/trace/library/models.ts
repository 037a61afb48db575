// The functions from outside the project whose effect on names is known.
import { leafOf } from "../../../names.js";
import type { Frame } from "../frame.js";
import { CLASS_FACTORIES, TYPE_FACTORIES } from "../types.js";
import { type Arguments, opaque, type Value } from "../values.js";
import { DATA } from "./data.js";
import { IMPORTING } from "./importing.js";
import { LAZY_LOADER } from "./lazy-loader.js";
import type { Execution } from "./model.js";
import { PREDICATES } from "./predicates.js";
import { REFLECTION } from "./reflection.js";

const MODELS = new Map([DATA, REFLECTION, PREDICATES, IMPORTING, LAZY_LOADER].flatMap((one) => Object.entries(one)));

export function callLibrary(path: string, args: Arguments, frame: Frame, execution: Execution): Value {
  const model = MODELS.get(path);
  if (model && !args.partial) return model(args, frame, execution);
  if (TYPE_FACTORIES.test(path)) return { ...opaque("type"), madeBy: leafOf(path) };
  return opaque(CLASS_FACTORIES.test(path) ? "class" : undefined);
}
