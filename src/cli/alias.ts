import { join } from "node:path";
import { ObjinvError } from "../errors.js";
import { encodeInventory } from "../inventory/encode.js";
import { standardType } from "../inventory/roles.js";
import { addAliasesFrom, pythonNames } from "../io/add-aliases.js";
import { statOf } from "../io/files.js";
import type { LoadedInventory } from "../io/load.js";
import { findPackages, mountsAt } from "../io/packages.js";
import { loadSettings } from "../io/settings.js";
import { reportAliases } from "./alias-report.js";
import { type InputOptions, openInventory, withInputOptions } from "./input.js";
import type { Register } from "./main.js";
import { save } from "./save.js";

interface Options extends InputOptions {
  readonly source?: readonly string[];
  readonly rules?: string;
  readonly inherited?: boolean;
  readonly imports?: boolean;
  readonly dryRun?: boolean;
  readonly output?: string;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export const register: Register = (program) => {
  const command = program
    .command("alias")
    .description("add entries for old paths, re-exports and class aliases, so that links to them resolve")
    .argument("<inventory>", "a file, a build folder, a URL, or - for standard input")
    .option("--source <path>", "a package, a module, or a folder of packages; repeatable (default: . or src)", collect)
    .option("--rules <file>", "the settings (default: objinv.toml, or [tool.objinv] in pyproject.toml)")
    .option("--inherited", "also link inherited members; this can make the inventory many times larger")
    .option("--no-inherited", "do not, whatever the settings say")
    .option("--imports", "also link every plain import of a documented object")
    .option("--no-imports", "do not, whatever the settings say")
    .option("--dry-run", "list each alias with its target and its reason, and write nothing")
    .option("-o, --output <file>", "write here, or to standard output for - (default: in place)")
    .option("--json", "print the report as JSON")
    .option("--verbose", "print every warning, not only the first few")
    .addHelpText("after", "\nExample:\n  objinv alias docs/_build/html --source src/pack");
  withInputOptions(command).action(alias);
};

async function alias(location: string, options: Options): Promise<void> {
  const settings = loadSettings(options.rules);
  const loaded = await openInventory(location, options, "decide");
  const destination = options.dryRun ? undefined : destinationOf(location, loaded, options);

  const names = pythonNames([loaded.inventory]);
  const mounts =
    (options.source ?? settings.source)?.flatMap((path) => mountsAt(path, names)) ?? findPackages(".", names);
  const result = await addAliasesFrom(loaded.inventory, mounts, {
    aliases: settings.aliases,
    removed: settings.removed,
    inherited: options.inherited ?? settings.inherited,
    imports: options.imports ?? settings.imports,
  });
  const hasEvidence = mounts.length > 0 || settings.file !== undefined || hasMisspeltTypes(loaded);
  if (!hasEvidence) {
    throw new ObjinvError(
      `${loaded.origin}: nothing to make aliases from: its packages are not in . or src, and there are no settings\n` +
        "Pass --source PATH (the package's folder), --previous INVENTORY (an earlier release's) or --rules FILE.",
    );
  }

  const isUnchanged = destination === loaded.path && result.aliases.length === 0;
  if (destination !== undefined && !isUnchanged) save(destination, encodeInventory(result.inventory), "inv");
  reportAliases({ loaded, settingsFile: settings.file, mounts, result, destination, isUnchanged }, options);
}

function destinationOf(location: string, loaded: LoadedInventory, { output, json }: Options): string {
  const destination = output ?? loaded.path ?? (location === "-" ? "-" : undefined);
  if (destination === undefined)
    throw new ObjinvError(`${loaded.origin}: a URL cannot be rewritten in place; pass -o FILE, or --dry-run`);
  if (destination === "-" && json)
    throw new ObjinvError("the inventory and --json cannot both go to standard output; pass -o FILE");
  return statOf(destination)?.isDirectory() ? join(destination, "objects.inv") : destination;
}

function hasMisspeltTypes({ inventory }: LoadedInventory): boolean {
  return inventory.entries.some(({ type }) => standardType(type) !== type);
}
