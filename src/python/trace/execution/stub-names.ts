// The names that a `.pyi` beside a `.py` file offers, found before the modules that it imports have run.
import { isPublic, rootOf } from "../../../names.js";
import { type Expression, lastName, type Statement } from "../../syntax/tree.js";
import { declaredNames } from "../exports.js";
import { attempt, type Frame, moduleFrame } from "../frame.js";
import { newModule } from "../values.js";
import { executeBlock } from "./execute.js";

interface StubNames {
  /** What its `__all__` holds. */
  readonly listed: readonly string[];
  /** Its public classes and functions. */
  readonly defined: readonly string[];
}

/** Traces the stub's `__all__` and its branches, as for a stub that stands alone. */
export function namesInStub(body: readonly Statement[], { project, module, run }: Frame): StubNames {
  const standIn = newModule(module.name, module.files);
  const frame = moduleFrame(project, standIn, run);
  for (const statement of statementsAboutNames(body))
    attempt(frame, "ModuleNotFoundError", () => executeBlock([statement], frame));
  const defined = [...standIn.scope.variables].filter(([name, { how }]) => how === "definition" && isPublic(name));
  return { listed: declaredNames(standIn)?.names ?? [], defined: defined.map(([name]) => name) };
}

/** The statements that build `__all__` or define a name. Of the imports, only `sys` is needed, for the branches. */
function statementsAboutNames(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement): Statement[] => {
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
      case "if": {
        const arms = statement.arms.map(({ test, body }) => ({ test, body: statementsAboutNames(body) }));
        return [{ ...statement, arms, otherwise: statementsAboutNames(statement.otherwise) }];
      }
      default:
        return [];
    }
  });
}

function isAll(expression: Expression): boolean {
  return expression.kind === "name" && expression.name === "__all__";
}
