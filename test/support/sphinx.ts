import { sphinxPython } from "../../scripts/venv.mjs";
import { run } from "./cli.js";

/** Runs the interpreter that has the pinned Sphinx. */
export function python(args: string[], options: Parameters<typeof run>[2] = {}) {
  return run(sphinxPython(), ["-B", ...args], options);
}

/** Runs a real `sphinx-build`, quietly: stderr holds its warnings. */
export function sphinxBuild(
  source: string,
  output: string,
  flags: string[] = [],
  options: Parameters<typeof run>[2] = {},
) {
  return python(["-m", "sphinx", "-q", "--no-color", ...flags, source, output], options);
}

/** A script that prints every type and role of Sphinx's domains, given an empty folder to work in. */
export const DOMAINS = `
import json, sys
from sphinx.application import Sphinx

app = Sphinx(sys.argv[1], None, sys.argv[1] + "/out", sys.argv[1] + "/doctrees", "dummy", status=None)
domains = list(app.env.domains.sorted())
types = [f"{domain.name}:{kind}" for domain in domains for kind in domain.object_types]
roles = [f"{domain.name}:{role}" for domain in domains for role in domain.roles]
json.dump({"types": types, "roles": roles}, sys.stdout)
`;
