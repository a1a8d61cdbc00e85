import { emptyPage, type Heading, type Page } from "../model/page.ts";
import { blockMarkAt, plainText } from "./escape.ts";
import { backticksAround, Span } from "./span.ts";

/** The columns that a table or a signature may take: it must fit in a split of 80. */
export const PAGE_WIDTH = 78;

type HeadingFields = Partial<Omit<Heading, "line" | "last" | "level">>;

/**
 * Builds a Page line by line, tracking blank lines, links, anchors and headings. A span's text must be Markdown with no
 * control character: pass outside text through `oneLine`, then `literal` or `codeSpan`.
 */
export class PageWriter {
  readonly page: Page;
  /** Added to the `level` of each heading from here on, without changing its number of `#`s. */
  depth = 0;
  private waitingIds: string[] = [];
  /** The blank line to write before the next line. Within a quote, it holds the quote's `>`. */
  private blank: string | undefined;
  private lastHeadingLine = 0;
  /** The headings whose sections have not ended, outermost first. */
  private readonly open: Heading[] = [];

  constructor(url: string, title = "") {
    this.page = emptyPage(url, title);
  }

  get lastLine(): number {
    return this.page.lines.length;
  }

  /** Attaches the id to the next line written. */
  anchor(id: string | undefined): void {
    if (id) this.waitingIds.push(id);
  }

  /** Separates what comes next by one blank line, unless it is the first thing under a heading. */
  gap(blank = ""): void {
    if (this.lastLine > this.lastHeadingLine && blank.length < (this.blank?.length ?? Infinity)) this.blank = blank;
  }

  cancelGap(): void {
    this.blank = undefined;
  }

  line(span: Span): void {
    const { lines, links } = this.page;
    if (this.blank !== undefined) lines.push(this.blank);
    this.blank = undefined;
    const { text } = span;
    const line = lines.push(text);
    const isAscii = span.links.length === 0 || Buffer.byteLength(text) === text.length;
    let [offset, bytes] = [0, 0];
    const column = (next: number) => {
      if (isAscii) return next;
      bytes += Buffer.byteLength(text.slice(offset, next));
      offset = next;
      return bytes;
    };
    for (const { start, end, url } of span.links) links.push({ line, start: column(start), end: column(end), url });
    this.settle(span.ids);
  }

  private settle(ids: string[]): void {
    if (this.waitingIds.length + ids.length === 0) return;
    for (const id of this.waitingIds.concat(ids)) {
      if (!Object.hasOwn(this.page.anchors, id)) this.page.anchors[id] = Math.max(1, this.lastLine);
    }
    this.waitingIds = [];
  }

  /** Appends a dimmed note to the last line. */
  note(note: Span): void {
    if (note.text === "") return;
    const before = this.page.lines.pop() ?? "";
    this.line(Span.of(`${before} · `).add(note));
    this.page.notes.push({ line: this.lastLine, start: Buffer.byteLength(before) });
  }

  noteLine(note: Span): void {
    if (note.text === "") return;
    this.line(note);
    this.page.notes.push({ line: this.lastLine, start: 0 });
  }

  paragraph(span: Span): void {
    if (span.text === "") return;
    const at = blockMarkAt(span.text);
    this.gap();
    this.line(at < 0 ? span : Span.of(`${span.text.slice(0, at)}\\`).add(span.slice(at)));
    this.gap();
  }

  heading(level: number, title: Span, fields: HeadingFields = {}): Heading {
    if (this.lastLine > 0) this.blank ??= "";
    return this.headingLine(level, Span.of(`${"#".repeat(level)} `).add(title), {
      ...fields,
      text: fields.text ?? plainText(title.text),
    });
  }

  /** Writes a heading whose line already has its Markdown prefix, such as `## ` or `* `. */
  headingLine(marked: number, whole: Span, fields: HeadingFields & { text: string }): Heading {
    const level = marked + this.depth;
    this.closeParts(level);
    this.line(whole);
    const heading: Heading = { line: this.lastLine, last: this.lastLine, level, kind: "section", ...fields };
    this.page.headings.push(heading);
    this.open.push(heading);
    this.lastHeadingLine = this.lastLine;
    return heading;
  }

  private closeParts(level: number): void {
    for (let part = this.open.at(-1); part && part.level >= level; part = this.open.at(-1)) {
      part.last = this.lastLine;
      this.open.pop();
    }
  }

  /** Writes a code block, and returns the line of its opening fence. `marks` is that line's list and quote prefix. */
  fence(language: string, code: Span, marks = ""): number {
    const ticks = backticksAround(code.text, 3);
    const indent = marks.replace(/\[\^[^\]]*\]: /g, "    ").replace(/[^>]/g, " ");
    this.line(Span.of(marks + ticks + language));
    const first = this.lastLine;
    if (indent === "" && code.links.length + code.ids.length === 0) {
      for (const text of code.text.split("\n")) this.page.lines.push(text);
    } else for (const line of code.lines()) this.line(Span.of(line.text ? indent : indent.trimEnd()).add(line));
    this.line(Span.of(indent + ticks));
    return first;
  }

  finish(): Page {
    this.settle([]);
    this.closeParts(1);
    return this.page;
  }
}
