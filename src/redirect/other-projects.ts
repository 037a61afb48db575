// What a Sphinx build knows of the sites in `intersphinx_mapping`, to which a part of the project may have moved.
import { isPython } from "../inventory/entry-types.js";
import type { Named } from "../inventory/model.js";
import { splitUri } from "../inventory/uri.js";
import { isExternal } from "../site/url.js";
import type { Successor } from "./kinds.js";
import type { OldUrl } from "./old-urls.js";

/** Its `uri` is a whole URL. */
type Listed = Named & { readonly uri: string };

interface External {
  readonly entries: () => readonly Listed[];
  /** The rules of `[aliases]` that lead to those entries. */
  readonly rules: { targetsOf(name: string, role: string): readonly Listed[] };
}

export class OtherProjects {
  readonly #external: External;
  #urls: ReadonlySet<string> | undefined;

  constructor(external: External) {
    this.#external = external;
  }

  /** With the rule `"kiln.glaze" = "glazes"`, the URL of `kiln.glaze.Recipe` leads to that of `glazes.Recipe`. */
  successorOf({ entries }: OldUrl): Successor | undefined {
    for (const { name } of entries.filter(isPython)) {
      const target = this.#external.rules.targetsOf(name, "py:obj").find(({ uri }) => isExternal(uri));
      if (!target) continue;
      const now = target.name === name ? "in another project" : `${target.name}, of another project`;
      return { to: target.uri, kind: "name", reason: `${name} is now ${now}` };
    }
    return undefined;
  }

  /** Whether an inventory lists the URL's page, and has no entry at its anchor. */
  lacks(url: string): boolean {
    this.#urls ??= new Set(this.#external.entries().flatMap(({ uri }) => [uri, splitUri(uri).page]));
    return this.#urls.has(splitUri(url).page) && !this.#urls.has(url);
  }
}
