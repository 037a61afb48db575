// The functions from outside the project whose effect on names is known.
import { compareText } from "../../collections.js";
import { leafOf } from "../../names.js";
import type { SequenceForm } from "../syntax/tree.js";
import { markOpen, namespaceOf, remove, setItem } from "./assign.js";
import { getAttribute } from "./attributes.js";
import { call } from "./calls.js";
import { noteTest, unsure, update } from "./containers.js";
import { attempt, type Frame, withSettings } from "./frame.js";
import { attach, attachStub } from "./lazy-loader.js";
import { callDictMethod } from "./methods.js";
import { absoluteName, importModule, isBlind, loadedModule, registerModule } from "./modules.js";
import { mroOf } from "./mro.js";
import { namesOf } from "./supplied.js";
import { CLASS_FACTORIES, TYPE_FACTORIES } from "./types.js";
import {
  type Arguments,
  answer,
  constant,
  dict,
  extend,
  itemsOf,
  native,
  opaque,
  type Sequence,
  sequence,
  textOf,
  textsOf,
  truthOf,
  type Value,
} from "./values.js";

type Model = (args: Arguments, frame: Frame) => Value;

export function callLibrary(path: string, args: Arguments, frame: Frame): Value {
  const model = MODELS.get(path.replace(/^builtins\./, ""));
  if (model && !args.partial) return model(args, frame);
  return opaque(TYPE_FACTORIES.test(path) ? "type" : CLASS_FACTORIES.test(path) ? "class" : undefined);
}

const collect =
  (form: SequenceForm): Model =>
  ({ positional: [source = sequence([])] }) =>
    extend(sequence([], false, form), source);

/** `inspect.isclass` and its like. What is unknown or decorated could be anything. */
const isKind =
  (...kinds: readonly Value["kind"][]): Model =>
  ({ positional: [value = opaque()] }) => {
    const isUnknown = value.kind === "external" || (value.kind === "opaque" && !value.nature);
    return answer(
      isUnknown
        ? undefined
        : kinds.includes(value.kind === "opaque" && value.nature === "class" ? "class" : value.kind),
    );
  };

/** What a call gives is as good as never a module. */
const isModule: Model = ({ positional: [value] }) =>
  answer(value?.kind === "external" ? value.isModule : value?.kind === "module");

const CLASS_TESTS: ReadonlyMap<string, Model> = new Map([
  ["builtins.type", isKind("class")],
  ["builtins.dict", isKind("dict")],
  ["types.ModuleType", isModule],
  ["types.FunctionType", isKind("function")],
  [
    "builtins.str",
    ({ positional: [value] }) =>
      answer(value?.kind === "opaque" || value?.kind === "external" ? undefined : textOf(value) !== undefined),
  ],
]);

const isInstance: Model = (args, frame) => {
  const [value, classes = opaque()] = args.positional;
  const truths = (classes.kind === "sequence" ? classes.items : [classes]).map((one) => {
    const path = one.kind === "external" ? one.path : "";
    if (value?.kind === "sequence" && /^builtins\.(?:list|tuple|set)$/.test(path)) return leafOf(path) === value.form;
    return truthOf(CLASS_TESTS.get(path)?.(args, frame) ?? opaque());
  });
  return answer(truths.includes(true) || (truths.includes(undefined) ? undefined : false));
};

const isSubclass: Model = ({ positional: [child, parent] }) => {
  if (child?.kind !== "class" || !parent) return opaque();
  const mro = mroOf(child);
  return answer(
    mro.includes(parent) || (parent.kind === "class" && !mro.some(({ kind }) => kind === "opaque") ? false : undefined),
  );
};

const getattr: Model = ({ positional: [owner = opaque(), name, fallback] }, frame) => {
  if (owner.kind === "module") noteTest(name, () => namesOf(owner, frame));
  const key = textOf(name);
  if (key === undefined) return unsure(frame);
  // Another package, or an object of unknown content, may or may not have the name.
  if (owner.kind === "opaque" || owner.kind === "external") frame.run.doubts++;
  if (!fallback) return getAttribute(owner, key, frame);
  return attempt(frame, "AttributeError", () => getAttribute(owner, key, frame)) ?? fallback;
};

const hasattr: Model = ({ positional: [owner = opaque(), name = opaque()], ...rest }, frame) => {
  const { doubts } = frame.run;
  const absent = opaque();
  const found = getattr({ ...rest, positional: [owner, name, absent] }, frame);
  const isCertain =
    frame.run.doubts === doubts && (owner.kind === "module" || (found.kind !== "opaque" && found.kind !== "native"));
  frame.run.doubts = doubts;
  return answer(isCertain ? found !== absent : undefined);
};

const vars: Model = ({ positional: [owner] }, frame) => {
  const scope = owner ? namespaceOf(owner) : frame.scope;
  return scope && !(owner?.kind === "module" && isBlind(owner)) ? dict(scope, true) : opaque();
};

const dir: Model = (args, frame) => {
  const [owner = frame.module] = args.positional;
  if (owner.kind !== "module") return opaque();
  const custom = args.positional.length > 0 ? owner.scope.get("__dir__") : undefined;
  const names = itemsOf(
    custom
      ? withSettings(frame.run, { thorough: true }, () => call(custom, { ...args, positional: [] }, frame))
      : vars(args, frame),
  );
  return sequence(textsOf(names).sort(compareText).map(constant), names.partial || owner.blindStars.length > 0);
};

