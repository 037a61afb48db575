// The tools to compare with, each installed from its registry.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { ensureVenv, SPHINX } from "../venv.mjs";

const VERSIONS = { sphobjinv: "2.4", griffe: "2.4.1", intersphinx: "1.1.0", sinv: "0.1.1" };

export function peers(home) {
  const python = ensureVenv("bench", [SPHINX, `sphobjinv==${VERSIONS.sphobjinv}`, `griffe==${VERSIONS.griffe}`]);
  const intersphinx = join(home, "node_modules/intersphinx/dist/intersphinx.cjs");
  const sinv = join(home, "bin/sinv");
  const install = (file, program, ...args) => {
    if (!existsSync(file)) spawnSync(program, args, { stdio: ["ignore", 2, 2] });
    if (!existsSync(file)) console.error(`${program} could not install ${file}, so it is left out`);
    return existsSync(file) ? file : undefined;
  };
  return {
    versions: VERSIONS,
    python,
    sphobjinv: join(dirname(python), "sphobjinv"),
    intersphinx: install(intersphinx, "npm", "install", "--prefix", home, `intersphinx@${VERSIONS.intersphinx}`),
    sinv: install(sinv, "cargo", "install", "--quiet", "--root", home, `sinv@${VERSIONS.sinv}`),
  };
}
