import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { ObjinvError } from "../errors.js";
import { describeAddressLimit } from "../io/address-space.js";
import { nameOptionsFor } from "../option-names.js";
import { EXIT, type ExitCode, type Register } from "./command.js";
import { print, printError } from "./render/print.js";
import { usageError } from "./render/usage-error.js";

/** The commands under their headings in the help. Each is loaded on demand, so that a run pays for its own alone. */
const COMMANDS: Record<string, Record<string, () => Promise<{ register: Register }>>> = {
  "Keep links into your docs working:": {
    alias: () => import("./commands/alias.js"),
    redirect: () => import("./commands/redirect.js"),
    snapshot: () => import("./commands/snapshot.js"),
    diff: () => import("./commands/diff.js"),
    accept: () => import("./commands/accept.js"),
    sphinx: () => import("./commands/sphinx.js"),
  },
  "Link to other projects:": {
    mapping: () => import("./commands/mapping.js"),
    fetch: () => import("./commands/fetch.js"),
    search: () => import("./commands/search.js"),
    resolve: () => import("./commands/resolve.js"),
  },
  "Look into an inventory:": {
    info: () => import("./commands/info.js"),
    list: () => import("./commands/list.js"),
    check: () => import("./commands/check.js"),
    convert: () => import("./commands/convert.js"),
  },
};

const HELP = `
An inventory is a file, a snapshot, a build folder, a URL, or - for stdin.
Exit codes: 0 done, 1 findings, 2 bad usage or input, 3 unreachable.

Example:
  objinv alias docs/_build/html`;

export async function main(args: readonly string[]): Promise<ExitCode> {
  nameOptionsFor("command");
  let code: ExitCode = EXIT.done;
  const program = new Command("objinv")
    .description("Keep links into Sphinx docs working, with aliases in objects.inv and redirects in the built pages.")
    .version(manifest.version)
    .addHelpText("after", HELP)
    // With their arguments, the names would leave no room to wrap the descriptions in 80 columns.
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ writeOut: print, outputError: (message) => printError(usageError(message, args)) })
    .exitOverride();
  try {
    const all = Object.entries(COMMANDS).flatMap(([heading, group]) =>
      Object.entries(group).map(([name, load]) => ({ heading, name, load })),
    );
    const named = all.find(({ name }) => name === args[0]);
    for (const { heading, load } of named ? [named] : all) {
      (await load()).register(program.commandsGroup(heading), (result) => {
        code = result;
      });
    }
    program.commandsGroup("Get help:").helpCommand("help [command]", "show a command's arguments and options");
    await program.parseAsync(args, { from: "user" });
    return code;
  } catch (error) {
    return fail(error);
  }
}

function fail(error: unknown): ExitCode {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.input;
  if (error instanceof ObjinvError) {
    printError(error.message);
    return EXIT[error.kind];
  }
  if (process.env.OBJINV_DEBUG) throw error;
  const limit = /memory|allocat/i.test(String(error)) ? describeAddressLimit() : undefined;
  printError(`${String(error)}\n${limit ?? "This is a bug in objinv. Set OBJINV_DEBUG=1 to see the stack trace."}`);
  return EXIT.input;
}
