// `objinv sphinx`, the other end of the Sphinx extension in python/: one process for a whole build.
// Each line of standard input is a request, and gets a line of standard output. An error ends the process.

import { createInterface } from "node:readline";
import { ObjinvError } from "../../errors.js";
import { nameOptionsFor } from "../../option-names.js";
import type { Reference } from "../../references/resolver.js";
import type { Project, SphinxBuild } from "../../tasks/sphinx-build.js";
import type { Register } from "../command.js";
import { print } from "../render/print.js";

/** The wheel carries both ends, so they always agree on these. */
type Request =
  | { readonly verb: "open"; readonly subject: Project }
  | { readonly verb: "resolve" | "suggest"; readonly subject: Reference }
  | { readonly verb: "publish"; readonly subject: string };

export const register: Register = (program) => {
  program
    .command("sphinx", { hidden: true })
    .description("answer the Sphinx extension; not for use by hand")
    .action(serve);
};

async function serve(): Promise<void> {
  const { SphinxBuild } = await import("../../tasks/sphinx-build.js");
  nameOptionsFor("extension");
  let build: SphinxBuild | undefined;
  const answer = async (request: Request): Promise<unknown> => {
    if (request.verb === "open") {
      build = await SphinxBuild.open(request.subject);
      return build.opening;
    }
    if (!build) throw misuse();
    if (request.verb === "publish") return build.publish(request.subject);
    return request.verb === "resolve" ? build.resolve(request.subject) : build.suggest(request.subject);
  };
  try {
    for await (const line of createInterface({ input: process.stdin }))
      print(`${JSON.stringify({ reply: await answer(parse(line)) })}\n`);
  } finally {
    // The extension keeps its end open while it waits to hear why there is no reply.
    process.stdin.destroy();
  }
}

function parse(line: string): Request {
  try {
    const request: Request = JSON.parse(line);
    if (request.verb && request.subject) return request;
  } catch {}
  throw misuse();
}

function misuse(): ObjinvError {
  return new ObjinvError('only the Sphinx extension runs this command; add "objinv" to extensions in conf.py');
}
