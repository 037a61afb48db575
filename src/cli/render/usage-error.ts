import { maskUrl } from "../../io/urls.js";

/** Commander's message for bad usage. It quotes the argument at fault, which may be a header or a URL with a secret. */
export function usageError(message: string, args: readonly string[]): string {
  const quotable = args.flatMap((arg) => [arg, arg.slice(arg.indexOf("=") + 1)]);
  const masked = quotable.reduce((text, arg) => text.split(`'${arg}'`).join(`'${mask(arg)}'`), message);
  const advice = /^error: (?:missing|too many|required)/.test(message)
    ? `\nobjinv ${args[0]} --help has an example.`
    : "";
  return masked.replace(/^error: /, "").trim() + advice;
}

function mask(arg: string): string {
  const [, option, value] = /^(--[\w-]*|-\w)(.*)/s.exec(arg) ?? [];
  if (option !== undefined) return value ? `${option}${value.startsWith("=") ? "=" : ""}...` : option;
  const [header] = /^(?:\S+ )?[\w-]+:(?=[^/])/.exec(arg) ?? [];
  return header !== undefined && !/^\S*@/.test(arg) ? `${maskUrl(header)} ...` : maskUrl(arg);
}
