// Real packages, each with the inventory of its docs: Debian builds both from one release. They are unpacked, not installed.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PACKAGES = [
  { names: ["click"] },
  { names: ["flask"] },
  { names: ["jinja2"] },
  { names: ["requests"] },
  { names: ["attr", "attrs"] },
  { names: ["celery"] },
  { names: ["django"] },
  { names: ["sqlalchemy"], compiled: "python3-sqlalchemy-ext" },
  { names: ["sklearn"], compiled: "python3-sklearn-lib" },
  { names: ["scipy"] },
  { names: ["pandas"], compiled: "python3-pandas-lib" },
];

/** Each package's import names, the folder that holds them, and its inventory. */
export function corpus(home) {
  return PACKAGES.map(({ names, compiled = [] }) => {
    const [name] = names;
    const inventory = join(home, `${name}.inv`);
    if (!existsSync(inventory)) {
      console.error(`Downloading ${name} from Debian`);
      unpack([`python3-${name}`].concat(compiled), join(home, "root"));
      const docs = join(home, "docs");
      unpack([`python-${name}-doc`], docs);
      const found = readdirSync(docs, { recursive: true, withFileTypes: true })
        .filter((item) => item.isFile() && item.name === "objects.inv")
        .map((item) => join(item.parentPath, item.name));
      copyFileSync(found.sort((a, b) => statSync(b).size - statSync(a).size)[0], inventory);
      rmSync(docs, { recursive: true });
    }
    return { name, names, inventory, site: join(home, "root/usr/lib/python3/dist-packages") };
  });
}

function unpack(debs, into) {
  const folder = mkdtempSync(join(tmpdir(), "objinv-"));
  mkdirSync(into, { recursive: true });
  execFileSync("apt-get", ["download", "-qq", "-o", "APT::Sandbox::User=root", ...debs], { cwd: folder });
  for (const deb of readdirSync(folder)) execFileSync("dpkg-deb", ["--extract", join(folder, deb), into]);
  rmSync(folder, { recursive: true });
}
