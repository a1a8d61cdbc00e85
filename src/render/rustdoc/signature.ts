import { onOneLine } from "../code.ts";
import { Span } from "../span.ts";
import { PAGE_WIDTH } from "../writer.ts";

/** What a heading's own marks take. */
const HEADING_MARKS = "### ``".length;

export interface Signature {
  /** Up to its `where` clause. */
  head: Span;
  /** What the heading shows: with the clause, if that fits. */
  heading: Span;
  /** The lines under the heading: the rest of the clause, and attributes. */
  rest: Span[];
  whole: Span;
}

/** As many of the clause's bounds to a line as fit. */
function packed(clause: Span): Span[] {
  const lines: Span[] = [];
  for (const bound of clause.lines().map((line) => line.trim())) {
    const last = lines.at(-1);
    if (last && (last.text === "where" || last.text.length + bound.text.length + 3 <= PAGE_WIDTH))
      last.add(" ").add(bound);
    else if (bound.text) lines.push(new Span().add(bound));
  }
  return lines;
}

/** `noteWidth` is what must fit on the line beside it. */
export function signatureOf(code: Span, noteWidth = 0): Signature {
  const headAt = /^(?: *#\[.*\]\n+)*/.exec(code.text)?.[0].length ?? 0;
  const attributes = packed(code.slice(0, headAt));
  const found = code.text.slice(headAt).search(/\swhere\b|\n *type /);
  const clauseAt = found < 0 ? code.text.length : headAt + found;
  const head = onOneLine(code.slice(headAt, clauseAt).trim());
  const clause = found < 0 ? [] : packed(code.slice(clauseAt, code.text.replace(/,$/, "").length));
  const withClause = Span.join([head, ...clause], " ");
  const fits = withClause.text.length + HEADING_MARKS + noteWidth <= PAGE_WIDTH;
  return {
    head,
    heading: fits ? withClause : head,
    rest: fits ? attributes : [...clause, ...attributes],
    whole: Span.join([...attributes, withClause], " "),
  };
}

/** Tells `impl<T: Bound> Trait<Argument> for Type` from an inherent impl, and finds the link on `Trait`. */
export function traitOfImpl(head: Span): { url?: string } | undefined {
  let depth = 0;
  let url: string | undefined;
  for (const match of head.text.matchAll(/->|[<>]|\w+/g)) {
    if (match[0] === "<") depth++;
    else if (match[0] === ">") depth--;
    else if (depth === 0 && match[0] === "for" && head.text[match.index + 3] === " ") return { url };
    else if (depth === 0) url ??= head.links.find((link) => link.start === match.index)?.url;
  }
  return undefined;
}
