import type { Page } from "../model/page.ts";
import { backticksAround, Span } from "./span.ts";

interface Container {
  /** Stands before the container's first line, and is replaced by `rest` once used. */
  marker: string;
  rest: string;
}

/** Builds a Page line by line, keeping blank lines, list and quote prefixes, links and anchors straight. */
export class PageWriter {
  readonly page: Page;
  private readonly containers: Container[] = [];
  private waitingIds: string[] = [];
  /** How many containers the blank line before the next one belongs to, if one is due. */
  private gapDepth: number | undefined;

  constructor(url: string) {
    this.page = {
      title: "",
      url,
      lines: [],
      links: [],
      anchors: {},
      headings: [],
      notes: [],
      examples: [],
      definitions: [],
    };
  }

  get lastLine(): number {
    return this.page.lines.length;
  }

  /** The id will lead to the next line written. */
  anchor(id: string | undefined): void {
    if (id) this.waitingIds.push(id);
  }

  /** Separates what comes next by one blank line. */
  gap(): void {
    if (this.lastLine === 0) return;
    const started = this.containers.filter((container) => container.marker === container.rest).length;
    if (started === this.containers.length) this.gapDepth = Math.min(this.gapDepth ?? started, started);
  }

  cancelGap(): void {
    this.gapDepth = undefined;
  }

  inside(marker: string, rest: string, write: () => void): void {
    // The extra character marks the container as not yet started, also where both prefixes are the same.
    this.containers.push({ marker: `${marker}\n`, rest });
    write();
    this.containers.pop();
    if (this.gapDepth !== undefined) this.gapDepth = Math.min(this.gapDepth, this.containers.length);
  }

  line(span: Span): void {
    const { lines, links } = this.page;
    if (this.gapDepth !== undefined) {
      const outer = this.containers.slice(0, this.gapDepth).map((container) => container.rest);
      lines.push(outer.join("").trimEnd());
      this.gapDepth = undefined;
    }
    let prefix = "";
    for (const container of this.containers) {
      prefix += container.marker.replace("\n", "");
      container.marker = container.rest;
    }
    const text = span.text === "" ? prefix.trimEnd() : prefix + span.text;
    const line = lines.push(text);
    const isAscii = span.links.length === 0 || Buffer.byteLength(text) === text.length;
    const column = (offset: number) =>
      isAscii ? prefix.length + offset : Buffer.byteLength(text.slice(0, prefix.length + offset));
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

  paragraph(span: Span): void {
    const trimmed = span.trim();
    if (trimmed.text === "") {
      this.waitingIds.push(...span.ids);
      return;
    }
    this.gap();
    for (const line of trimmed.lines()) this.line(asProse(line.trim()));
    this.gap();
  }

  heading(level: number, span: Span): void {
    const title = span.replace(/\n/g, " ").trim();
    this.gap();
    this.line(Span.of(`${"#".repeat(level)} `).add(title));
    const text = title.text.replaceAll("`", "");
    this.page.headings.push({ line: this.lastLine, last: this.lastLine, level, kind: "section", text });
    this.gap();
  }

  /** Returns the line of the opening fence. The ids of `code` lead to its first line. */
  fence(language: string, code: Span): number {
    const ticks = backticksAround(code.text, 3);
    this.gap();
    this.line(Span.of(ticks + language));
    const first = this.lastLine;
    if (this.containers.length + code.links.length + code.ids.length > 0)
      for (const line of code.lines()) this.line(line);
    else for (const text of code.text.split("\n")) this.page.lines.push(text);
    this.line(Span.of(ticks));
    this.gap();
    return first;
  }

  finish(): Page {
    this.settle([]);
    const { headings } = this.page;
    for (const [at, own] of headings.entries()) {
      const next = headings.find((other, position) => position > at && other.level <= own.level);
      own.last = next ? next.line - 2 : this.lastLine;
    }
    return this.page;
  }
}

/** Prose that happens to start like a heading, fence, quote or list must not become one. */
function asProse(line: Span): Span {
  return /^(#{1,6}(\s|$)|~~~|```[^`]*$|>|[-+*] |[-=]+$)/.test(line.text) ? Span.of("\\").add(line) : line;
}
