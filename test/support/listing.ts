// Inventories written as short lists, for tests that compare two releases.
import { decodeInventory } from "../../src/inventory/decode.js";
import { inv } from "./files.js";

/**
 * Body lines from a shorthand. `class kit.A: x y` is a class with two methods, `function kit.f` any other Python
 * entry, and `class kit.Old = kit.A` an alias. A line with a priority in it is taken as it is.
 */
export function lines(...items: string[]) {
  return items.flatMap((item) => {
    if (/ -?\d+ /.test(item)) return [item];
    const [head, members] = item.split(": ");
    const [type, name, , original] = head.split(" ");
    const anchor = `api.html#${type === "module" ? "module-" : ""}${original ?? name}`;
    const line = (suffix: string, type: string) =>
      `${name}${suffix} py:${type} ${original ? -1 : 1} ${anchor}${suffix} -`;
    return [line("", type), ...(members?.split(" ") ?? []).map((member) => line(`.${member}`, "method"))];
  });
}

export const listing = (items: string[]) => decodeInventory(inv(items.flatMap((item) => lines(item))));
