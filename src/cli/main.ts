import { Library, log } from "../library/index.ts";
import { DocsError, diskProblem, errorCode, failedWith, messageOf } from "../model/errors.ts";
import { resolveSettings } from "../model/settings.ts";
import { checkedTarget } from "../model/target.ts";
import { VERSION } from "../model/version.ts";
import { type Arguments, readArguments } from "./arguments.ts";
import type { Command } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { HELP } from "./help.ts";
import { print, StderrReporter } from "./terminal.ts";

const EXIT = { success: 0, failure: 1, usage: 2, interrupted: 130 };

const COMMON_FLAGS = ["refresh", "target"];

function commandOf({ command: name, operands, flags }: Arguments): Command {
  const wrong = (cause: string) => new DocsError("usage", { cause, advice: "see rust-docs --help" });
  const command = COMMANDS.get(name ?? "");
  if (!command)
    throw wrong(name ? `there is no command "${name}"` : `name a command: ${[...COMMANDS.keys()].join(", ")}`);
  const stray = Object.keys(flags).find(
    (flag) => !COMMON_FLAGS.includes(flag) && !command.flags.some((known) => known === flag),
  );
  if (stray) throw wrong(`${name} does not take --${stray}`);
  if (command.needs && operands.length === 0) throw wrong(`${name} needs a ${command.needs}`);
  if (operands.length > command.mostOperands) throw wrong(`${name} does not take "${operands[command.mostOperands]}"`);
  return command;
}

async function run(argv: string[], reporter: StderrReporter, onOpen: (library: Library) => void): Promise<number> {
  const args = readArguments(argv);
  if (args.flags.help || args.command === "help" || args.flags.version) {
    await print([args.flags.version ? `rust-docs ${VERSION}` : HELP], false);
    return EXIT.success;
  }
  const command = commandOf(args);
  const { target } = args.flags;
  const keys = target === undefined ? {} : { target: checkedTarget(target, "--target") };
  const settings = resolveSettings(keys, process.env);
  log.start(settings, args.command === "mcp" ? "mcp" : "cli");
  const library = new Library(settings, reporter);
  onOpen(library);
  const context = library.at(process.cwd(), { isFresh: args.flags.refresh });
  const succeeded = await log.timed(
    () => `command ${argv.join(" ")}`,
    () => command.run(context, args.operands, args.flags),
  );
  return succeeded === false ? EXIT.failure : EXIT.success;
}

/**
 * Runs a command and gives its exit status. `onOpen` gets the library, so the caller can stop work that is left over.
 */
export async function runCommand(
  argv: string[],
  onOpen: (library: Library) => void,
  reporter = new StderrReporter(),
): Promise<number> {
  const status = await run(argv, reporter, onOpen).catch((error) => {
    reporter.notice(messageOf(error));
    return failedWith(error, "usage") ? EXIT.usage : failedWith(error, "cancelled") ? EXIT.interrupted : EXIT.failure;
  });
  reporter.clear();
  return status;
}

export async function runCli(argv: string[]): Promise<never> {
  const reporter = new StderrReporter();
  // Node raises an unhandled rejection as this event too.
  process.on("uncaughtException", (error) => {
    reporter.notice(log.uncaught(error));
    process.exit(EXIT.failure);
  });
  process.stdout.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") reporter.notice(`cannot write the output: ${diskProblem(error)}`);
    process.exit(errorCode(error) === "EPIPE" ? EXIT.success : EXIT.failure);
  });
  // Let a cancelled download remove its partial files. If nothing is running, exit at once.
  const cancelOnInterrupt = (library: Library) =>
    process.once("SIGINT", () => library.cancelAll() === 0 && process.exit(EXIT.interrupted));
  const status = await runCommand(argv, cancelOnInterrupt, reporter);
  // Flush stderr and exit, without waiting for indexes that are still loading but were not needed.
  await new Promise((resolve) => process.stderr.write("", resolve));
  process.exit(status);
}
