// Turns a doc comment into plain sentences. Only the words matter, so it uses no HTML or Markdown parser.
import { oneLine } from "../../model/text.ts";
import { withoutTags } from "../html/markup.ts";
import { HTML_MARK } from "./comments.ts";

export interface Prose {
  /** Code spans keep their backticks. */
  sentences: string[];
  examples: string;
  /** The examples that are Rust and that compile, with their hidden lines marked as rustdoc marks them. */
  programs: string[];
}

/** Ends a sentence, even one with no full stop. */
const BREAK = "\n\n";
const LONGEST_SENTENCE = 400;

/** Whether a heading is one that most comments have, and so says nothing about the item. */
export function isStockHeading(title: string): boolean {
  return /^(examples?|panics|errors|safety|basic usage|notes?|time complexity|platform-specific behaviou?r)\W*$/i.test(
    title,
  );
}

/** Matches the info string of a code fence whose code is Rust. */
const RUST_FENCE = /^(?:[\s,]|rust|ignore[\w-]*|no_run|should_panic|edition\d+|test_harness|standalone_crate)*$/;

interface Blocks {
  examples: string[];
  programs: string[];
}

function ofHtml(html: string, { examples, programs }: Blocks): string {
  const text = html
    .replace(/<pre[ >][\s\S]*?<\/pre>/g, (block, at: number) => {
      const code = withoutTags(block);
      examples.push(code);
      const wrapper = html.slice(html.lastIndexOf("<div", at), at);
      if (block.startsWith('<pre class="rust') && !wrapper.includes("compile_fail")) programs.push(code);
      return BREAK;
    })
    .replace(/<\/?code>/g, "`")
    .replace(/<\/(?:p|li|h\d|tr|div|dd|dt)>|<[uo]l>/g, BREAK)
    .replace(/<\/t[dh]>|<br>|[§ⓘ]/g, " ");
  return withoutTags(text);
}

/** Drops the marks of links, emphasis and tags. Code spans stay as they are. */
export function withoutInlineMarkdown(text: string): string {
  return text.replace(
    /`[^`]*`|!?\[((?:`[^`\n]*`|[^[\]`]){0,200})\](?:\((?:[^()\n]|\(\))*\)|\[[^\]\n]*\])?|<\/?[a-z][^<>]*>|\*+|\\(?=\W)/g,
    (whole, label?: string) => (whole.startsWith("`") ? whole : whole.startsWith("!") ? "" : (label ?? "")),
  );
}

function ofMarkdown(markdown: string, { examples, programs }: Blocks): string {
  return withoutInlineMarkdown(
    markdown
      .replace(/^ *(```+|~~~+)(.*)\n([\s\S]*?)(?:^ *\1|$(?![\s\S]))/gm, (_, _fence, words: string, code: string) => {
        if (RUST_FENCE.test(words)) programs.push(code);
        examples.push(code.replace(/^\s*#( .*)?$/gm, ""));
        return BREAK;
      })
      .replace(/^ *\[[^\]\n]+\]: .*/gm, "")
      .replace(/^ *#+ (.*)/gm, `${BREAK}$1${BREAK}`)
      .replace(/^ *(?:[-*+|>]|\d+\.) /gm, BREAK),
  );
}

export function proseOf(comment: string): Prose {
  const blocks: Blocks = { examples: [], programs: [] };
  const { examples, programs } = blocks;
  const text = comment.startsWith(HTML_MARK) ? ofHtml(comment.slice(1), blocks) : ofMarkdown(comment, blocks);
  // The comments in an example say in words what it does.
  const remarks = examples.flatMap((code) => code.match(/(?<=^\s*\/\/ ).*(?:\n\s*\/\/ .*)*/gm) ?? []);
  const sentences = [text, ...remarks.map((remark) => remark.replace(/\n\s*\/\//g, ""))]
    .join(BREAK)
    .split(/\n\s*\n|(?<=[.!?])(?<!\b(?:e\.g|i\.e)\.)\s+(?=[A-Z`])/)
    .map((sentence) => oneLine(sentence).slice(0, LONGEST_SENTENCE).toWellFormed())
    .filter((sentence) => /\p{L}/u.test(sentence) && !isStockHeading(sentence));
  return { sentences, examples: examples.join("\n"), programs };
}
