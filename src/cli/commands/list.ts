import { selectEntries } from "../../inspect/select.js";
import { findOriginals } from "../../inventory/originals.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { explainTypes, typeOption } from "../options/type.js";
import { loadPalette } from "../render/colour.js";
import { aliasRemark, entryJson, linkText } from "../render/entries.js";
import { printable, printJson, printLines, printMessage } from "../render/print.js";
import { formatTable } from "../render/table.js";

interface Options extends InputOptions {
  readonly type?: readonly string[];
  readonly json?: boolean;
}

export const register: Register = (program, done) => {
  const command = program
    .command("list")
    .description("list entries with their types and URLs")
    .argument("<inventory>", INVENTORY)
    .argument("[pattern]", "only names that fit: * is any run of characters, and ? is any one")
    .addOption(typeOption())
    .option("--json", "print the entries as JSON")
    .addHelpText("after", "\nExample:\n  objinv list https://docs.python.org/3/ 'pathlib.*' --type py:class");
  withInputOptions(command, { baseUrl: true }).action(
    async (location: string, pattern: string | undefined, options: Options) =>
      done(await list(location, pattern, options)),
  );
};

async function list(location: string, pattern: string | undefined, options: Options): Promise<ExitCode> {
  const { inventory, origin, baseUrl } = await openInventory(location, options, "inspect");
  const entries = selectEntries(inventory.entries, pattern, options.type);
  const originals = findOriginals(inventory.entries);
  if (options.json) {
    printJson(entries.map((entry) => ({ ...entryJson(entry, originals.get(entry), baseUrl), unseen: !!entry.unseen })));
  } else {
    const paint = await loadPalette();
    const rows = entries.map((entry) => [
      entry.name,
      entry.type,
      linkText(entry, baseUrl),
      entry.unseen ? "(Sphinx skips this line)" : aliasRemark(entry, originals.get(entry)),
    ]);
    printLines(formatTable(rows, [paint.bold, paint.yellow, paint.cyan, paint.dim]));
  }
  if (entries.length > 0 || (pattern === undefined && !options.type)) return EXIT.done;

  const isPart = selectEntries(inventory.entries, `*${pattern}*`, options.type).length > 0;
  const advice = isPart ? `a pattern covers the whole name, so try '*${pattern}*'` : "objinv search forgives more";
  const cause = explainTypes(inventory.entries, options.type) ?? `no entry fits "${pattern}"; ${advice}`;
  printMessage(printable(`${origin}: ${cause}`));
  return EXIT.findings;
}
