import { declarationOf, onOneLine } from "../code.ts";
import type { LinkResolver } from "../links.ts";
import { codeSpan, Span } from "../span.ts";
import { type Element, find, findAll, hasClass, parseHtml } from "../tree.ts";

/** The content of the ⓘ beside a return type, such as the fact that it is an iterator. */
export class NotableTraits {
  private htmlByType: Map<string, unknown> | undefined;

  constructor(
    private readonly pageHtml: string,
    private readonly resolve: LinkResolver,
  ) {}

  of(header: Element): Span | undefined {
    const tip = find(header, (node) => "data-notable-ty" in node.attribs || hasClass(node, "notable-traits"));
    if (!tip) return undefined;
    this.htmlByType ??= this.readData();
    const html = this.htmlByType.get(tip.attribs["data-notable-ty"] ?? "");
    const content = typeof html === "string" ? parseHtml(html) : tip;
    const impls = findAll(content, (node) => hasClass(node, "where")).map((line) =>
      onOneLine(declarationOf(line.children, this.resolve)).replace(/,$/g, ""),
    );
    return impls.length > 0 ? Span.of("Returns ").add(Span.join(impls.map(codeSpan), " ")) : undefined;
  }

  private readData(): Map<string, unknown> {
    const start = 'id="notable-traits-data">';
    const from = this.pageHtml.lastIndexOf(start) + start.length;
    try {
      return new Map(Object.entries(JSON.parse(this.pageHtml.slice(from, this.pageHtml.indexOf("</script>", from)))));
    } catch {
      // The signatures are whole without it.
      return new Map();
    }
  }
}
