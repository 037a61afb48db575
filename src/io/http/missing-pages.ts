import { goOnWithout } from "../../errors.js";
import { Client } from "./client.js";
import { isMissing } from "./miss.js";
import type { FetchOptions } from "./options.js";
import { resolveLink, type Target } from "./target.js";

/** Whether the server says of each of these pages that it has no such file. Any other reply, or none, shows nothing. */
export async function arePagesMissing(
  pages: readonly string[],
  target: Target,
  options: FetchOptions,
): Promise<boolean> {
  const client = new Client(target, options);
  try {
    for (const page of pages) {
      const url = resolveLink(page, target.url);
      const reply = url && (await client.get(url, () => undefined).catch(goOnWithout));
      if (!reply || !isMissing(reply)) return false;
    }
    return pages.length > 0;
  } finally {
    await client.close();
  }
}
