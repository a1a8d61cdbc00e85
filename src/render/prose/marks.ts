// Control characters that mark positions while turndown converts the text around them. Pages are stripped of control
// characters, so they cannot forge a mark. A number after a mark indexes an array of `Prose`, and END follows it.
import { backticksAround } from "../span.ts";

export const LINK = "\u0001";
export const END = "\u0002";
export const LINK_END = "\u0003";
export const ID = "\u0004";
export const EXAMPLE = "\u0005";
/** The number after this mark is the heading's level. */
export const HEADING = "\u0006";
/** Separates two texts that are converted in one call. */
export const BORDER = "\u0007";
/** Becomes a backslash if the text around it turns out to start a line. */
export const BLOCK_ESCAPE = "\u000e";
export const CODE = "\u0010";
export const CODE_END = "\u0011";
/** A space within code, which must not be collapsed. */
export const CODE_SPACE = "\u0016";
export const CELL = "\u0012";
export const ROW = "\u0013";
/** Placeholders for a table position that is covered by the cell to its left, or by the cell above. */
export const FROM_LEFT = "\u0014";
export const FROM_ABOVE = "\u0015";

const PLACE = `[${LINK}${ID}]\\d+${END}|${LINK_END}`;
const ANY_MARK = new RegExp(`[${LINK}${ID}${EXAMPLE}${HEADING}]\\d+${END}|[^\\P{Cc}\\n\\t]`, "gu");
const TOUCHING_CODE = new RegExp(`${CODE_END}((?:${PLACE})*)${CODE}`, "g");
const CODE_SPAN = new RegExp(`${CODE}([^${CODE_END}]*)${CODE_END}`, "g");

/** The prefixes that lists, quotes and footnotes put at the start of a line. */
export const CONTAINERS = String.raw`(?:[ >]|- |\d+\. |\[\^[\w-]+\]: )*`;
const ESCAPE_AT_START = new RegExp(`^(${CONTAINERS}(?:${PLACE})*\\d*)${BLOCK_ESCAPE}`, "gm");

export function withSpaces(text: string): string {
  return text.replaceAll(CODE_SPACE, " ");
}

export function withoutMarks(text: string): string {
  return withSpaces(text).replace(ANY_MARK, "");
}

/** Turns code marks into backticks. Adjacent code spans are merged, since Markdown would misread their backticks. */
export function withBackticks(text: string): string {
  return text.replace(TOUCHING_CODE, "$1").replace(CODE_SPAN, (_, code: string) => {
    if (!code.includes("`") && !code.endsWith(CODE_SPACE)) return `\`${code}\``;
    const ticks = backticksAround(code, 1);
    const pad = /^`|`$|^ +\S.* $/.test(withoutMarks(code)) ? " " : "";
    return ticks + pad + code + pad + ticks;
  });
}

export function withBlockEscapes(text: string): string {
  return text.includes(BLOCK_ESCAPE) ? text.replace(ESCAPE_AT_START, "$1\\").replaceAll(BLOCK_ESCAPE, "") : text;
}
