// Which values an annotation may name. Nothing outside the project is read, so its names are judged by their path.
import { leafOf, parentOf } from "../../names.js";
import type { PyObject } from "../program.js";
import { isBuiltinClass } from "./library/facts.js";
import type { Opaque, Value } from "./values.js";

/** Standard modules in which every name in CamelCase is a class or a typing construct. */
const TYPE_MODULES =
  /^(?:typing|types|collections|collections\.abc|abc|asyncio|contextlib|decimal|enum|fractions|io|numbers|os|pathlib|queue|re|uuid)$/;
const LOWER_CASE_CLASSES =
  /^(?:typing\.IO|uuid\.UUID|datetime\.(?:date|datetime|time|timedelta)|collections\.(?:deque|defaultdict)|numpy\.(?:ndarray|dtype))$/;

/** Calls that make a type. */
export const TYPE_FACTORIES =
  /^(?:typing\.(?:TypeVar|TypeVarTuple|ParamSpec|NewType|TypeAliasType)|types\.GenericAlias)$/;
/** Calls that make a class. */
export const CLASS_FACTORIES =
  /^(?:typing\.(?:NamedTuple|TypedDict)|collections\.namedtuple|enum\.(?:Int|Str)?(?:Enum|Flag)|types\.new_class|dataclasses\.make_dataclass)$/;

const isCamelCase = (name: string): boolean => /^[A-Z]/.test(name) && /[a-z]/.test(name);

/** True when the value is certainly a class or a type. */
export function isType(value: Value): boolean {
  if (value.kind === "class") return true;
  if (value.kind === "opaque")
    return value.knownToBe === "type" || value.knownToBe === "class" || (value.candidates?.every(isType) ?? false);
  if (value.kind !== "external") return false;
  const [module, name] = [parentOf(value.path), leafOf(value.path)];
  if (module === "builtins") return isBuiltinClass(name);
  return (TYPE_MODULES.test(module) && isCamelCase(name)) || LOWER_CASE_CLASSES.test(value.path);
}

/** True also for another package's name that is written like a class. Enough for `Frame[int]` or `Frame | Series`. */
export function looksLikeType(value: Value): boolean {
  // `Qt.AlignLeft` is a member of a class, and no class itself.
  return (
    isType(value) ||
    (value.kind === "external" && isCamelCase(leafOf(value.path)) && !/^[A-Z]/.test(leafOf(parentOf(value.path))))
  );
}

/** `A | B` is a union when either side is a type or None: neither can be combined with an ordinary value. */
export function isUnion(left: Value, right: Value): boolean {
  const decides = (side: Value): boolean => isType(side) || (side.kind === "constant" && side.value === null);
  return decides(left) || decides(right) || (looksLikeType(left) && looksLikeType(right));
}

/** A NewType is neither: like a class, it is a thing of its own to document. */
export function typeFormOf(value: Opaque): PyObject["typeForm"] {
  if (value.candidates) {
    const forms = new Set(value.candidates.map((one) => (one.kind === "opaque" ? typeFormOf(one) : undefined)));
    return forms.size === 1 ? [...forms][0] : undefined;
  }
  if (value.knownToBe !== "type" || value.madeBy === "NewType") return undefined;
  return /^(?:TypeVar|TypeVarTuple|ParamSpec)$/.test(value.madeBy ?? "") ? "variable" : "alias";
}
