import { lastName, type Statement } from "../syntax/tree.js";

/** Whether a module only keeps an old path alive: it has imports, and at most a warning, its message, `__all__` or a `del`. */
export function isShim(body: readonly Statement[]): boolean {
  const warns = body.some(isWarning);
  const belongs = (statement: Statement): boolean => {
    switch (statement.kind) {
      case "import":
      case "from":
      case "del":
        return true;
      case "assign": {
        const { targets, value } = statement;
        const isMessage = value.kind === "join" || (value.kind === "literal" && typeof value.value === "string");
        return (
          (warns && isMessage) || targets.every((target) => target.kind === "name" && /^__\w+__$/.test(target.name))
        );
      }
      case "try":
        return [statement, ...statement.handlers].every(({ body }) => body.every(belongs));
      case "if":
        return [...statement.arms, { body: statement.otherwise }].every(({ body }) => body.every(belongs));
      default:
        return isWarning(statement);
    }
  };
  return body.every(belongs);
}

function isWarning(statement: Statement): boolean {
  return statement.kind === "expression" && /warn|deprecat/i.test(lastName(statement.value) ?? "");
}
