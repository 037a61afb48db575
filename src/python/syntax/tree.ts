// The part of Python's grammar that decides which name is bound to what. Anything else is `unknown`.

export type Literal = string | number | boolean | null;

export type Expression =
  | { readonly kind: "name"; readonly name: string }
  /** `isFloat` tells `2.0` from `2`, which are one number here. */
  | { readonly kind: "literal"; readonly value: Literal; readonly isFloat?: true }
  /** An f-string, or strings side by side. */
  | { readonly kind: "join"; readonly parts: readonly Expression[] }
  | { readonly kind: "attribute"; readonly owner: Expression; readonly name: string }
  | { readonly kind: "subscript"; readonly owner: Expression; readonly index: Expression }
  | {
      readonly kind: "slice";
      readonly owner: Expression;
      readonly start?: Expression;
      readonly stop?: Expression;
      readonly isReversed?: true;
    }
  | Call
  | { readonly kind: "sequence"; readonly form: SequenceForm; readonly items: readonly Expression[] }
  | { readonly kind: "dict"; readonly pairs: readonly Pair[] }
  | Comprehension
  | { readonly kind: "starred"; readonly value: Expression }
  | { readonly kind: "binary"; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "not"; readonly operand: Expression }
  | { readonly kind: "conditional"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: "walrus"; readonly name: string; readonly value: Expression }
  | { readonly kind: "lambda"; readonly signature: Signature }
  /** `parts` are evaluated on the way to it, and may change what they name, as `f(x)` may in `-f(x)`. */
  | { readonly kind: "unknown"; readonly parts?: readonly Expression[] };

export const UNKNOWN: Expression = { kind: "unknown" };

export type SequenceForm = "list" | "tuple" | "set";

/** `key: value`, or with no key `**value`. */
export interface Pair {
  readonly key?: Expression;
  readonly value: Expression;
}

export interface Call {
  readonly kind: "call";
  readonly callee: Expression;
  readonly positional: readonly Expression[];
  readonly keywords: readonly Pair[];
}

export interface Comprehension {
  readonly kind: "comprehension";
  /** Unset for one that makes a list or a dict. */
  readonly form?: "set" | "generator";
  /** With a key, it makes a dict. */
  readonly element: Pair;
  readonly clauses: readonly (
    | { readonly target: Expression; readonly over: Expression }
    | { readonly test: Expression }
  )[];
}

export interface Parameter {
  readonly name: string;
  readonly stars: 0 | 1 | 2;
  readonly fallback?: Expression;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly body: readonly Statement[];
}

export interface ImportedName {
  readonly name: string;
  readonly alias?: string;
}

export interface Handler {
  /** The last segment of each exception's name. A bare `except` has `BaseException`. */
  readonly catches: readonly string[];
  /** `error` in `except OSError as error`. */
  readonly target?: Expression;
  readonly body: readonly Statement[];
}

export type Statement = { readonly line: number } & (
  | { readonly kind: "import"; readonly names: readonly ImportedName[] }
  /** `module` keeps its leading dots. */
  | { readonly kind: "from"; readonly module: string; readonly names: readonly ImportedName[] | "*" }
  | {
      readonly kind: "assign";
      readonly targets: readonly Expression[];
      readonly value: Expression;
      readonly isAnnotated?: true;
    }
  /** `X: TypeAlias = value`; `type X = …` has an unknown value, since it always makes a new object. */
  | { readonly kind: "type-alias"; readonly name: string; readonly value: Expression }
  /** An annotation with no value. It binds the name only in a stub. */
  | { readonly kind: "declare"; readonly name: string }
  | { readonly kind: "augment"; readonly target: Expression; readonly operator: string; readonly value: Expression }
  | { readonly kind: "expression"; readonly value: Expression }
  /** A function is kept as text, and parsed only if a call to it is followed. */
  | { readonly kind: "def"; readonly name: string; readonly decorators: readonly Expression[]; readonly source: string }
  | {
      readonly kind: "class";
      readonly name: string;
      readonly decorators: readonly Expression[];
      readonly bases: readonly Expression[];
      readonly metaclass?: Expression;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "if"; readonly arms: readonly Arm[]; readonly otherwise: readonly Statement[] }
  | {
      readonly kind: "try";
      readonly body: readonly Statement[];
      readonly handlers: readonly Handler[];
      readonly otherwise: readonly Statement[];
      readonly finally: readonly Statement[];
    }
  | {
      readonly kind: "while";
      readonly test: Expression;
      readonly body: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  | {
      readonly kind: "for";
      readonly target: Expression;
      readonly over: Expression;
      readonly body: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  | { readonly kind: "del"; readonly targets: readonly Expression[] }
  | { readonly kind: "global"; readonly names: readonly string[] }
  | { readonly kind: "return"; readonly value: Expression }
  | { readonly kind: "raise"; readonly exception: string }
  | { readonly kind: "break" | "continue" }
);

export interface Arm {
  readonly test: Expression;
  readonly body: readonly Statement[];
}

export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

/** The last segment of a name, an attribute, or what a call calls: `warn` for `warnings.warn(…)`. */
export function lastName(expression: Expression): string | undefined {
  if (expression.kind === "call") return lastName(expression.callee);
  return expression.kind === "name" || expression.kind === "attribute" ? expression.name : undefined;
}
