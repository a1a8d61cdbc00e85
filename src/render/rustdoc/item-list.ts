import type { Steps } from "../../model/steps.ts";
import { displayWidth } from "../../model/text.ts";
import { onOneLine, verbatim } from "../code.ts";
import { escapeText } from "../escape.ts";
import type { LinkResolver } from "../links.ts";
import { readProse } from "../prose/reduce.ts";
import { proseOnOneLine } from "../prose/write.ts";
import { codeSpan, padded, Span } from "../span.ts";
import { childElements, type Element, find, findAll, hasClass } from "../tree.ts";
import type { PageWriter } from "../writer.ts";
import type { ItemRow } from "./parts.ts";

/** A few very long names should not push every summary off the screen. */
const WIDEST_ALIGNED = 28;

const isName = (node: Element) => node.name === "dt" || hasClass(node, "item-name") || hasClass(node, "item-left");
const isSummary = (node: Element) => node.name === "dd" || hasClass(node, "desc") || hasClass(node, "item-right");

function cellsOf(list: Element): { name: Element; summary?: Element }[] {
  if (list.name === "table") {
    const rows = findAll(list, (node) => node.name === "tr").map(childElements);
    return rows.flatMap(([name, summary]) => (name ? [{ name, summary }] : []));
  }
  const cells = findAll(list, (node) => isName(node) || isSummary(node));
  return cells.flatMap((name, at) => {
    const next = cells[at + 1];
    return isName(name) ? [{ name, summary: next && isSummary(next) ? next : undefined }] : [];
  });
}

export function* readItemList(list: Element, resolve: LinkResolver): Steps<ItemRow[]> {
  const rows: ItemRow[] = [];
  for (const cells of cellsOf(list)) {
    const badges = cells.name.children.filter((node) => hasClass(node, "stab"));
    const nodes = cells.name.children.filter((node) => !badges.includes(node));
    const name = onOneLine(verbatim(nodes, resolve).trim());
    if (cells.name.attribs.id) name.ids.push(cells.name.attribs.id);
    const isCode =
      escapeText(name.text) !== name.text || find(cells.name, (node) => node.name === "code")?.parent === cells.name;
    rows.push({
      name: isCode ? codeSpan(name) : name,
      badges: badges.map((badge) => readProse(cells.name, resolve, [badge])),
      summary: cells.summary && readProse(cells.summary, resolve),
    });
    yield;
  }
  return rows;
}

/** Writes a module's list of items as two aligned columns. */
export function* writeItemList(out: PageWriter, rows: ItemRow[]): Steps {
  const widths = rows.map((row) => displayWidth(row.name.text)).filter((width) => width <= WIDEST_ALIGNED);
  const width = widths.reduce((a, b) => Math.max(a, b), 0);
  out.gap();
  for (const { name, badges, summary } of rows) {
    const marks = badges.map((badge) => Span.of("(").add(proseOnOneLine(badge)).add(")"));
    const rest = Span.join(summary ? [...marks, proseOnOneLine(summary)] : marks, " ");
    out.line(Span.of("- ").add(rest.text ? padded(name, width).add("  ").add(rest) : name));
    yield;
  }
  out.gap();
}
