import { Script } from "node:vm";
import { DocsError } from "../../../model/errors.ts";
import type { Steps } from "../../../model/steps.ts";
import { tableOf } from "../../../model/table.ts";
import { writeMarkdown } from "../../../render/markdown.ts";

/** Shorter texts parse quickly whatever they hold. */
const HARMLESS_LENGTH = 2000;
const PARSE_LIMIT_MS = 5000;

/** As `writeMarkdown`, whose first step is the parse. Markdown can be written so that parsing it takes hours. */
export function* writeUntrusted(...args: Parameters<typeof writeMarkdown>): Steps {
  const [out, markdown] = args;
  const steps = writeMarkdown(...args);
  try {
    if (markdown.length > HARMLESS_LENGTH)
      new Script("parse()").runInNewContext({ parse: () => steps.next() }, { timeout: PARSE_LIMIT_MS });
    yield* steps;
  } catch (error) {
    const isTimeout = tableOf(error).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    if (!isTimeout && !(error instanceof RangeError)) throw error;
    throw new DocsError("limit", `${out.page.title} is too tangled to show; read it in a browser`);
  }
}
