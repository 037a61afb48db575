import { InvalidArgumentError } from "commander";
import { ObjinvError } from "../../errors.js";
import { isPartial, searchMapping } from "../../inspect/mapping/merged.js";
import { searchInventory } from "../../inspect/search.js";
import { EXIT, type ExitCode, type Register } from "../command.js";
import {
  type ConfInputOptions,
  exitCodeForMiss,
  INVENTORY_OR_CONF,
  openInventoryOrConf,
  withConfOptions,
} from "../conf-input.js";
import { explainTypes, typeOption } from "../options/type.js";
import { loadPalette } from "../render/colour.js";
import { citationJson, formatCitations } from "../render/entries.js";
import { printable, printJson, printLines, printMessage } from "../render/print.js";

interface Options extends ConfInputOptions {
  readonly type?: readonly string[];
  readonly limit: number;
  readonly myst?: boolean;
  readonly json?: boolean;
}

export const register: Register = (program, done) => {
  const command = program
    .command("search")
    .description("find entries, and print for each a reference to paste")
    .argument("<inventory>", INVENTORY_OR_CONF)
    .argument("<query...>", "a name, a part of one, or words from a title; typos are forgiven")
    .addOption(typeOption())
    .option("-n, --limit <count>", "the most results to print", parseLimit, 10)
    .option("--myst", "spell references for MyST Markdown")
    .option("--json", "print the results as JSON")
    .addHelpText(
      "after",
      "\nExamples:\n  objinv search https://docs.python.org/3/ ordered dict\n  objinv search docs/conf.py ordered dict",
    );
  withConfOptions(command, { baseUrl: true }).action(async (location: string, words: string[], options: Options) =>
    done(await search(location, words.join(" "), options)),
  );
};

function parseLimit(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}

async function search(location: string, query: string, options: Options): Promise<ExitCode> {
  if (!query.trim()) throw new ObjinvError("the query is empty; give a name or some words, or use objinv list");
  const { type: types, limit, myst, json } = options;
  const wanted = { types, limit, markup: myst ? "myst" : "rst" } as const;
  const source = await openInventoryOrConf(location, options);
  const isMapping = "projects" in source;
  const results = isMapping ? searchMapping(source, query, wanted) : searchInventory(source.inventory, query, wanted);
  const baseUrl = isMapping ? undefined : source.baseUrl;
  if (json) printJson(results.map((result) => citationJson(result, baseUrl)));
  else printLines(formatCitations(results, baseUrl, await loadPalette()));
  if (results.length > 0) return EXIT.done;

  const entries = isMapping ? source.projects.flatMap(({ inventory }) => inventory.entries) : source.inventory.entries;
  const where = isMapping && isPartial(source) ? " in the projects that were loaded" : "";
  const cause = explainTypes(entries, types) ?? `nothing is like "${query}"${where}; try a shorter part of the name`;
  printMessage(printable(`${isMapping ? source.file : source.origin}: ${cause}`));
  return isMapping ? exitCodeForMiss(source) : EXIT.findings;
}
