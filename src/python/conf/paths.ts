// The parts of os.path and pathlib that find a saved inventory from `__file__`. Paths here have forward slashes.

const ROOT = /^(?:[a-z]:)?\//i;

/** `os.path.join`. */
export function joinPaths(parts: readonly string[]): string {
  return parts.reduce(
    (path, part) => (ROOT.test(part) || path === "" ? part : `${path.replace(/\/$/, "")}/${part}`),
    "",
  );
}

/** `pathlib.Path`, which drops each `.` and each needless slash, and keeps `..`. */
export function purePath(parts: readonly string[]): string {
  const path = joinPaths(parts);
  const names = path.split("/").filter((name) => name !== "" && name !== ".");
  return (path.startsWith("/") ? "/" : "") + names.join("/") || ".";
}

/** `os.path.dirname`. */
export function parentPath(path: string): string {
  return path.replace(/[^/]*$/, "").replace(/(?<=[^/])\/+$/, "");
}

/** `os.path.abspath`, with `folder` as the working folder. */
export function absolutePath(path: string, folder: string): string {
  const [root = "", ...parts] = joinPaths([folder, path]).split("/");
  const kept: string[] = [];
  for (const part of parts) {
    if (part === "..") kept.pop();
    else if (part !== "" && part !== ".") kept.push(part);
  }
  return `${root}/${kept.join("/")}`;
}
