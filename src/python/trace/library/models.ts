// The functions from outside the project whose effect on names is known.
import { leafOf } from "../../../names.js";
import type { Frame } from "../frame.js";
import { byPlatform } from "../platform.js";
import { CLASS_FACTORIES, TYPE_FACTORIES } from "../types.js";
import { type Arguments, constant, opaque, type Value } from "../values.js";
import * as data from "./data.js";
import * as importing from "./importing.js";
import { attach, attachStub } from "./lazy-loader.js";
import type { Execution, Model } from "./model.js";
import * as predicates from "./predicates.js";
import * as reflection from "./reflection.js";

const MODELS: ReadonlyMap<string, Model> = new Map<string, Model>([
  ["builtins.list", data.collect("list")],
  ["builtins.sorted", data.sorted],
  ["builtins.tuple", data.collect("tuple")],
  ["builtins.set", data.collect("set")],
  ["builtins.frozenset", data.collect("set")],
  ["builtins.object", () => opaque("instance")],
  ["builtins.sum", data.sum],
  ["builtins.str", data.str],
  ["builtins.len", data.len],
  ["builtins.dict", data.makeDict],
  ["builtins.dict.fromkeys", data.fromKeys],
  ["types.MappingProxyType", data.makeDict],
  ["itertools.chain", data.chain],
  ["itertools.chain.from_iterable", data.chainFromIterable],
  ["itertools.product", data.product],
  ["builtins.map", data.map],
  ["builtins.zip", data.zip],
  ["typing.cast", data.cast],
  ["functools.partial", data.partial],
  ["platform.system", () => byPlatform(constant("Linux"))],
  ["os.getenv", data.unsetVariable],
  ["os.environ.get", data.unsetVariable],

  ["builtins.globals", reflection.globals],
  ["builtins.locals", reflection.vars],
  ["builtins.vars", reflection.vars],
  ["builtins.dir", reflection.dir],
  ["builtins.getattr", reflection.getattr],
  ["builtins.hasattr", reflection.hasattr],
  ["builtins.setattr", reflection.setattr],
  ["builtins.delattr", reflection.delattr],
  ["builtins.exec", reflection.exec],
  ["builtins.type", reflection.type],

  ["builtins.isinstance", predicates.isInstance],
  ["builtins.issubclass", predicates.isSubclass],
  ["builtins.callable", predicates.isKind("class", "function")],
  ["inspect.isclass", predicates.isKind("class")],
  ["inspect.isfunction", predicates.isKind("function")],
  ["inspect.ismodule", predicates.isKind("module")],

  ["builtins.__import__", importing.dunderImport],
  ["importlib.import_module", importing.importByName],
  ["pkgutil.resolve_name", importing.resolveName],
  ["sys.modules.get", importing.getModule],
  ["sys.modules.setdefault", importing.setDefaultModule],
  ["sys.modules.update", importing.updateModules],
  ["lazy_loader.attach", attach],
  ["lazy_loader.attach_stub", attachStub],
]);

export function callLibrary(path: string, args: Arguments, frame: Frame, execution: Execution): Value {
  const model = MODELS.get(path);
  if (model && !args.partial) return model(args, frame, execution);
  if (TYPE_FACTORIES.test(path)) return { ...opaque("type"), madeBy: leafOf(path) };
  return opaque(CLASS_FACTORIES.test(path) ? "class" : undefined);
}
