import { DocsError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";

const LONGEST_NOTES = 1000;
/** Space kept for the sentence that says how to get the next part. */
const ENDING_LENGTH = 150;

/**
 * As much of the lines as fits in one answer, from character `offset` on. Every part repeats the first line and
 * `notes`.
 */
export function partOf([release = "", ...lines]: string[], offset: number, notes: string[]): string {
  const body = lines.join("\n");
  if (offset > 0 && offset >= body.length)
    throw new DocsError("usage", { cause: `this answer ends at offset ${body.length}` });
  const noted = notes
    .map((note) => `\nNote: ${note}`)
    .join("")
    .slice(0, LONGEST_NOTES);
  const most = offset + LIMITS.answerCharacters - release.length - noted.length - ENDING_LENGTH;
  const lineEnd = body.lastIndexOf("\n", most - 1) + 1;
  const end = most >= body.length ? body.length : lineEnd > offset ? lineEnd : most;
  const ending =
    end < body.length ? `\n(Cut here, of ${body.length} characters. To go on, call again with offset: ${end}.)` : "";
  return `${release}\n${body.slice(offset, end)}${ending}${noted && `\n${noted}`}`.toWellFormed();
}
