// The `lazy_loader` package (Scientific Python's SPEC 1): names that a package imports on first use.
import { compareText } from "../../../collections.js";
import { type Frame, warn } from "../frame.js";
import { absoluteName, readStatements } from "../module-files.js";
import { type Arguments, constant, opaque, sequence, textsOf, type Value } from "../values.js";
import type { Execution, Models } from "./model.js";

export const LAZY_LOADER: Models = { "lazy_loader.attach": attach, "lazy_loader.attach_stub": attachStub };

/** `attach(__name__, submodules=[…], submod_attrs={submodule: [names]})`. */
function attach({ positional, keywords }: Arguments, frame: Frame, execution: Execution): Value {
  const [, submodules = keywords.get("submodules"), table = keywords.get("submod_attrs")] = positional;
  for (const name of textsOf(submodules)) supply(name, ".", name, frame, execution);
  for (const [submodule, { value }] of table?.kind === "dict" ? table.scope.variables : []) {
    for (const name of textsOf(value)) supply(name, `.${submodule}`, name, frame, execution);
  }
  if (table?.kind === "opaque") warn(frame, "cannot tell which names lazy_loader attaches");
  return attached(frame);
}

/** `attach_stub(__name__, __file__)` takes the names from the imports in the `.pyi` beside the module. */
function attachStub(_: Arguments, frame: Frame, execution: Execution): Value {
  const { stub } = frame.module.files;
  if (!stub) warn(frame, "lazy_loader.attach_stub needs a .pyi file beside this one");
  for (const statement of stub ? readStatements(stub, frame) : []) {
    if (statement.kind !== "from" || statement.names === "*") continue;
    for (const { name, alias } of statement.names) supply(alias ?? name, statement.module, name, frame, execution);
  }
  return attached(frame);
}

function supply(as: string, from: string, name: string, frame: Frame, { importModule, importName }: Execution): void {
  const { module } = frame;
  const source = absoluteName(from, module.name) ?? module.name;
  let isLoading = false;
  module.lazy.set(as, () => {
    if (isLoading) return undefined;
    isLoading = true;
    const value =
      source === module.name
        ? importModule(`${source}.${name}`, frame)
        : importName(importModule(source, frame), name, frame);
    isLoading = false;
    return value;
  });
}

/** The `__getattr__, __dir__, __all__` that both functions return. The first is modelled by `Module.lazy`. */
function attached({ module }: Frame): Value {
  const all = sequence([...module.lazy.keys()].sort(compareText).map(constant));
  return sequence([constant(null), opaque(), all], false, "tuple");
}
