// Importing by a computed name, and the methods of `sys.modules`.
import { rootOf } from "../../../names.js";
import { unknownOrRaises } from "../frame.js";
import { absoluteName } from "../module-files.js";
import { registerModule } from "../namespaces.js";
import { constant, opaque, textOf, truthOf } from "../values.js";
import type { Model } from "./model.js";

export const importByName: Model = ({ positional: [name, second], keywords }, frame, { importModule }) => {
  const [written, anchor] = [textOf(name), textOf(second ?? keywords.get("package"))];
  const absolute = written?.startsWith(".") ? anchor && absoluteName(written, anchor) : written;
  return absolute ? importModule(absolute, frame) : unknownOrRaises(frame);
};

/** `__import__("a.b")` gives `a`, unless it has a `fromlist`. */
export const dunderImport: Model = ({ positional, keywords }, frame, { importModule }) => {
  const [first, , , list = keywords.get("fromlist"), level = keywords.get("level")] = positional;
  const name = textOf(first);
  if (!name || (level && truthOf(level) !== false)) return unknownOrRaises(frame);
  const module = importModule(name, frame);
  return list && truthOf(list) !== false ? module : importModule(rootOf(name), frame);
};

/** `pkgutil.resolve_name("a.b:C.d")`. */
export const resolveName: Model = ({ positional: [path] }, frame, { getAttribute, importModule }) => {
  const [module, attributes] = textOf(path)?.split(":") ?? [];
  if (!module || !attributes) return unknownOrRaises(frame);
  return attributes.split(".").reduce((owner, name) => getAttribute(owner, name, frame), importModule(module, frame));
};

export const getModule: Model = ({ positional: [name] }, frame, { loadedModule }) => loadedModule(textOf(name), frame);

export const setDefaultModule: Model = ({ positional: [name, value = opaque()] }, frame) => {
  if (!frame.project.modules.get(textOf(name) ?? "")) registerModule(textOf(name), value, frame);
  return opaque();
};

export const updateModules: Model = ({ positional: [table] }, frame) => {
  for (const [name, { value }] of table?.kind === "dict" ? table.scope.variables : [])
    registerModule(name, value, frame);
  return constant(null);
};
