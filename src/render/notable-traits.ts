import type { InlineRenderer } from "./inline.ts";
import { parseHtml } from "./parse.ts";
import { codeSpan, Span } from "./span.ts";
import { type Element, find, findAll, findById, hasClass, textOf } from "./tree.ts";

/** The content of the ⓘ beside a return type, such as the fact that it is an iterator. */
export class NotableTraits {
  private readonly htmlByType = new Map<string, unknown>();

  constructor(
    page: Element,
    private readonly inline: InlineRenderer,
  ) {
    const data = findById(page, "notable-traits-data");
    try {
      if (data) this.htmlByType = new Map(Object.entries(JSON.parse(textOf(data))));
    } catch {
      // The signatures are whole without it.
    }
  }

  of(header: Element): Span | undefined {
    const tip = find(header, (node) => "data-notable-ty" in node.attributes || hasClass(node, "notable-traits"));
    if (!tip) return undefined;
    const html = this.htmlByType.get(tip.attributes["data-notable-ty"] ?? "");
    const content = typeof html === "string" ? parseHtml(html) : tip;
    const impls = findAll(content, (node) => hasClass(node, "where")).map((line) =>
      codeSpan(this.inline.signature(line.children).replace(/\s*\n\s*/g, " ")),
    );
    return impls.length > 0 ? Span.of("Returns ").add(Span.join(impls, " ")) : undefined;
  }
}
