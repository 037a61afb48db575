import { join } from "node:path";
import { goOnWithout, ObjinvError } from "../../errors.js";
import { toPython } from "../../inspect/mapping/entries.js";
import { isReadBySphinx, titleOf } from "../../inventory/model.js";
import { statOf } from "../../io/files.js";
import { mayBeElsewhere } from "../../io/http/failure.js";
import { FetchError } from "../../io/http/fetch-inventory.js";
import { headersFor } from "../../io/http/headers.js";
import { loadInventory } from "../../io/load.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { isUrl, maskUrl } from "../../io/urls.js";
import type { Register } from "../command.js";
import { type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { checkOutputIsFree, namesFolder, save } from "../options/output.js";
import { entryFor } from "../render/intersphinx-mapping.js";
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
    .option("-o, --output <path>", `write to this file or folder, or to standard output for - (default: ${FILE_NAME})`)
    .option("--json", "print the report as JSON")
    .addHelpText("after", "\nExample:\n  objinv fetch https://docs.python.org/3/library/os.html -o docs/python.inv");
  withInputOptions(command, { baseUrl: true, allowStale: true }).action(fetchAndSave);
};

async function fetchAndSave(url: string, options: Options): Promise<void> {
  if (!isUrl(url))
    throw new ObjinvError(
      `${maskUrl(url)}: fetch takes a URL that starts with https:// or http://; convert takes files`,
    );
  checkOutputIsFree("the inventory", options.output, options.json);
  const loaded = await openInventory(url, options, "decide").catch(async (error: unknown) => {
    throw await withOtherVersion(error, url, options);
  });
  const destination = await destinationOf(options.output, loaded);
  save(destination, loaded.bytes, "inv");
  if (!isReadBySphinx(loaded))
    printWarning(`${loaded.origin}: Sphinx cannot read this file as it is; \`objinv convert --to inv\` rewrites it`);
  // The copy is saved by now, so this question is not worth a long wait or a place in the cache.
  const briefly = { cache: "off", timeout: Math.min(options.timeout ?? Infinity, 5) } as const;
  const history = loaded.format === "snapshot" ? undefined : await loaded.history(briefly).catch(goOnWithout);
  if (history?.urls.size)
    printWarning(
      `this copy lacks the site's history of ${count(history.urls.size, "old URL")}. That does not matter to intersphinx, ` +
        "but as an earlier release (--previous) it would lose their redirects; for that, use objinv snapshot",
    );
  report(loaded, destination === "-" ? undefined : destination, options);
}

/** Another version is named and not saved: it has other entries than the one that was asked for. */
async function withOtherVersion(error: unknown, url: string, options: Options): Promise<unknown> {
  if (!(error instanceof FetchError && mayBeElsewhere(error.failure?.type))) return error;
  const { findOtherVersion } = await import("../../io/http/other-version.js");
  const headers = headersFor(url, options.headers ?? []);
  const cache = options.cache === false ? "off" : "revalidate";
  const other = await findOtherVersion(url, { timeout: options.timeout, headers, cache });
  if (!other) return error;
  const entry = entryFor(other, undefined, false);
  const offer = `The site leads to ${entry.target}, which has ${printable(titleOf(other.inventory)) || "the inventory"}. If you want that, fetch it, or write:`;
  return new ObjinvError(`${error.message}\n${offer}\n${toPython(entry)}`, error.kind);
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
  const mapping = entryFor(loaded, file, options.baseUrl !== undefined);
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
      mapping: { name: mapping.key, baseUrl: mapping.target, locations: mapping.locations, entry },
    });
    return;
  }
  const title = printable(titleOf(inventory)) || "the inventory";
  printMessage(`Saved ${title} (${count(entries, "entry", "entries")}) from ${origin} to ${file ?? "standard output"}`);
  printMessage(`For intersphinx_mapping in conf.py${file ? " (a path is relative to Sphinx's source folder)" : ""}:`);
  if (file === undefined) printMessage(entry);
  else printLines([entry]);
}
