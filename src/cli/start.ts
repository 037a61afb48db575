// The entry point of the bundle that src/cli.cts runs.
import { main } from "./main.js";

main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
