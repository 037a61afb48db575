import { python } from "./sphinx.js";

/** `[type, name, uri, title]`, with a title of `-` spelt out as the name. */
type Row = [string, string, string, string];
type Reading = { rows: Row[]; project?: string; version?: string } | "refused";

const READ = `
import base64, json, sys
from sphinx.util.inventory import InventoryFile

def read(content: bytes) -> object:
    try:
        data = InventoryFile.loads(content, uri="").data
    except Exception:
        return "refused"
    reading: dict = {"rows": []}
    for kind, names in data.items():
        for name, item in names.items():
            reading.update(project=item.project_name, version=item.project_version)
            reading["rows"].append([kind, name, item.uri, name if item.display_name == "-" else item.display_name])
    return reading

json.dump([read(base64.b64decode(file)) for file in json.load(sys.stdin)], sys.stdout)
`;

/** What Sphinx's own reader makes of each file, in its order. One process reads them all. */
export async function readWithSphinx(files: Uint8Array[]): Promise<Reading[]> {
  const input = JSON.stringify(files.map((file) => Buffer.from(file).toString("base64")));
  const { status, stdout, stderr } = await python(["-c", READ], { input });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