const importByName: Model = ({ positional: [name, second], keywords }, frame) => {
  const [written, anchor] = [textOf(name), textOf(second ?? keywords.get("package"))];
  const absolute = written?.startsWith(".") ? anchor && absoluteName(written, anchor) : written;
  return absolute ? importModule(absolute, frame) : unsure(frame);
};

/** `pkgutil.resolve_name("a.b:C.d")`. */
const resolveName: Model = ({ positional: [path] }, frame) => {
  const [module, attributes] = textOf(path)?.split(":") ?? [];
  if (!module || !attributes) return unsure(frame);
  return attributes.split(".").reduce((owner, name) => getAttribute(owner, name, frame), importModule(module, frame));
};

/** `__import__("a.b")` gives `a`, unless it has a `fromlist`. */
const dunderImport: Model = (args, frame) => {
  const [name = opaque(), , , list = args.keywords.get("fromlist"), level = args.keywords.get("level")] =
    args.positional;
  if (level && truthOf(level) !== false) return unsure(frame);
  const module = importByName({ ...args, positional: [name] }, frame);
  const top = textOf(name)?.split(".")[0];
  return list && truthOf(list) !== false ? module : top ? importModule(top, frame) : module;
};

/** Docs describe a package as it is by default, with none of its environment variables set. */
const unsetVariable: Model = ({ positional: [, fallback], keywords }) =>
  fallback ?? keywords.get("default") ?? constant(null);

const MODELS: ReadonlyMap<string, Model> = new Map<string, Model>([
  ["list", collect("list")],
  ["sorted", collect("list")],
  ["tuple", collect("tuple")],
  ["set", collect("set")],
  ["frozenset", collect("set")],
  ["itertools.chain", ({ positional }) => positional.reduce<Sequence>(extend, sequence([]))],
  [
    "sum",
    ({ positional: [lists, start] }) =>
      start?.kind === "sequence" ? itemsOf(lists).items.reduce<Sequence>(extend, itemsOf(start)) : opaque(),
  ],
  ["str", ({ positional: [value] }) => answer(textOf(value))],
  [
    "len",
    ({ positional: [value] }) =>
      answer(textOf(value)?.length ?? (itemsOf(value).partial ? undefined : itemsOf(value).items.length)),
  ],
  ["dict", makeDict],
  ["types.MappingProxyType", makeDict],
  [
    "dict.fromkeys",
    ({ positional: [keys, value = constant(null)] }, frame) => {
      const { items, partial } = itemsOf(keys);
      return update(
        dict(),
        sequence(
          items.map((key) => sequence([key, value])),
          partial,
        ),
        frame,
      );
    },
  ],
  ["type", ({ positional }) => opaque(positional.length === 3 ? "class" : undefined)],
  ["typing.cast", ({ positional: [, value = opaque()] }) => value],
  [
    "functools.partial",
    ({ positional: [callee = opaque(), ...first], keywords }) =>
      native((args, frame) =>
        call(
          callee,
          { ...args, positional: [...first, ...args.positional], keywords: new Map([...keywords, ...args.keywords]) },
          frame,
        ),
      ),
  ],

  ["globals", (_, frame) => dict(frame.module.scope, true)],
  ["locals", vars],
  ["vars", vars],
  ["dir", dir],
  ["getattr", getattr],
  ["hasattr", hasattr],
  [
    "setattr",
    ({ positional: [owner, name = opaque(), value = opaque()] }, frame) => {
      const scope = namespaceOf(owner);
      if (scope) setItem(dict(scope, true), name, value, frame);
      return constant(null);
    },
  ],
  [
    "delattr",
    ({ positional: [owner, name] }, frame) => {
      remove(namespaceOf(owner), textOf(name), frame);
      return constant(null);
    },
  ],
  [
    "exec",
    ({ positional: [, where] }, frame) => {
      const target = where ?? dict(frame.scope, true);
      if (target.kind === "dict") markOpen(target, frame);
      return constant(null);
    },
  ],

  ["isinstance", isInstance],
  ["issubclass", isSubclass],
  ["callable", isKind("class", "function")],
  ["inspect.isclass", isKind("class")],
  ["inspect.isfunction", isKind("function")],
  ["inspect.ismodule", isModule],

  ["os.getenv", unsetVariable],
  ["os.environ.get", unsetVariable],

  ["importlib.import_module", importByName],
  ["pkgutil.resolve_name", resolveName],
  ["__import__", dunderImport],
  ["sys.modules.get", ({ positional: [name] }, frame) => loadedModule(textOf(name), frame)],
  [
    "sys.modules.setdefault",
    ({ positional: [name = opaque(), value = opaque()] }, frame) => {
      if (!frame.machine.modules.get(textOf(name) ?? "")) registerModule(textOf(name), value, frame);
      return opaque();
    },
  ],
  [
    "sys.modules.update",
    ({ positional: [table] }, frame) => {
      for (const [name, { value }] of table?.kind === "dict" ? table.scope.slots : [])
        registerModule(name, value, frame);
      return constant(null);
    },
  ],
  ["lazy_loader.attach", attach],
  ["lazy_loader.attach_stub", attachStub],
]);

function makeDict(args: Arguments, frame: Frame): Value {
  const table = dict();
  callDictMethod(table, "update", args, frame);
  return table;
}
