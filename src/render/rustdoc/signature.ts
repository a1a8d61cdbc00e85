import { onOneLine } from "../code.ts";
import { Span } from "../span.ts";
import { PAGE_WIDTH } from "../writer.ts";

/** The width of the Markdown around a heading's signature. */
const HEADING_MARKS = "### ``".length;

export interface Signature {
  /** The signature up to its `where` clause. */
  head: Span;
  /** What the heading shows: `head`, and the `where` clause too if that fits. */
  heading: Span;
  /** The lines under the heading: the `where` clause if it did not fit, and the attributes. */
  rest: Span[];
  whole: Span;
}

/** Packs as many of the clause's bounds on each line as fit. */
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

/** Splits a signature for display. `noteWidth` is the width to reserve on the heading's line for its note. */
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

export interface ImplementedTrait {
  /** With a `!` if the impl is negative. */
  name: string;
  url?: string;
  /** The implementing type, and that type's page if it has one. */
  type: { text: string; url?: string };
}

/** Finds the trait and type of `impl<T: Bound> Trait<A> for Type`, with their links. Undefined for an inherent impl. */
export function traitOfImpl(head: Span): ImplementedTrait | undefined {
  let [depth, name] = [0, ""];
  let url: string | undefined;
  for (const match of head.text.matchAll(/->|[<>]|!?\w+/g)) {
    const [word, at] = [match[0], match.index];
    if (word === "<") depth++;
    else if (word === ">") depth--;
    else if (depth === 0 && word === "for" && head.text[at + 3] === " ") {
      const text = head.text.slice(at + 4);
      // Skip a leading `&`, whose link leads to the page on references.
      const own = at + 4 + (/^(?:&(?:'\w+ )?(?:mut )?|dyn )*/.exec(text)?.[0].length ?? 0);
      return { name, url, type: { text, url: head.links.find(({ start }) => start === own)?.url } };
    } else if (depth === 0) {
      name = (name[0] === "!" ? "!" : "") + word;
      url ??= head.links.find(({ start }) => start === at + Number(word[0] === "!"))?.url;
    }
  }
  return undefined;
}
