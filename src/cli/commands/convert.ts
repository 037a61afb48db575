import { Option } from "commander";
import { encodeInventory } from "../../inventory/encode.js";
import { FORMATS, type Format } from "../../inventory/model.js";
import type { Register } from "../command.js";
import { INVENTORY, type InputOptions, openInventory, withInputOptions } from "../options/input.js";
import { fileAt, save } from "../options/output.js";
import { count, printWarning } from "../render/print.js";

interface Options extends InputOptions {
  readonly to: Format;
  readonly output?: string;
}

/** In a folder that `-o` names. */
const FILE_NAMES: Record<Format, string> = {
  inv: "objects.inv",
  text: "objects.txt",
  json: "objects.json",
  "sphobjinv-json": "objects.json",
};

export const register: Register = (program) => {
  const command = program
    .command("convert")
    .description("write an inventory in another form")
    .argument("<inventory>", INVENTORY)
    .addOption(new Option("--to <format>", "the form to write").choices(FORMATS).makeOptionMandatory())
    .option("-o, --output <path>", "write to this file or folder, not to standard output")
    .addHelpText("after", "\nExample:\n  objinv convert docs/_build/html --to text -o objects.txt");
  withInputOptions(command).action(convert);
};

async function convert(location: string, options: Options): Promise<void> {
  const { inventory, flaws, origin } = await openInventory(location, options, "inspect");
  const strays = inventory.strayLines?.length ?? 0;
  if (options.to === "sphobjinv-json" && strays > 0) {
    printWarning(`${origin}: left out ${count(strays, "line")} with no entry; --to json keeps such lines`);
  }
  if (flaws.includes("not-utf8")) {
    const result = options.to.endsWith("json")
      ? "JSON has U+FFFD in place of those bytes"
      : "Sphinx refuses such a file";
    printWarning(`${origin}: some of it is not UTF-8, and ${result}; save it as UTF-8`);
  }
  save(fileAt(options.output ?? "-", FILE_NAMES[options.to]), encodeInventory(inventory, options.to), options.to);
}
