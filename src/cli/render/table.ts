import { type Paint, plain } from "./colour.js";
import { printable } from "./print.js";

/** A longer cell sticks out, so that one long name does not widen every row. */
const WIDEST = 72;
/** Chinese, Japanese and Korean characters take two columns of a terminal, and combining accents none. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;
const COMBINING = /[\u0300-\u036f]/g;

/** Lines of aligned columns, two spaces apart, with every cell made printable and painted as its column is. */
export function formatTable(rows: readonly (readonly string[])[], paints: readonly Paint[] = []): string[] {
  const cells = rows.map((row) => row.slice(0, row.findLastIndex(Boolean) + 1).map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) {
      const width = widthOf(cell);
      if (width <= WIDEST) widths[column] = Math.max(widths[column] ?? 0, width);
    }
  }
  return cells.map((row) =>
    row
      .map((cell, column) => {
        const gap = column === row.length - 1 ? 0 : Math.max(0, (widths[column] ?? 0) - widthOf(cell)) + 2;
        return (paints[column] ?? plain)(cell) + " ".repeat(gap);
      })
      .join(""),
  );
}

export function widthOf(text: string): number {
  return text.length + (text.match(WIDE)?.length ?? 0) - (text.match(COMBINING)?.length ?? 0);
}
