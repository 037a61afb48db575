import { ObjinvError } from "../../errors.js";
import { checkConf, type MappingReport, type MappingRow, type MappingStatus } from "../../tasks/mapping/check.js";
import { labelOf } from "../../tasks/mapping/locations.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import { type ConfInputOptions, describeUnknownLine, openConf, withConfOptions } from "../conf-input.js";
import { loadPalette } from "../render/colour.js";
import { describeRemoved, formatRow, formatSummary, keyWidth, mappingJson } from "../render/mapping.js";
import { printable, printJson, printLines, printMessage, printWarning } from "../render/print.js";
import { WaitingLine } from "../render/waiting-line.js";

interface Options extends ConfInputOptions {
  readonly save?: boolean;
  readonly strict?: boolean;
  readonly json?: boolean;
}

/** For this long, a row waits for the others, so that a quick run has the order of conf.py. */
const PATIENCE_MS = 1000;

const HELP = `
Exit codes: 1 an entry is broken or a file was not saved; else 3 a host is down;
else 2 the text of conf.py does not tell the whole mapping; else 0.

Example:
  objinv mapping docs --save`;

export const register: Register = (program, done) => {
  const command = program
    .command("mapping")
    .description("check every entry of intersphinx_mapping, and print the repairs")
    .argument("[conf]", "a conf.py or its folder (default: the one here, or in docs or doc)")
    .option(
      "--save",
      "save a copy of each inventory in the folder that objinv_inventories names, and refresh the files that entries name",
    )
    .option("--strict", "also fail when an entry has moved, or is in a form that only Sphinx 7 takes")
    .option("--json", "print the report as JSON")
    .addHelpText("after", HELP);
  withConfOptions(command, { allowStale: true }).action(async (location: string | undefined, options: Options) =>
    done(await check(location, options)),
  );
  const allowStale = command.options.find(({ long }) => long === "--allow-stale");
  if (allowStale)
    allowStale.description = "use the cached copy if the host is down, also to save a file that is missing";
};

async function check(location: string | undefined, given: Options): Promise<ExitCode> {
  const { save, json, strict } = given;
  if (save && given.offline) throw new ObjinvError("--save downloads each inventory, so it cannot go with --offline");
  const { conf, options } = await openConf(location, given);
  const keys = conf.entries.map(labelOf);
  const [width, paint] = [keyWidth(keys), await loadPalette()];
  const waiting = new WaitingLine(keys);
  const queue = rowQueue((row) => {
    waiting.wipe();
    if (!json) printLines(formatRow(row, width, paint));
  });
  const onRow = (row: MappingRow, index: number): void => {
    waiting.finish(index);
    queue.add(row, index);
  };
  const report = await checkConf(conf, { ...options, save, onRow }).finally(() => {
    queue.flush();
    waiting.close();
  });

  if (json) printJson(mappingJson(report));
  else {
    printLines(report.removed.map(describeRemoved).map(printable));
    printMessage(formatSummary(report));
  }
  report.warnings.forEach(printWarning);
  if (report.unknownLine !== undefined) printWarning(describeUnknownLine(report.file, report.unknownLine));
  else if (report.rows.some(({ status, url }) => status === "unknown" && url === undefined))
    printWarning("the unknown entries were not checked; pass --python, which runs conf.py");
  if (save && conf.inventories === undefined && report.rows.every(({ saved }) => saved.length === 0))
    printWarning(
      'nothing was saved: name a folder for the copies in conf.py, as in objinv_inventories = "inventories"; if conf.py works it out as it runs, pass --python',
    );
  return exitCodeOf(report, strict);
}

/** Holds rows back at first, and then passes each on as it comes, so that one slow host does not hold up the others. */
function rowQueue(print: (row: MappingRow) => void): { add(row: MappingRow, index: number): void; flush(): void } {
  const held: MappingRow[] = [];
  let isPatient = true;
  const flush = (): void => {
    clearTimeout(timer);
    isPatient = false;
    for (const row of held.splice(0).filter(Boolean)) print(row);
  };
  const timer = setTimeout(flush, PATIENCE_MS);
  const add = (row: MappingRow, index: number): void => {
    held[index] = row;
    if (!isPatient) flush();
  };
  return { add, flush };
}

function exitCodeOf({ rows, unknownLine }: MappingReport, strict = false): ExitCode {
  const has = (...statuses: MappingStatus[]): boolean => rows.some(({ status }) => statuses.includes(status));
  const outcomes = rows.flatMap(({ saved }) => saved.map(({ outcome }) => outcome));
  if (has("broken") || outcomes.includes("failed") || (strict && has("moved", "outdated"))) return EXIT.findings;
  if (has("down") || outcomes.includes("down")) return EXIT.unreachable;
  return has("unknown") || unknownLine !== undefined ? EXIT.input : EXIT.done;
}
