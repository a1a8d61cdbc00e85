import { Script } from "node:vm";
import { DocsError } from "../model/errors.ts";
import { tableOf } from "../model/table.ts";

/** Shorter texts parse quickly whatever they hold. */
const HARMLESS_LENGTH = 2000;
const PARSE_LIMIT_MS = 5000;

/** Turns a parser's timeout or stack overflow into an error for the user. Any other error is rethrown. */
export function tooTangled(error: unknown, what: string): never {
  if (tableOf(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT" && !(error instanceof RangeError)) throw error;
  throw new DocsError("limit", {
    subject: what,
    cause: "{subject} is too tangled to show",
    advice: "read it in a browser",
  });
}

/** Runs `parse` with a time limit, since some Markdown takes hours to parse. */
export function parsedInTime<T>(markdown: string, what: string, parse: () => T): T {
  try {
    if (markdown.length <= HARMLESS_LENGTH) return parse();
    return new Script("parse()").runInNewContext({ parse }, { timeout: PARSE_LIMIT_MS });
  } catch (error) {
    return tooTangled(error, what);
  }
}
