// Logins from the user's .netrc, which Sphinx uses too, by way of the requests library.

import { homedir } from "node:os";
import { join } from "node:path";
import { ifPossible } from "../../errors.js";
import { decodeAsSaved } from "../../text.js";
import { readBytes, statOf } from "../files.js";

interface Login {
  readonly user: string;
  readonly password: string;
}

/** A macro, which runs to a blank line; a comment; or a keyword and its value, which may be quoted or hold escapes. */
const ITEM =
  /macdef\s.*?(?:\n\n|$)|#[^\n]*|(machine|login|user|account|password)\s+(?:"((?:\\.|[^"\\])*)"|((?:\\.|\S)+))|\S+/gs;

/**
 * The login under `machine HOSTNAME`. The `default` entry is never used: it would go to any URL, even one in a settings
 * file that someone else wrote.
 */
export function netrcLogin(hostname: string): Login | undefined {
  let found: Map<string, string> | undefined;
  let entry: Map<string, string> | undefined;
  for (const [item, keyword, quoted, plain] of readNetrc().matchAll(ITEM)) {
    const value = (quoted ?? plain ?? "").replace(/\\(.)/gs, "$1");
    if (keyword === "machine" || item === "default") entry = new Map();
    // As in Python, the last entry for a host wins.
    if (keyword === "machine" && value.toLowerCase() === hostname.replace(/^\[|\]$/g, "")) found = entry;
    if (keyword) entry?.set(keyword === "user" ? "login" : keyword, value);
  }
  const user = found?.get("login") || found?.get("account") || "";
  const password = found?.get("password") ?? "";
  return user || password ? { user, password } : undefined;
}

/** Like requests, this takes a file that cannot be read for none: it may well be meant for other hosts. */
function readNetrc(): string {
  const paths = process.env.NETRC === undefined ? ["~/.netrc", "~/_netrc"] : [process.env.NETRC];
  const path = paths.map((one) => (one.startsWith("~/") ? join(homedir(), one.slice(2)) : one)).find(statOf);
  const bytes = path && ifPossible(() => readBytes(path, "settingsBytes"));
  return bytes ? decodeAsSaved(bytes).replace(/\r\n?/g, "\n") : "";
}
