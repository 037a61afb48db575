// Runs probe.py in the user's Python. A module that crashes or hangs it is named, and the probe starts again without it.
import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { groupBy } from "../collections.js";
import { ObjinvError, type Warning } from "../errors.js";
import { isWithin, leafOf, parentOf } from "../names.js";
import { type ProbeReport, programOf } from "../python/probe-report.js";
import type { Program, Questions } from "../python/program.js";
import { libraryModules, type SourceTree } from "../python/source-tree.js";
import { assetPath } from "./assets.js";
import { fileError, statOf } from "./files.js";
import type { PackageLocation } from "./packages.js";

export interface Interpreter {
  readonly executable: string;
  /** How long one module may run without importing anything new before it counts as hung. */
  readonly timeoutSeconds?: number;
}

const DEFAULT_TIMEOUT_SECONDS = 10;

type Message = Partial<ProbeReport> & {
  readonly busy?: string | null;
  readonly failed?: string;
  readonly error?: string;
};

type Outcome =
  | { readonly report: ProbeReport; readonly failures: ReadonlyMap<string, string> }
  | { readonly culprit: string | undefined; readonly cause: string };

export async function askInterpreter(
  python: Interpreter,
  tree: SourceTree,
  sources: readonly PackageLocation[],
  questions: Questions,
): Promise<Program> {
  if (!/^python[\d.]*$/.test(python.executable) && statOf(python.executable)?.isDirectory()) {
    throw new ObjinvError(
      `${python.executable}: it is a folder; --python takes the interpreter, such as .venv/bin/python`,
    );
  }
  const byModule = groupBy([...questions.documented, ...questions.possible], parentOf);
  const request = {
    packages: tree.packages,
    paths: [...new Set(sources.map(({ name, path }) => resolve(path, ...name.split(".").map(() => ".."))))],
    modules: libraryModules(tree, questions.documented),
    asked: Object.fromEntries([...byModule].map(([module, names]) => [module, names.map(leafOf)])),
  };
  const refused = new Map<string, string>();
  for (;;) {
    const outcome = await probe(python, { ...request, refused: [...refused.keys()] });
    if ("report" in outcome)
      return programOf(outcome.report, tree.packages, describeFailures(new Map([...outcome.failures, ...refused])));
    if (outcome.culprit === undefined || refused.has(outcome.culprit)) {
      throw new ObjinvError(`${python.executable}: ${outcome.cause}; --python takes Python 3.9 or later`);
    }
    refused.set(outcome.culprit, `it ${outcome.cause}`);
  }
}

/** One warning for a package that failed, and not one for each module in it. */
function describeFailures(failures: ReadonlyMap<string, string>): Warning[] {
  const warnings: Warning[] = [];
  let reported: string | undefined;
  for (const module of [...failures.keys()].sort()) {
    if (reported !== undefined && isWithin(module, reported)) continue;
    reported = module;
    const cause = failures.get(module)?.split("\n")[0]?.slice(0, 200);
    warnings.push({ place: module, message: `cannot be imported (${cause}), so only its source is read` });
  }
  return warnings;
}

function probe(
  { executable, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS }: Interpreter,
  request: object,
): Promise<Outcome> {
  return new Promise((settle, reject) => {
    const child = spawn(executable, ["-B", assetPath("probe.py")], { env: { ...process.env, PYTHONHASHSEED: "0" } });
    const failures = new Map<string, string>();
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
      finish({ culprit, cause: hasEnded ? died() : `hung for ${timeoutSeconds} s; --python-timeout gives it longer` });
    }, timeoutSeconds * 1000);

    child.on("error", finish).on("close", () => finish({ culprit, cause: died() }));
    child.stdin.on("error", () => undefined).end(JSON.stringify(request));
    child.stderr.on("data", (chunk: Buffer) => {
      complaint = (complaint + chunk.toString()).slice(-500);
    });
    createInterface({ input: child.stdout }).on("line", (line) => {
      const { busy, failed, error = "", modules, objects } = parseMessage(line);
      if (busy !== undefined) {
        culprit = busy ?? undefined;
        watchdog.refresh();
      }
      if (failed) failures.set(failed, error);
      if (modules && objects) finish({ report: { modules, objects }, failures });
    });
  });
}

/** A start-up script may print before the probe has taken over its output. */
function parseMessage(line: string): Message {
  try {
    return line.startsWith("{") ? (JSON.parse(line) as Message) : {};
  } catch {
    return {};
  }
}
