// What a conf.py says about intersphinx.
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { concerning, ObjinvError } from "../errors.js";
import { DISABLED_BY_DEFAULT } from "../inspect/follow.js";
import { type Entries, toEntries } from "../inspect/mapping/entries.js";
import { enforce } from "../limits.js";
import { optionName } from "../option-names.js";
import { type ConfValue, type ConfValues, isKind } from "../python/conf/setting.js";
import { decodeSource } from "../python/syntax/encoding.js";
import { readBytes, statOf } from "./files.js";
import { findConf } from "./find-conf.js";
import type { CaBundles } from "./http/options.js";
import { foldersAround } from "./repository.js";
import { findSettings } from "./sphinx-project.js";

export interface ConfOptions {
  /** Run conf.py in this interpreter. Without it, only the text is read. */
  readonly python?: string;
  /** Seconds that conf.py may run for. The default is 120. */
  readonly pythonTimeout?: number;
  /** Sphinx's source folder, which the paths of saved inventories are relative to. The default is conf.py's folder. */
  readonly sourceDir?: string;
}

export interface Conf extends Entries {
  readonly file: string;
  readonly sourceDir: string;
  /** `intersphinx_disabled_reftypes`. Undefined when the text does not settle it. */
  readonly disabledTypes?: readonly string[];
  /** `intersphinx_resolve_self`. */
  readonly ownKey?: string;
  /** The folder of the saved copies, if the project keeps any. */
  readonly inventories?: string;
  /** `user_agent`. */
  readonly userAgent?: string;
  /** False for `tls_verify = False`. */
  readonly verifiesTls: boolean;
  readonly caBundles: CaBundles;
  readonly warnings: readonly string[];
}

const NAMES = [
  "intersphinx_mapping",
  "intersphinx_disabled_reftypes",
  "intersphinx_resolve_self",
  "tls_verify",
  "tls_cacerts",
  "user_agent",
  "objinv_inventories",
  "objinv_rules",
];
/** `app.config.intersphinx_mapping[…] = …`, and the like, in a function that Sphinx calls during the build. */
const CHANGED_IN_BUILD =
  /^[ \t][^#\n]*config(?:\.|\[["'])intersphinx_mapping\b(?:["']\])?(?:\[.*\])?(?: *\|?=(?!=)|\.(?:update|setdefault|pop)\()/m;

export async function readConf(location: string | undefined, options: ConfOptions): Promise<Conf> {
  const file = findConf(location);
  const { python, pythonTimeout, sourceDir = dirname(file) } = options;
  if (!statOf(sourceDir)?.isDirectory()) throw new ObjinvError(`${sourceDir}: the source folder is not a folder`);
  const bytes = readBytes(file, "sourceBytes");
  const { text } = decodeSource(bytes);
  if (text.startsWith("# Sphinx inventory")) throw new ObjinvError(`${file}: an inventory, not a conf.py`);
  const settings =
    python === undefined
      ? await readText(text, bytes.length, file)
      : await (await import("./run-conf.js")).runConf(file, NAMES, python, pythonTimeout);
  const { intersphinx_resolve_self: ownKey, user_agent: userAgent } = settings;
  const warnings =
    python !== undefined && CHANGED_IN_BUILD.test(text)
      ? [`${file}: a function changes intersphinx_mapping during the build, and that is not seen here`]
      : [];
  return {
    ...concerning(file, () => toEntries(settings.intersphinx_mapping)),
    file,
    sourceDir,
    disabledTypes: disabledTypesIn(settings.intersphinx_disabled_reftypes),
    ownKey: typeof ownKey === "string" && ownKey !== "" ? ownKey : undefined,
    inventories: inventoriesIn(settings, file, warnings),
    userAgent: typeof userAgent === "string" ? userAgent : undefined,
    verifiesTls: settings.tls_verify !== false,
    caBundles: caBundlesIn(settings.tls_cacerts, dirname(file)),
    warnings,
  };
}

async function readText(text: string, size: number, file: string): Promise<ConfValues> {
  const { loadParser } = await import("./python-parser.js");
  const { readSettings } = await import("../python/conf/read-settings.js");
  const parser = await loadParser();
  try {
    enforce("confBytes", size);
    return readSettings(text, resolve(file).replaceAll(sep, "/"), NAMES, parser);
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    throw new ObjinvError(`${file}: ${error.message}; if Sphinx can run this file, pass ${optionName("python")}`);
  }
}

/** The `inventories` setting, found as the extension finds it. The mapping can be checked even if that fails. */
function inventoriesIn(values: ConfValues, file: string, warnings: string[]): string | undefined {
  const plain = (value: ConfValue | undefined): unknown =>
    isKind(value, "unknown") ? undefined : isKind(value, "other") ? (value.path ?? value) : (value ?? undefined);
  const given = { inventories: plain(values.objinv_inventories), rules: plain(values.objinv_rules) };
  try {
    const { inventories } = findSettings(foldersAround(dirname(file)), given);
    if (!inventories) return undefined;
    return isAbsolute(file) ? inventories : relative(".", inventories) || ".";
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    warnings.push(`could not tell whether the project keeps saved copies: ${error.message}`);
    return undefined;
  }
}

/** Sphinx opens a bundle from wherever it was started, which for its Makefile is conf.py's folder. */
function caBundlesIn(value: ConfValue | undefined, folder: string): CaBundles {
  const pathOf = (path: string): string => (path === "" || statOf(path) ? path : resolve(folder, path));
  if (typeof value === "string") return pathOf(value);
  const pairs = isKind(value, "dict") ? value.pairs : [];
  return Object.fromEntries(pairs.flatMap(([host, path]) => (typeof path === "string" ? [[host, pathOf(path)]] : [])));
}

function disabledTypesIn(setting: ConfValue | undefined): readonly string[] | undefined {
  if (setting === undefined) return DISABLED_BY_DEFAULT;
  if (typeof setting === "string") return [...setting];
  const types = isKind(setting, "sequence") ? setting.items : undefined;
  return types?.every((type) => typeof type === "string") ? types : undefined;
}
