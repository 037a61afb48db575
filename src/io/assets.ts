import { createRequire } from "node:module";

/** The path of a file that the build puts in dist/assets, the same from the library and from the bundled command. */
export function assetPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#assets/${name}`);
}
