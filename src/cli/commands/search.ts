import { InvalidArgumentError } from "commander";
import { ObjinvError } from "../../errors.js";
import { searchInventory } from "../../inspect/search.js";
import type { Register } from "../command.js";
import { EXIT, type ExitCode } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { explainTypes, typeOption } from "../options/type.js";
import { loadPalette } from "../render/colour.js";
import { citationJson, formatCitations } from "../render/entries.js";
import { printable, printJson, printLines, printMessage } from "../render/print.js";

interface Options extends InputOptions {
  readonly type?: readonly string[];
  readonly limit: number;
  readonly myst?: boolean;
  readonly json?: boolean;
}

export const register: Register = (program, done) => {
  const command = program
    .command("search")
    .description("find entries, and print for each a reference to paste")
    .argument("<inventory>", INVENTORY)
    .argument("<query...>", "a name, a part of one, or words from a title; typos are forgiven")
    .addOption(typeOption())
    .option("-n, --limit <count>", "the most results to print", parseLimit, 10)
    .option("--myst", "spell references for MyST Markdown")
    .option("--json", "print the results as JSON")
    .addHelpText("after", "\nExample:\n  objinv search https://docs.python.org/3/ ordered dict");
  withInputOptions(command).action(async (location: string, words: string[], options: Options) =>
    done(await search(location, words.join(" "), options)),
  );
};

function parseLimit(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}

async function search(location: string, query: string, options: Options): Promise<ExitCode> {
  if (!query.trim()) throw new ObjinvError("the query is empty; give a name or some words, or use objinv list");
  const { inventory, origin, baseUrl } = await openInventory(location, options, "inspect");
  const { type: types, limit, myst, json } = options;
  const results = searchInventory(inventory, query, { types, limit, markup: myst ? "myst" : "rst" });
  if (json) printJson(results.map((result) => citationJson(result, baseUrl)));
  else printLines(formatCitations(results, baseUrl, await loadPalette()));
  if (results.length > 0) return EXIT.done;

  const cause = explainTypes(inventory.entries, types) ?? `nothing is like "${query}"; try a shorter part of the name`;
  printMessage(printable(`${origin}: ${cause}`));
  return EXIT.findings;
}
