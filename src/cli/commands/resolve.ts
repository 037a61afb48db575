import { ObjinvError } from "../../errors.js";
import { followHistory, type MovedUrl } from "../../inspect/follow-history.js";
import { locate, namesPlace } from "../../inspect/locate.js";
import type { MappedProject, Mapping } from "../../inspect/mapping/merged.js";
import { locateInMapping, resolveInMapping } from "../../inspect/mapping/resolve.js";
import { type Resolution, resolveReference } from "../../inspect/resolve.js";
import { linkTo } from "../../inventory/uri.js";
import { isExternal } from "../../site/url.js";
import type { Opened } from "../../tasks/open.js";
import type { Register } from "../command.js";
import { EXIT, type ExitCode } from "../command.js";
import {
  type ConfInputOptions,
  exitCodeForMiss,
  INVENTORY_OR_CONF,
  openInventoryOrConf,
  withConfOptions,
} from "../conf-input.js";
import { loadPalette, PLAIN } from "../render/colour.js";
import {
  aliasRemark,
  type Cited,
  citationJson,
  entryJson,
  formatCitations,
  linkText,
  projectJson,
  projectLabel,
} from "../render/entries.js";
import { printable, printJson, printLines, printMessage, printWarning } from "../render/print.js";
import { formatTable } from "../render/table.js";

interface Options extends ConfInputOptions {
  readonly myst?: boolean;
  readonly json?: boolean;
}

type Source = Opened | Mapping;

type Landing = Extract<Resolution, { found: true }> & {
  readonly project?: MappedProject;
  readonly others?: readonly Cited[];
};

interface Miss {
  readonly found: false;
  readonly reason: string;
  readonly message: string;
  readonly nearest: readonly Cited[];
}

const EXAMPLES = `
Examples:
  objinv resolve https://docs.python.org/3/ ':class:\`pathlib.Path\`'
  objinv resolve docs/conf.py ':class:\`pathlib.Path\`'
  objinv resolve https://docs.python.org/3/ 'https://docs.python.org/3/library/os.html#os.walk'`;

export const register: Register = (program, done) => {
  const command = program
    .command("resolve")
    .description("show where a reference lands, or which reference leads to a URL")
    .argument("<inventory>", INVENTORY_OR_CONF)
    .argument("<reference-or-url>", "a reference in reStructuredText or MyST, in single quotes, or a URL in the docs")
    .option("--myst", "spell references for MyST Markdown")
    .option("--json", "print the result as JSON")
    .addHelpText("after", EXAMPLES);
  withConfOptions(command, { baseUrl: true }).action(async (location: string, text: string, options: Options) => {
    const source = await openInventoryOrConf(location, options);
    done(await (namesPlace(text.trim()) ? fromUrl : fromReference)(source, text.trim(), options));
  });
};

async function fromReference(source: Source, text: string, options: Options): Promise<ExitCode> {
  const markup = options.myst ? "myst" : undefined;
  const result: Miss | Landing =
    "projects" in source ? resolveInMapping(source, text, markup) : resolveReference(source.inventory, text, markup);
  if (!result.found) return reportMiss(`${text} does not resolve`, result, source, options);

  const { entry, original, notes, project, others = [] } = result;
  const baseUrl = project?.baseUrl ?? baseUrlOf(source);
  if (options.json) {
    const choice = project && { ...projectJson(project), others: others.map((other) => citationJson(other)) };
    printJson({ found: true, ...entryJson(entry, original, baseUrl), ...choice, notes });
    return EXIT.done;
  }
  const paint = await loadPalette();
  const row = [linkText(entry, baseUrl), entry.name, entry.type, ...(project ? [`in ${projectLabel(project)}`] : [])];
  const paints = [paint.cyan, paint.bold, paint.yellow, ...(project ? [paint.green] : []), paint.dim];
  printLines(formatTable([[...row, aliasRemark(entry, original)]], paints));
  if (others.length > 0) printMessage(["Other projects have the name too:", ...indented(others)].join("\n"));
  printNotes(notes);
  return EXIT.done;
}

async function fromUrl(source: Source, url: string, options: Options): Promise<ExitCode> {
  const markup = options.myst ? "myst" : "rst";
  const baseUrl = baseUrlOf(source);
  const result =
    "projects" in source ? locateInMapping(source, url, markup) : locate(source.inventory, url, baseUrl, markup);
  if (!result.found) {
    const moved = "projects" in source ? undefined : await findInHistory(source, url);
    if (moved && !("projects" in source)) return reportMove(moved, source, options);
    return reportMiss("No reference leads to that URL", result, source, options);
  }

  const { citations, assumedRoot } = result;
  const notes = assumedRoot ? [`this holds if the root of the docs is ${assumedRoot}`] : [];
  if (options.json) printJson({ found: true, references: citations.map((one) => citationJson(one, baseUrl)), notes });
  else {
    printLines(formatCitations(citations, baseUrl, await loadPalette()));
    printNotes(notes);
  }
  return EXIT.done;
}

async function findInHistory(source: Opened, url: string): Promise<MovedUrl | undefined> {
  try {
    const history = await source.history();
    return history && followHistory(history, url, source.baseUrl);
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    printWarning(`could not tell whether the URL has moved: ${error.message}`);
    return undefined;
  }
}

/** The references that lead to the new URL, or else that URL alone: most headings have no label. */
async function reportMove(
  { to, isGuess }: MovedUrl,
  { inventory, baseUrl }: Opened,
  options: Options,
): Promise<ExitCode> {
  const movedTo = isExternal(to) ? to : linkTo(to, baseUrl);
  const result = isExternal(to) ? undefined : locate(inventory, to, undefined, options.myst ? "myst" : "rst");
  const citations = result?.found && !result.assumedRoot ? result.citations : [];
  const notes = [
    `that URL has moved to ${movedTo}${isGuess ? ", by a guess" : ""}`,
    ...(citations.length > 0 ? [] : ["no reference leads there"]),
  ];
  if (options.json)
    printJson({ found: true, movedTo, references: citations.map((one) => citationJson(one, baseUrl)), notes });
  else {
    printLines(citations.length > 0 ? formatCitations(citations, baseUrl, await loadPalette()) : [printable(movedTo)]);
    printNotes(notes);
  }
  return EXIT.done;
}

/** In a mapping, each project has its own. */
function baseUrlOf(source: Source): string | undefined {
  return "projects" in source ? undefined : source.baseUrl;
}

function indented(citations: readonly Cited[], baseUrl?: string): string[] {
  return formatCitations(citations, baseUrl, PLAIN).map((line) => `  ${line}`);
}

function printNotes(notes: readonly string[]): void {
  for (const note of notes) printMessage(printable(`note: ${note}`));
}

function reportMiss(verdict: string, { reason, message, nearest }: Miss, source: Source, { json }: Options): ExitCode {
  const baseUrl = baseUrlOf(source);
  if (json) printJson({ found: false, reason, message, nearest: nearest.map((one) => citationJson(one, baseUrl)) });
  else {
    const lines = nearest.length > 0 ? ["Nearest:", ...indented(nearest, baseUrl)] : [];
    printMessage([printable(`${verdict}: ${message}`), ...lines].join("\n"));
  }
  const mayBeElsewhere = ["not-listed", "wrong-type", "not-loaded", "elsewhere"].includes(reason);
  return "projects" in source && mayBeElsewhere ? exitCodeForMiss(source) : EXIT.findings;
}
