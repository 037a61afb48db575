// `objinv sphinx`, the other end of the Sphinx extension in python/: one process for a whole build.
// Each line of standard input is a request, and gets a line of standard output. An error ends the process.

import { createInterface } from "node:readline";
import { once } from "../../collections.js";
import { ObjinvError } from "../../errors.js";
import { objectIfJson } from "../../json.js";
import { nameOptionsFor } from "../../option-names.js";
import type { DeadReference } from "../../references/reference.js";
import type { SphinxMapping } from "../../tasks/mapping/sphinx-copies.js";
import { BuildBaseline, type Findings } from "../../tasks/sphinx-baseline.js";
import { openBuild, type SphinxBuild, type SphinxProject } from "../../tasks/sphinx-build.js";
import { publish, withdrawRedirects } from "../../tasks/sphinx-publish.js";
import type { Register } from "../command.js";
import { print, printable } from "../render/print.js";
import { closingReport, openingReport } from "../render/sphinx.js";
import { baselineMessages } from "../render/sphinx-baseline.js";
import { toReply } from "../render/sphinx-reply.js";
import { tuneForShortRun } from "../tune-v8.js";

/** The wheel carries both ends, so they always agree on these. */
type Request =
  | { readonly verb: "copies"; readonly subject: SphinxMapping }
  | { readonly verb: "open"; readonly subject: SphinxProject }
  | { readonly verb: "resolve"; readonly subject: readonly DeadReference[] }
  | { readonly verb: "suggest"; readonly subject: DeadReference }
  | { readonly verb: "publish"; readonly subject: string }
  | { readonly verb: "accepted"; readonly subject: readonly [] }
  | { readonly verb: "settle"; readonly subject: Findings }
  | { readonly verb: "withdraw"; readonly subject: string };

type Answerer = (request: Exclude<Request, { verb: "copies" | "open" }>) => Promise<unknown>;

export const register: Register = (program) => {
  program
    .command("sphinx", { hidden: true })
    .description("answer the Sphinx extension; not for use by hand")
    .action(serve);
};

async function serve(): Promise<void> {
  nameOptionsFor("extension");
  await tuneForShortRun();
  let answer: Answerer | undefined;
  const reply = async (line: string): Promise<unknown> => {
    const request = objectIfJson(line) as Request;
    if (!request.verb || !request.subject) throw misuse();
    if (request.verb === "copies") {
      const { findCopies } = await import("../../tasks/mapping/sphinx-copies.js");
      return (await import("../render/sphinx-copies.js")).copiesReport(await findCopies(request.subject));
    }
    if (request.verb !== "open") {
      if (!answer) throw misuse();
      return answer(request);
    }
    const build = await openBuild(request.subject);
    const baseline = new BuildBaseline(build);
    answer = answererFor(build, baseline);
    return openingReport({ ...build, result: baseline.acceptLinks(build.result) });
  };
  try {
    for await (const line of createInterface({ input: process.stdin }))
      print(`${JSON.stringify({ reply: await reply(line) })}\n`);
  } finally {
    // The extension keeps its end open while it waits to hear why there is no reply.
    process.stdin.destroy();
  }
}

function answererFor(build: SphinxBuild, baseline: BuildBaseline): Answerer {
  const resolver = once(async () => (await import("../../tasks/sphinx-references.js")).resolverFor(build));
  return async ({ verb, subject }) => {
    if (verb === "publish") {
      const { aliases, redirects } = await publish(build, subject);
      return closingReport(build, {
        aliases: baseline.acceptLinks(aliases),
        redirects: redirects && baseline.acceptUrls(redirects),
      });
    }
    if (verb === "accepted") return baseline.references();
    if (verb === "settle") {
      build.cache.save();
      return baselineMessages(build, await baseline.settle(subject), subject);
    }
    if (verb === "withdraw") {
      await withdrawRedirects(build, subject);
      return null;
    }
    const keyOf = (reference: DeadReference): string => JSON.stringify([verb, reference]);
    if (verb === "suggest")
      return build.cache.obtain(keyOf(subject), async () => (await resolver()).suggest(subject).map(printable));
    const replies: object[] = [];
    for (const reference of subject) {
      const answer = await build.cache.obtain(keyOf(reference), async () => (await resolver()).resolve(reference));
      replies.push(toReply(answer, reference, build.options.quietTypes));
    }
    return replies;
  };
}

function misuse(): ObjinvError {
  return new ObjinvError('only the Sphinx extension runs this command; add "objinv" to extensions in conf.py');
}
