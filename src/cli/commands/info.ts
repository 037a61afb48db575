import { countTypes } from "../../inspect/summary.js";
import type { InventoryFile } from "../../inventory/model.js";
import type { Register } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { loadPalette } from "../render/colour.js";
import { count, digits, printJson, printLines } from "../render/print.js";
import { formatTable } from "../render/table.js";

interface Options extends InputOptions {
  readonly json?: boolean;
}

const FORMS: Record<InventoryFile["format"], string> = {
  inv: "Sphinx inventory, version 2",
  "inv-1": "Sphinx inventory, version 1",
  text: "plain text",
  json: "objinv's JSON",
  "sphobjinv-json": "sphobjinv's JSON",
  "quartodoc-json": "quartodoc's JSON",
  "docinventories-toml": "DocInventories' TOML",
  snapshot: "an objinv snapshot",
};

export const register: Register = (program) => {
  const command = program
    .command("info")
    .description("show an inventory's project, version and origin, and count its entries by type")
    .argument("<inventory>", INVENTORY)
    .option("--json", "print the report as JSON")
    .addHelpText("after", "\nExample:\n  objinv info https://docs.python.org/3/");
  withInputOptions(command, { baseUrl: true }).action(info);
};

async function info(location: string, options: Options): Promise<void> {
  const { inventory, origin, baseUrl, format, bytes, stale = null } = await openInventory(location, options, "inspect");
  const { project, version, entries } = inventory;
  const types = countTypes(entries);
  const aliases = types.reduce((sum, type) => sum + type.aliases, 0);
  if (options.json) {
    const source = { inventory: origin, baseUrl: baseUrl ?? null, stale, format, bytes: bytes.length };
    const byType = Object.fromEntries(types.map(({ type, entries }) => [type, entries]));
    return printJson({ project, version, ...source, entries: entries.length, aliases, types: byType });
  }

  const paint = await loadPalette();
  const facts = [
    ["Project", project || "(none)"],
    ["Version", version || "(none)"],
    ["From", origin],
    ...(baseUrl ? [["Links to", baseUrl]] : []),
    ["Form", `${FORMS[format]}, ${count(bytes.length, "byte")}`],
    ["Entries", digits(entries.length)],
    ["Aliases", digits(aliases)],
  ];
  const width = digits(types[0]?.entries ?? 0).length;
  const counts = types.map(({ type, entries, aliases }) => [
    digits(entries).padStart(width + 2),
    type,
    aliases > 0 ? `(${count(aliases, "alias", "aliases")})` : "",
  ]);
  printLines(formatTable(facts, [paint.bold]));
  if (counts.length > 0) printLines(["", ...formatTable(counts, [paint.bold, paint.cyan, paint.dim])]);
}
