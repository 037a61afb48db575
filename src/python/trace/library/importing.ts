// Importing by a computed name, and the methods of `sys.modules`.
import { rootOf } from "../../../names.js";
import { unknownOrRaises } from "../frame.js";
import { absoluteName } from "../module-files.js";
import { registerModule } from "../namespaces.js";
import { constant, numberOf, opaque, textOf, truthOf, type Value } from "../values.js";
import type { Models } from "./model.js";

const MOST_DOTS = 100;

export const IMPORTING: Models = {
  "importlib.import_module": ({ positional: [name, second], keywords }, frame, { importModule }) => {
    const [written, anchor] = [textOf(name), textOf(second ?? keywords.get("package"))];
    const absolute = written?.startsWith(".") ? anchor && absoluteName(written, anchor) : written;
    return absolute ? importModule(absolute, frame) : unknownOrRaises(frame);
  },

  /** `__import__("a.b")` gives `a`, unless it has a `fromlist`. Its `level` counts the dots of a relative import. */
  "builtins.__import__": ({ positional, keywords }, frame, { importModule }) => {
    const [first, scope = keywords.get("globals"), , list = keywords.get("fromlist"), level = keywords.get("level")] =
      positional;
    const [name, dots] = [textOf(first), level ? numberOf(level) : 0];
    if (name === undefined || dots === undefined || dots > MOST_DOTS) return unknownOrRaises(frame);
    const anchor = scope?.kind === "dict" ? textOf(scope.scope.get("__package__")) : undefined;
    const importAs = (written: string): Value => {
      const absolute = absoluteName(".".repeat(Math.max(dots, 0)) + written, anchor ?? "");
      return absolute ? importModule(absolute, frame) : unknownOrRaises(frame);
    };
    const module = importAs(name);
    return list && truthOf(list) !== false ? module : importAs(rootOf(name));
  },

  /** `pkgutil.resolve_name("a.b:C.d")`. */
  "pkgutil.resolve_name": ({ positional: [path] }, frame, { getAttribute, importModule }) => {
    const [module, attributes] = textOf(path)?.split(":") ?? [];
    if (!module || !attributes) return unknownOrRaises(frame);
    return attributes.split(".").reduce((owner, name) => getAttribute(owner, name, frame), importModule(module, frame));
  },

  "sys.modules.get": ({ positional: [name] }, frame, { loadedModule }) => loadedModule(textOf(name), frame),

  "sys.modules.setdefault": ({ positional: [name, value = opaque()] }, frame) => {
    if (!frame.project.modules.get(textOf(name) ?? "")) registerModule(textOf(name), value, frame);
    return opaque();
  },

  "sys.modules.update": ({ positional: [table] }, frame) => {
    for (const [name, { value }] of table?.kind === "dict" ? table.scope.variables : [])
      registerModule(name, value, frame);
    return constant(null);
  },
};
