// What a class's `__init__` sets on its instances, where that changes what a member's name means.
import { attributesReplacedBy } from "../syntax/instance-attributes.js";
import { fileAndLine } from "./frame.js";
import { mroOf } from "./mro.js";
import { type Class, opaque, pathOf, type Value, type Variable } from "./values.js";

/** These leave a method a method. Any other decorator may make a property, which `self.x = …` only sets. */
const METHOD_DECORATORS = /^(?:builtins\.(?:class|static)method|abc\.abstractmethod|typing\.(?:final|override))$/;

/** Finds every attribute that may be set, and some that are not. It spares most classes the exact search. */
const MAYBE_SET = /(?<=\w\.)\w+(?= *[=:,)])/g;

/** Those of the wanted attributes that the class's own `__init__` sets, each with its file and line. */
export function attributesSetInInit(cls: Class, isWanted: (name: string) => boolean): [string, string][] {
  const init = cls.scope.get("__init__");
  if (init?.kind !== "function" || !init.source.match(MAYBE_SET)?.some(isWanted)) return [];
  return [...attributesReplacedBy(init.source)]
    .filter(([name]) => isWanted(name))
    .map(([name, offset]) => [name, fileAndLine({ module: init.module, line: init.line + offset })]);
}

/** After `self.close = closer` in a subclass or a mixin, `close` is that attribute, and not the base's method. */
export function attributesHidingMethods(cls: Class): Map<string, Variable> {
  const hiding = new Map<string, Variable>();
  const ancestors = mroOf(cls).filter((ancestor) => ancestor.kind === "class");
  if (ancestors.length < 2) return hiding;
  // With one base, whatever an ancestor's `__init__` hides is already among that ancestor's members.
  for (const setter of cls.bases.length > 1 ? ancestors : [cls]) {
    const hidesMethod = (name: string): boolean => {
      const definer = ancestors.find(({ scope }) => scope.variables.has(name));
      if (!definer || !isMethod(definer.scope.get(name)) || mroOf(definer).includes(setter)) return false;
      const isSettledBySetter = setter !== cls && mroOf(setter).includes(definer);
      return !isSettledBySetter;
    };
    for (const [name, place] of attributesSetInInit(setter, hidesMethod))
      hiding.set(name, { value: opaque(), how: "definition", place });
  }
  return hiding;
}

function isMethod(value: Value | undefined): boolean {
  return value?.kind === "function" && value.decorators.every((one) => METHOD_DECORATORS.test(pathOf(one)));
}
