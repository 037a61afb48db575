import { namesPlace } from "../../inspect/locate.js";
import type { Mapping } from "../../inspect/mapping/merged.js";
import { type MappingResolution, type Miss, resolveInMapping, resolveReference } from "../../inspect/resolve.js";
import type { Opened } from "../../tasks/open.js";
import { resolveUrl } from "../../tasks/resolve.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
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
  const result =
    "projects" in source ? resolveInMapping(source, text, markup) : resolveReference(source.inventory, text, markup);
  if (!result.found) return reportMiss(`${text} does not resolve`, result, source, options);

  const { entry, original, notes } = result;
  const { project, others = [] } = result as Partial<Extract<MappingResolution, { found: true }>>;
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
  const result = await resolveUrl(source, url, options.myst ? "myst" : "rst", printWarning);
  if (!result.found) return reportMiss("No reference leads to that URL", result, source, options);
  const { movedTo, citations, notes } = result;
  const baseUrl = baseUrlOf(source);
  if (options.json)
    printJson({ found: true, movedTo, references: citations.map((one) => citationJson(one, baseUrl)), notes });
  else {
    const lines = formatCitations(citations, baseUrl, await loadPalette());
    printLines(movedTo !== undefined && lines.length === 0 ? [printable(movedTo)] : lines);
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
