// What follows from a module's files alone: its package, its statements, whether there is anything to read.
import { concerning } from "../../errors.js";
import { parentOf } from "../../names.js";
import type { SourceFile } from "../source-tree.js";
import { decodeSource } from "../syntax/encoding.js";
import type { Statement } from "../syntax/tree.js";
import { type Frame, warnAt } from "./frame.js";
import type { Module } from "./values.js";

/** A compiled module with no stub: nothing is known of it but what others import from it. */
export function isCompiledWithoutStub({ files }: Module): boolean {
  return files.isCompiled && !files.source && !files.stub;
}

/** The full name for `..a.b` as seen from a package; undefined when it climbs out of the top. */
export function absoluteName(written: string, anchor: string): string | undefined {
  const rest = written.replace(/^\.+/, "");
  if (rest === written) return written;
  let base = anchor;
  for (let level = written.length - rest.length; level > 1 && base; level--) base = parentOf(base);
  return base ? (rest ? `${base}.${rest}` : base) : undefined;
}

export function packageOf({ name, files }: Module): string {
  return files.isPackage ? name : parentOf(name);
}

/** The statements of a file. What cannot be read is reported, and leaves the module with unknown names. */
export function readStatements(file: SourceFile, { project, module }: Frame): readonly Statement[] {
  const report = (line: number | undefined, message: string): void =>
    warnAt(project, { place: line ? `${file.path}:${line}` : file.path, message }, module.name);
  const bytes = file.read();
  if (typeof bytes === "string") {
    report(undefined, bytes);
    module.scope.hasUnknownNames = true;
    return [];
  }
  const { text, problem } = decodeSource(bytes);
  if (problem) report(problem.line, problem.message);
  const { body, errorLine } = concerning(file.path, () => project.parser.parseModule(text));
  if (errorLine !== undefined) {
    report(errorLine, "syntax error; the statement that holds it is skipped");
    module.scope.hasUnknownNames = true;
  }
  return body;
}
