import { displayWidth } from "../model/text.ts";
import { escapeText } from "./escape.ts";

/** Text with links in it. Offsets are in UTF-16 units until the writer turns them into bytes. */
export class Span {
  text = "";
  links: { start: number; end: number; url: string }[] = [];
  /** HTML ids that lead to this text. */
  ids: string[] = [];

  static of(text: string, url?: string): Span {
    const span = new Span().add(text);
    if (url && text) span.links.push({ start: 0, end: text.length, url });
    return span;
  }

  static join(parts: Span[], separator: string): Span {
    const joined = new Span();
    for (const part of parts) joined.add(joined.text && part.text ? separator : "").add(part);
    return joined;
  }

  add(part: Span | string): this {
    if (typeof part === "string") {
      this.text += part;
      return this;
    }
    const shift = this.text.length;
    for (const link of part.links) this.links.push({ start: link.start + shift, end: link.end + shift, url: link.url });
    for (const id of part.ids) this.ids.push(id);
    this.text += part.text;
    return this;
  }

  slice(from: number, to = this.text.length): Span {
    const part = new Span().add(this.text.slice(from, to));
    for (const link of this.links) {
      const start = Math.max(link.start, from);
      const end = Math.min(link.end, to);
      if (start < end) part.links.push({ start: start - from, end: end - from, url: link.url });
    }
    if (from === 0) part.ids = this.ids;
    return part;
  }

  trim(): Span {
    const trimmed = this.text.trim();
    if (trimmed.length === this.text.length) return this;
    const from = this.text.indexOf(trimmed);
    return Object.assign(this.slice(from, from + trimmed.length), { ids: this.ids });
  }

  lines(): Span[] {
    if (!this.text.includes("\n")) return [this];
    const lines: Span[] = [];
    let from = 0;
    let firstLink = 0;
    for (const text of this.text.split("\n")) {
      const line = new Span().add(text);
      const to = from + text.length;
      while ((this.links[firstLink]?.end ?? Infinity) <= from) firstLink++;
      for (let at = firstLink, link = this.links[at]; link && link.start < to; link = this.links[++at]) {
        const start = Math.max(link.start, from) - from;
        if (text) line.links.push({ start, end: Math.min(link.end, to) - from, url: link.url });
      }
      if (from === 0) line.ids = this.ids;
      lines.push(line);
      from = to + 1;
    }
    return lines;
  }

  /** Replaces each match of a global pattern, keeping links on their text. */
  replace(pattern: RegExp, replacement: string): Span {
    if (this.text.search(pattern) < 0) return this;
    const result = new Span();
    let from = 0;
    for (const match of this.text.matchAll(pattern)) {
      result.add(this.slice(from, match.index)).add(replacement);
      from = match.index + match[0].length;
    }
    return result.add(this.slice(from));
  }
}

/** A run of backticks that nothing in `text` can close. */
export function backticksAround(text: string, least: number): string {
  let length = least;
  if (text.includes("`")) for (const [run] of text.matchAll(/`+/g)) length = Math.max(length, run.length + 1);
  return "`".repeat(length);
}

export function codeSpan(code: Span): Span {
  if (code.text === "") return code;
  const ticks = backticksAround(code.text, 1);
  const pad = code.text.startsWith("`") || code.text.endsWith("`") ? " " : "";
  return Span.of(ticks + pad)
    .add(code)
    .add(pad + ticks);
}

/** Escapes plain text for Markdown, keeping links on their words. */
export function literal(plain: Span): Span {
  if (escapeText(plain.text) === plain.text) return plain;
  const result = new Span();
  const add = (from: number, to?: number, url?: string) =>
    result.add(Span.of(escapeText(plain.text.slice(from, to)), url));
  let from = 0;
  for (const { start, end, url } of plain.links) {
    add(from, start);
    add(start, end, url);
    from = end;
  }
  return Object.assign(add(from), { ids: plain.ids });
}

export function padded(span: Span, width: number): Span {
  return new Span().add(span).add(" ".repeat(Math.max(0, width - displayWidth(span.text))));
}
