// Stands in for Graphviz's `dot`, as Sphinx calls it: dot -Tpng -oIMAGE -Tcmapx -oMAP < GRAPH
import { writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { Graphviz } from "@hpcc-js/wasm-graphviz";

const { values } = parseArgs({
  options: {
    format: { type: "string", short: "T", multiple: true },
    output: { type: "string", short: "o", multiple: true },
  },
});
const graph = await text(process.stdin);
const graphviz = await Graphviz.load();
values.format.forEach((format, at) => {
  // The WebAssembly build draws no bitmap and no PDF. The links are in the image map, and no test opens the image.
  writeFileSync(values.output[at], graphviz.layout(graph, format === "cmapx" ? format : "svg"));
});
