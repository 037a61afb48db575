// The `--header` option: its syntax, and which origin each header is for.

import { ObjinvError } from "../../errors.js";
import { optionName } from "../../option-names.js";
import { isUrl, parseUrl } from "../urls.js";
import type { Headers } from "./options.js";

export interface RequestHeader {
  /** The one origin that gets it. Without one, it goes nowhere. */
  readonly origin?: string;
  readonly name: string;
  readonly value: string;
}

/** `${NAME}` anywhere, and `$NAME` as a whole word, so that a dollar sign inside a token stays as it is. */
const VARIABLE = /\$\{(\w+)\}|(?<![^\s=])\$([A-Za-z_]\w*)(?![^\s;])/g;

export function originOf(location: string): string | undefined {
  return isUrl(location) ? parseUrl(location)?.origin : undefined;
}

/**
 * Reads each `[ORIGIN] Name: value`. A header that names no origin is for the inventories on the command line, which
 * must then share one. It is never for a URL in a settings file, which someone else may have written.
 */
export function parseHeaders(texts: readonly string[], inventories: readonly string[]): RequestHeader[] {
  const origins = [...new Set(inventories.flatMap((location) => originOf(location) ?? []))];
  return texts.map(parseHeader).map((header) => {
    if (header.origin !== undefined) return header;
    if (origins.length < 2) return { ...header, origin: origins[0] };
    const option = optionName("headers");
    throw new ObjinvError(
      `${option} could be meant for ${origins.join(" or ")}; say which, as in ${option} '${origins[0]} Name: value'`,
    );
  });
}

/** The headers for one URL. The values of a name that is given twice are joined, as HTTP joins them. */
export function headersFor(location: string, headers: readonly RequestHeader[]): Headers {
  const joined = new Map<string, string>();
  for (const { origin, name, value } of headers) {
    if (origin === undefined || origin !== originOf(location)) continue;
    const earlier = joined.get(name);
    joined.set(name, earlier === undefined ? value : `${earlier}${name === "cookie" ? ";" : ","} ${value}`);
  }
  return Object.fromEntries(joined);
}

/** `headersFor` each origin that has any. */
export function headersByOrigin(headers: readonly RequestHeader[]): Record<string, Headers> {
  return Object.fromEntries(headers.flatMap(({ origin }) => (origin ? [[origin, headersFor(origin, headers)]] : [])));
}

function parseHeader(text: string): RequestHeader {
  const [, url, name, value] = /^(?:(https?:\/\/\S+)\s+)?([^\s:]+):(?!\/\/)(.+)$/is.exec(text.trim()) ?? [];
  const origin = url === undefined ? undefined : originOf(url);
  if (name === undefined || value === undefined || (url !== undefined && origin === undefined))
    throw new ObjinvError(`${optionName("headers")} takes 'Name: value' or 'https://host Name: value', in quotes`);
  return { origin, name: name.toLowerCase(), value: value.trim().replace(VARIABLE, expand) };
}

function expand(_: string, braced: string | undefined, bare: string): string {
  const name = braced ?? bare;
  const value = Object.hasOwn(process.env, name) ? process.env[name]?.trim() : undefined;
  if (value) return value;
  throw new ObjinvError(`${optionName("headers")} uses the environment variable ${name}, which is empty or not set`);
}
