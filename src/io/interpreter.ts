// Runs probe.py in the user's Python. A module that crashes or hangs it is named, and the probe starts again without it.

import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { compareText, groupBy } from "../collections.js";
import { ObjinvError, type Warning } from "../errors.js";
import { objectIfJson } from "../json.js";
import { leavesByParent, parentOf, withAncestors } from "../names.js";
import { optionName } from "../option-names.js";
import { type ProbeReport, programOf, type RuntimeProgram } from "../python/probe-report.js";
import type { Questions } from "../python/program.js";
import { libraryModules, type SourceTree } from "../python/source-tree.js";
import { firstAndCount } from "../text.js";
import { assetPath } from "./assets.js";
import { fileError, statOf } from "./files.js";
import type { PackageLocation } from "./packages.js";
import { checkSeconds, toMilliseconds } from "./timeouts.js";

interface Interpreter {
  readonly executable: string;
  /** How long one module may run without importing anything new before it counts as hung. */
  readonly timeoutSeconds?: number;
}

export const DEFAULT_TIMEOUT_SECONDS = 10;
const MOST_NAMED = 3;

type Message = Partial<ProbeReport> & {
  readonly busy?: string | null;
  readonly failed?: string;
  readonly error?: string;
  readonly exists?: boolean;
  readonly isOrigin?: boolean;
};

interface ImportFailure {
  readonly cause: string;
  /** False when Python finds no such module, as for a C file, or a stub with nothing beside it. */
  readonly exists: boolean;
  /** False when it only imports the module that failed. */
  readonly isOrigin: boolean;
}

type Outcome =
  | { readonly report: ProbeReport; readonly failures: ReadonlyMap<string, ImportFailure> }
  | { readonly culprit: string | undefined; readonly cause: string };

export async function askInterpreter(
  python: Interpreter,
  tree: SourceTree,
  sources: readonly PackageLocation[],
  questions: Questions,
): Promise<RuntimeProgram> {
  checkSeconds("pythonTimeout", python.timeoutSeconds);
  if (!/^python[\d.]*$/.test(python.executable) && statOf(python.executable)?.isDirectory()) {
    throw new ObjinvError(
      `${python.executable}: it is a folder; ${optionName("python")} takes the interpreter, such as .venv/bin/python`,
    );
  }
  const folderAbove = ({ name, path }: PackageLocation): string => resolve(path, ...name.split(".").map(() => ".."));
  const hasOwnName = (source: PackageLocation): boolean =>
    resolve(folderAbove(source), ...source.name.split(".")) === resolve(source.path);
  const request = {
    packages: tree.packages,
    paths: [...new Set(sources.filter(hasOwnName).map(folderAbove))],
    renamed: Object.fromEntries(
      sources.filter((source) => !hasOwnName(source)).map(({ name, path }) => [name, resolve(path)]),
    ),
    modules: libraryModules(tree, questions.documented),
    asked: Object.fromEntries(leavesByParent([...questions.documented, ...questions.possible])),
  };
  const refused = new Map<string, ImportFailure>();
  for (;;) {
    const outcome = await probe(python, { ...request, refused: [...refused.keys()] });
    if ("report" in outcome) {
      const failures = new Map([...outcome.failures, ...refused]);
      return programOf(outcome.report, tree, describeFailures(failures, withAncestors(questions.documented)));
    }
    if (outcome.culprit === undefined || refused.has(outcome.culprit)) {
      throw new ObjinvError(
        `${python.executable}: ${outcome.cause}; ${optionName("python")} takes Python 3.9 or later`,
      );
    }
    refused.set(outcome.culprit, { cause: `it ${outcome.cause}`, exists: true, isOrigin: true });
  }
}

/** One warning for each cause, at the module where it arose. A package that failed stands for the modules in it. */
function describeFailures(failures: ReadonlyMap<string, ImportFailure>, documented: ReadonlySet<string>): Warning[] {
  const reported = [...failures]
    .filter(([module, { exists }]) => !failures.has(parentOf(module)) && (exists || documented.has(module)))
    .sort(([a, first], [b, second]) => Number(second.isOrigin) - Number(first.isOrigin) || compareText(a, b));
  return [...groupBy(reported, ([, { cause }]) => cause.slice(0, 200))].map(([cause, group]) => {
    const failed = group.map(([module]) => module);
    const [place, ...others] = failed;
    const alike = others.length > 0 ? `; the same goes for ${firstAndCount(others, MOST_NAMED)}` : "";
    const message = `cannot be imported (${cause}), so only its source is read${alike}`;
    return { place, message, affects: failed.find((module) => documented.has(module)) };
  });
}

function probe(
  { executable, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS }: Interpreter,
  request: object,
): Promise<Outcome> {
  return new Promise((settle, reject) => {
    const child = spawn(executable, ["-B", assetPath("probe.py")], { env: { ...process.env, PYTHONHASHSEED: "0" } });
    const failures = new Map<string, ImportFailure>();
    let culprit: string | undefined;
    let complaint = "";

    const finish = (outcome: Outcome | Error): void => {
      clearTimeout(watchdog);
      child.kill("SIGKILL");
      // A process that the project started may hold the pipes open for ever.
      for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy();
      if (outcome instanceof Error) reject(fileError(executable, "run", outcome));
      else settle(outcome);
    };
    const died = (): string => {
      const how = child.signalCode
        ? `crashed with ${child.signalCode}`
        : `ended the process with exit code ${child.exitCode}`;
      return culprit === undefined && complaint ? `${how} (${complaint.trim().split("\n").at(-1)})` : how;
    };
    const watchdog = setTimeout(() => {
      const hasEnded = child.exitCode !== null || child.signalCode !== null;
      finish({
        culprit,
        cause: hasEnded ? died() : `hung for ${timeoutSeconds} s; ${optionName("pythonTimeout")} gives it longer`,
      });
    }, toMilliseconds(timeoutSeconds));

    child.on("error", finish).on("close", () => finish({ culprit, cause: died() }));
    child.stdin.on("error", () => undefined).end(JSON.stringify(request));
    child.stderr.on("data", (chunk: Buffer) => {
      complaint = (complaint + chunk.toString()).slice(-500);
    });
    createInterface({ input: child.stdout }).on("line", (line) => {
      // A start-up script may print before the probe has taken over its output.
      const message: Message = objectIfJson(line);
      const { busy, failed, error = "", exists = true, isOrigin = true, modules, objects } = message;
      if (busy !== undefined) {
        culprit = busy ?? undefined;
        watchdog.refresh();
      }
      if (failed) failures.set(failed, { cause: error, exists, isOrigin });
      if (modules && objects) finish({ report: { modules, objects }, failures });
    });
  });
}
