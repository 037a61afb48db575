// The value of a setting in conf.py, as plain data. run_conf.py gives the same form.
import type { Literal } from "../syntax/tree.js";

export type ConfValue =
  | Literal
  | { readonly kind: "sequence"; readonly items: readonly ConfValue[] }
  | {
      readonly kind: "dict";
      readonly pairs: readonly (readonly [key: ConfValue, value: ConfValue])[];
      /** A line that may add, change or remove pairs in a way that the text does not settle. */
      readonly unknownLine?: number;
    }
  /** Only running conf.py would tell, because of this line. */
  | { readonly kind: "unknown"; readonly line: number }
  /** An object of another type. A `pathlib.Path` has its text as `path`. */
  | { readonly kind: "other"; readonly type: string; readonly path?: string };

/** A setting that conf.py does not set is left out. */
export type ConfValues = Readonly<Partial<Record<string, ConfValue>>>;

export function isKind<Kind extends Exclude<ConfValue, Literal>["kind"]>(
  setting: ConfValue | undefined,
  kind: Kind,
): setting is Extract<ConfValue, { kind: Kind }> {
  return typeof setting === "object" && setting?.kind === kind;
}
