// The names that a `.pyi` beside a `.py` file offers, found before the modules that it imports have run.
import { isPublic, rootOf } from "../../../names.js";
import { type Expression, lastName, type Statement } from "../../syntax/tree.js";
import { declaredNames } from "../exports.js";
import { attempt, type Frame, moduleFrame } from "../frame.js";
import { Module } from "../values.js";
import { executeBlock } from "./execute.js";

interface StubNames {
  /** What its `__all__` holds. */
  readonly listed: readonly string[];
  /** Its public classes and functions. */
  readonly defined: readonly string[];
}

/** Traces the stub's `__all__` and its branches, as for a stub that stands alone. */
export function namesInStub(body: readonly Statement[], { project, module, run }: Frame): StubNames {
  const standIn = new Module(module.name, module.files);
  traceSelected(body, moduleFrame(project, standIn, run), aboutNames);
  const defined = [...standIn.scope.variables].filter(([name, { how }]) => how === "definition" && isPublic(name));
  return { listed: declaredNames(standIn)?.names ?? [], defined: defined.map(([name]) => name) };
}

/** Traces what `select` makes of each of a stub's statements, those in an `if` too. An import that fails is skipped. */
export function traceSelected(body: readonly Statement[], frame: Frame, select: (one: Statement) => Statement[]): void {
  const selected = (statement: Statement): Statement[] => {
    if (statement.kind !== "if") return select(statement);
    const arms = statement.arms.map(({ test, body }) => ({ test, body: body.flatMap(selected) }));
    return [{ ...statement, arms, otherwise: statement.otherwise.flatMap(selected) }];
  };
  for (const one of body.flatMap(selected)) attempt(frame, "ModuleNotFoundError", () => executeBlock([one], frame));
}

/** The statements that build `__all__` or define a name. Of the imports, only `sys` is needed, for the branches. */
function aboutNames(statement: Statement): Statement[] {
  switch (statement.kind) {
    case "import":
      return [{ ...statement, names: statement.names.filter(({ name }) => rootOf(name) === "sys") }];
    case "from":
      return statement.module === "sys" ? [statement] : [];
    case "class":
    case "def": {
      const isOnlyForCheckers = statement.decorators.some((one) => lastName(one) === "type_check_only");
      return isOnlyForCheckers ? [] : [{ kind: "declare", line: statement.line, name: statement.name }];
    }
    case "assign":
      return statement.targets.some(isAll) ? [statement] : [];
    case "augment":
      return isAll(statement.target) ? [statement] : [];
    case "expression": {
      const callee = statement.value.kind === "call" ? statement.value.callee : undefined;
      return callee?.kind === "attribute" && isAll(callee.owner) ? [statement] : [];
    }
    default:
      return [];
  }
}

function isAll(expression: Expression): boolean {
  return expression.kind === "name" && expression.name === "__all__";
}
