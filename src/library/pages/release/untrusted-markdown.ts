import type { Steps } from "../../../model/steps.ts";
import { writeMarkdown } from "../../../render/markdown.ts";
import { parsedInTime, tooTangled } from "../../parse-limit.ts";

/** Like `writeMarkdown`, but puts a time limit on its first step, which is the parse. */
export function* writeUntrusted(...args: Parameters<typeof writeMarkdown>): Steps {
  const [out, markdown] = args;
  const steps = writeMarkdown(...args);
  parsedInTime(markdown, out.page.title, () => steps.next());
  try {
    yield* steps;
  } catch (error) {
    tooTangled(error, out.page.title);
  }
}
