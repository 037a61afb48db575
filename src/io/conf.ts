// What a conf.py says about intersphinx.
import { dirname, resolve, sep } from "node:path";
import { concerning, ObjinvError } from "../errors.js";
import { type Entries, toEntries } from "../inspect/mapping/entries.js";
import { LimitError } from "../limits.js";
import { optionName } from "../option-names.js";
import { isKind, type Setting, type Settings } from "../python/conf/setting.js";
import { decodeSource } from "../python/syntax/encoding.js";
import { readBytes, statOf } from "./files.js";
import { findConf } from "./find-conf.js";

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
  /** False for `tls_verify = False`. */
  readonly verifiesTls: boolean;
  /** The file that `tls_cacerts` names for a host. */
  readonly caBundleFor: (host: string) => string | undefined;
  readonly warnings: readonly string[];
}

const NAMES = [
  "intersphinx_mapping",
  "intersphinx_disabled_reftypes",
  "intersphinx_resolve_self",
  "tls_verify",
  "tls_cacerts",
];
/** `app.config.intersphinx_mapping[…] = …`, and the like, in a function that Sphinx calls during the build. */
const CHANGED_IN_BUILD =
  /^[ \t][^#\n]*config(?:\.|\[["'])intersphinx_mapping\b(?:["']\])?(?:\[.*\])?(?: *\|?=(?!=)|\.(?:update|setdefault|pop)\()/m;

export async function readConf(location: string | undefined, options: ConfOptions): Promise<Conf> {
  const file = findConf(location);
  const { python, pythonTimeout, sourceDir = dirname(file) } = options;
  if (!statOf(sourceDir)?.isDirectory()) throw new ObjinvError(`${sourceDir}: the source folder is not a folder`);
  const { text } = decodeSource(readBytes(file, "sourceBytes"));
  if (text.startsWith("# Sphinx inventory")) throw new ObjinvError(`${file}: an inventory, not a conf.py`);
  const settings =
    python === undefined
      ? await readText(text, file)
      : await (await import("./run-conf.js")).runConf(file, NAMES, python, pythonTimeout);
  const { intersphinx_resolve_self: ownKey, tls_cacerts: bundles } = settings;
  const isChangedInBuild = python !== undefined && CHANGED_IN_BUILD.test(text);
  return {
    ...concerning(file, () => toEntries(settings.intersphinx_mapping)),
    file,
    sourceDir,
    disabledTypes: disabledTypesIn(settings.intersphinx_disabled_reftypes),
    ownKey: typeof ownKey === "string" && ownKey !== "" ? ownKey : undefined,
    verifiesTls: settings.tls_verify !== false,
    caBundleFor: (host) => {
      const bundle = isKind(bundles, "dict") ? bundles.pairs.find(([key]) => key === host)?.[1] : bundles;
      // Sphinx opens it from wherever it was started, which for its Makefile is conf.py's folder.
      return typeof bundle !== "string" || bundle === ""
        ? undefined
        : statOf(bundle)
          ? bundle
          : resolve(dirname(file), bundle);
    },
    warnings: isChangedInBuild
      ? [`${file}: a function changes intersphinx_mapping during the build, and that is not seen here`]
      : [],
  };
}

async function readText(text: string, file: string): Promise<Settings> {
  const { loadParser } = await import("./python-parser.js");
  const { readSettings } = await import("../python/conf/read-settings.js");
  const parser = await loadParser();
  try {
    return readSettings(text, resolve(file).replaceAll(sep, "/"), NAMES, parser);
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    const advice = error instanceof LimitError ? "" : `; if Sphinx can run this file, pass ${optionName("python")}`;
    throw new ObjinvError(`${file}: ${error.message}${advice}`);
  }
}

function disabledTypesIn(setting: Setting | undefined): readonly string[] | undefined {
  if (setting === undefined) return ["std:doc"];
  if (typeof setting === "string") return [...setting];
  const types = isKind(setting, "sequence") ? setting.items : undefined;
  return types?.every((type) => typeof type === "string") ? types : undefined;
}
