import { oneLine } from "../../model/text.ts";
import { shortened, withoutTags } from "../html/markup.ts";

/** The first paragraph of a doc comment's Markdown, as plain text. */
export function summaryOfMarkdown(docs: string, links: Record<string, unknown>): string {
  const start = docs.slice(0, 3000).replace(/^(\s*\[[^\]\n]+\]:.*\n)*\s*/, "");
  if (/^(```|~~~)/.test(start)) return "";
  const paragraph = /^#+ (.*)/.exec(start)?.[1] ?? start.split(/\n\s*(?:\n|```|[-*] |#+ )/, 1)[0] ?? "";
  if (!/[`[*_<&\\]/.test(paragraph)) return shortened(oneLine(paragraph));
  const unlinked = paragraph
    .replace(/!\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\])?/g, "")
    .replace(
      /`[^`]*`|\[((?:`[^`]*`|[^[\]`])*)\](\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])?/g,
      (whole, label?: string, target?: string) => {
        if (label === undefined) return whole;
        const isLink = target !== undefined || Object.hasOwn(links, label) || docs.includes(`[${label}]:`);
        return isLink ? label.replace(/^(`?)[a-z]+@/, "$1") : whole;
      },
    );
  const text = unlinked
    .replace(/<\/?code>/g, "`")
    .replace(/(`+)(.*?)\1|([^`]+)/gs, (_, _ticks, code?: string, prose?: string) => code ?? plainProse(prose ?? ""));
  return shortened(oneLine(text));
}

function plainProse(text: string): string {
  return withoutTags(text.replace(/<(https?:[^<>]*)>/g, "$1"))
    .replace(/\*\*(\S.*?)\*\*/g, "$1")
    .replace(/(?<![\w\\])(\*|_{1,2})(\S(?:.*?\S)?)\1(?!\w)/g, "$2")
    .replace(/\\([^\w\s])/g, "$1");
}
