import type { Citation } from "../../inspect/cite.js";
import { locate, namesPlace } from "../../inspect/locate.js";
import { resolveReference } from "../../inspect/resolve.js";
import type { LoadedInventory } from "../../io/loaded.js";
import type { Register } from "../command.js";
import { EXIT, type ExitCode } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { loadPalette, PLAIN } from "../render/colour.js";
import { aliasRemark, citationJson, entryJson, formatCitations, linkText } from "../render/entries.js";
import { printable, printJson, printLines, printMessage } from "../render/print.js";
import { formatTable } from "../render/table.js";

interface Options extends InputOptions {
  readonly myst?: boolean;
  readonly json?: boolean;
}

interface Miss {
  readonly reason: string;
  readonly message: string;
  readonly nearest: readonly Citation[];
}

const EXAMPLES = `
Examples:
  objinv resolve https://docs.python.org/3/ ':class:\`pathlib.Path\`'
  objinv resolve https://docs.python.org/3/ 'https://docs.python.org/3/library/os.html#os.walk'`;

export const register: Register = (program, done) => {
  const command = program
    .command("resolve")
    .description("show where a reference lands, or which reference leads to a URL")
    .argument("<inventory>", INVENTORY)
    .argument("<reference-or-url>", "a reference in reStructuredText or MyST, in single quotes, or a URL in the docs")
    .option("--myst", "spell references for MyST Markdown")
    .option("--json", "print the result as JSON")
    .addHelpText("after", EXAMPLES);
  withInputOptions(command).action(async (location: string, text: string, options: Options) => {
    const loaded = await openInventory(location, options, "inspect");
    done(await (namesPlace(text.trim()) ? fromUrl : fromReference)(loaded, text.trim(), options));
  });
};

async function fromReference(loaded: LoadedInventory, text: string, options: Options): Promise<ExitCode> {
  const result = resolveReference(loaded.inventory, text, options.myst ? "myst" : undefined);
  if (!result.found) return reportMiss(`${text} does not resolve`, result, loaded, options);

  const { entry, original, notes } = result;
  if (options.json) printJson({ found: true, ...entryJson(entry, original, loaded.baseUrl), notes });
  else {
    const paint = await loadPalette();
    const row = [linkText(entry, loaded.baseUrl), entry.name, entry.type, aliasRemark(entry, original)];
    printLines(formatTable([row], [paint.cyan, paint.bold, paint.yellow, paint.dim]));
    printNotes(notes);
  }
  return EXIT.done;
}

async function fromUrl(loaded: LoadedInventory, url: string, options: Options): Promise<ExitCode> {
  const { inventory, baseUrl } = loaded;
  const result = locate(inventory, url, baseUrl, options.myst ? "myst" : "rst");
  if (!result.found) return reportMiss("No reference leads to that URL", result, loaded, options);

  const { citations, assumedRoot } = result;
  const notes = assumedRoot ? [`this holds if the root of the docs is ${assumedRoot}`] : [];
  if (options.json) printJson({ found: true, references: citations.map((one) => citationJson(one, baseUrl)), notes });
  else {
    printLines(formatCitations(citations, baseUrl, await loadPalette()));
    printNotes(notes);
  }
  return EXIT.done;
}

function printNotes(notes: readonly string[]): void {
  for (const note of notes) printMessage(printable(`note: ${note}`));
}

function reportMiss(verdict: string, miss: Miss, { baseUrl }: LoadedInventory, { json }: Options): ExitCode {
  const { reason, message, nearest } = miss;
  if (json) printJson({ found: false, reason, message, nearest: nearest.map((one) => citationJson(one, baseUrl)) });
  else {
    const lines = formatCitations(nearest, baseUrl, PLAIN).map((line) => `  ${line}`);
    printMessage([printable(`${verdict}: ${message}`), ...(lines.length > 0 ? ["Nearest:"] : []), ...lines].join("\n"));
  }
  return EXIT.findings;
}
