import { declarationOf, onOneLine } from "../code.ts";
import type { LinkResolver } from "../links.ts";
import { codeSpan, Span } from "../span.ts";
import { type Element, find, findAll, hasClass, parseHtml } from "../tree.ts";
import { traitOfImpl } from "./signature.ts";

/** Builds a phrase such as "Returns an Iterator of U::Item" from the lines of the impls and their associated types. */
function inWords(lines: Span[]): Span | undefined {
  const phrases = new Map<string, Span>();
  let last: Span | undefined;
  for (const line of lines.flatMap(statementsOf)) {
    const trait = traitOfImpl(line);
    const typeAt = /^type (?:Item|Output) = /.exec(line.text)?.[0].length;
    if (trait) {
      last = Span.of(/^[AEIOU]/.test(trait.name) ? "an " : "a ").add(codeSpan(Span.of(trait.name, trait.url)));
      if (!phrases.has(trait.name)) phrases.set(trait.name, last);
    } else if (typeAt) last?.add(" of ").add(codeSpan(shortened(line.slice(typeAt))));
  }
  // `Box<T>` has whichever of several traits its `T` has.
  const isConditional = lines.some(({ text }) => /for (Box|Pin|&)/.test(text));
  return phrases.size > 0
    ? Span.of(isConditional ? "May be " : "Returns ").add(
        Span.join([...phrases.values()], isConditional ? " or " : " and "),
      )
    : undefined;
}

/** Some releases of rustdoc put an impl and its associated type in one element. */
function statementsOf(line: Span): Span[] {
  const at = line.text.search(/(?<=\s)type \w+ = /);
  return (at < 0 ? [line] : [line.slice(0, at), line.slice(at)]).map((each) => each.trim());
}

/** Shortens `<U as IntoIterator>::Item` to `U::Item`. */
function shortened(type: Span): Span {
  return type.replace(/;$|<(?=\w+ as )| as [\w:]+(?:<[^<>]*>)?>(?=::)/g, "");
}

/** Reads rustdoc's "notable traits": the ⓘ popup beside a return type, which says that it is an iterator, say. */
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
    return inWords(impls);
  }

  private readData(): Map<string, unknown> {
    const start = 'id="notable-traits-data">';
    const from = this.pageHtml.lastIndexOf(start) + start.length;
    try {
      return new Map(Object.entries(JSON.parse(this.pageHtml.slice(from, this.pageHtml.indexOf("</script>", from)))));
    } catch {
      // The data is optional: the signatures are complete without it.
      return new Map();
    }
  }
}
