import { join } from "node:path";
import { ObjinvError } from "../../errors.js";
import { statOf } from "../../io/files.js";
import { loadInventory } from "../../io/load.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { isUrl, maskUrl } from "../../io/urls.js";
import type { Register } from "../command.js";
import { type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { namesFolder, save } from "../options/output.js";
import { mappingFor, toPython } from "../render/intersphinx-mapping.js";
import { count, printable, printJson, printLines, printMessage, printWarning } from "../render/print.js";

interface Options extends InputOptions {
  readonly output?: string;
  readonly json?: boolean;
}

const FILE_NAME = "objects.inv";

export const register: Register = (program) => {
  const command = program
    .command("fetch")
    .description("save a project's inventory, and print its entry for intersphinx_mapping")
    .argument("<url>", "the inventory, the root of the docs, or any page in them")
    .option("-o, --output <file>", `write here, or to standard output for - (default: ${FILE_NAME})`)
    .option("--json", "print the report as JSON")
    .addHelpText("after", "\nExample:\n  objinv fetch https://docs.python.org/3/library/os.html -o docs/python.inv");
  withInputOptions(command).action(fetchAndSave);
};

async function fetchAndSave(url: string, options: Options): Promise<void> {
  if (!isUrl(url))
    throw new ObjinvError(
      `${maskUrl(url)}: fetch takes a URL that starts with https:// or http://; convert takes files`,
    );
  if (options.output === "-" && options.json)
    throw new ObjinvError("the inventory and --json cannot both go to standard output; pass -o FILE");
  const loaded = await openInventory(url, options, "decide");
  const destination = await destinationOf(options.output, loaded);
  save(destination, loaded.bytes, "inv");
  if (!loaded.format.startsWith("inv") || loaded.flaws.length > 0)
    printWarning(`${loaded.origin}: Sphinx cannot read this file as it is; \`objinv convert --to inv\` rewrites it`);
  report(loaded, destination === "-" ? undefined : destination, options);
}

async function destinationOf(output: string | undefined, { inventory }: LoadedInventory): Promise<string> {
  if (output !== undefined && !namesFolder(output)) return output;
  // Every project's inventory has this name, so one that the user did not spell out may only be brought up to date.
  const path = join(output ?? ".", FILE_NAME);
  if (!statOf(path)) return path;
  const existing = await loadInventory(path).catch(() => undefined);
  if (existing?.inventory.project === inventory.project) return path;
  throw new ObjinvError(
    `${path}: exists, and is not this project's inventory; pass -o FILE, or -o ${path} to replace it`,
  );
}

function report(loaded: LoadedInventory, file: string | undefined, options: Options): void {
  const { inventory, origin, baseUrl, bytes, stale = null } = loaded;
  const { project, version } = inventory;
  const entries = inventory.entries.length;
  const mapping = mappingFor(loaded, file, options.baseUrl !== undefined);
  const entry = toPython(mapping);
  if (options.json) {
    printJson({
      project,
      version,
      entries,
      origin,
      baseUrl,
      stale,
      file,
      bytes: bytes.length,
      mapping: { ...mapping, entry },
    });
    return;
  }
  const title = printable(`${project} ${version}`.trim()) || "the inventory";
  printMessage(`Saved ${title} (${count(entries, "entry", "entries")}) from ${origin} to ${file ?? "standard output"}`);
  printMessage(`For intersphinx_mapping in conf.py${file ? " (a path is relative to Sphinx's source folder)" : ""}:`);
  if (file === undefined) printMessage(entry);
  else printLines([entry]);
}
