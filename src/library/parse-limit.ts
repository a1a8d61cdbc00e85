import { Script } from "node:vm";
import { DocsError } from "../model/errors.ts";
import { tableOf } from "../model/table.ts";

/** Shorter texts parse quickly whatever they hold. */
const HARMLESS_LENGTH = 2000;
const PARSE_LIMIT_MS = 5000;

/** Puts a parse that ran out of time or stack into words, and throws anything else on. */
export function tooTangled(error: unknown, what: string): never {
  if (tableOf(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT" && !(error instanceof RangeError)) throw error;
  throw new DocsError("limit", {
    subject: what,
    cause: "{subject} is too tangled to show",
    advice: "read it in a browser",
  });
}

/** Markdown can be written so that parsing it takes hours. */
export function parsedInTime<T>(markdown: string, what: string, parse: () => T): T {
  try {
    if (markdown.length <= HARMLESS_LENGTH) return parse();
    return new Script("parse()").runInNewContext({ parse }, { timeout: PARSE_LIMIT_MS });
  } catch (error) {
    return tooTangled(error, what);
  }
}
