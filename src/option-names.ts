// A message names an option as its reader spells it: as a flag, as a key of the library's options, or in conf.py.

const SPELLINGS = {
  source: { command: "--source", library: "`source`", extension: "objinv_source" },
  baseline: { command: "--baseline", library: "`baseline`", extension: "objinv_baseline" },
  python: { command: "--python", library: "`python`", extension: "objinv_python" },
  pythonTimeout: { command: "--python-timeout", library: "`pythonTimeout`", extension: "objinv_python_timeout" },
  timeout: { command: "--timeout", library: "`timeout`", extension: "objinv_timeout" },
  headers: { command: "--header", library: "`headers`", extension: "objinv_headers" },
  force: { command: "--force", library: "`force`", extension: "--force" },
  offline: { command: "--offline", library: '`cache: "offline"`', extension: "objinv_offline" },
  allowStale: { command: "--allow-stale", library: '`cache: "fallback"`', extension: "objinv_allow_stale = True" },
} as const satisfies Record<string, Record<Reader, string>>;

type Reader = "command" | "library" | "extension";

let reader: Reader = "library";

/** A process has one reader, so its entry point says which, once. */
export function nameOptionsFor(who: Reader): void {
  reader = who;
}

export function optionName(option: keyof typeof SPELLINGS): string {
  return SPELLINGS[option][reader];
}
