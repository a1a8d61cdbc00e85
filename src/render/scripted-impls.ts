import { parseHtml } from "./parse.ts";
import { childElements, type Element, element, find, findAll, findById, hasClass } from "./tree.ts";

/** rustdoc adds two things to a page by script: a trait's implementors from other crates, and a type alias's impls. */
export function implScriptOf(html: string): string | undefined {
  const tail = html.slice(Math.max(0, html.lastIndexOf("</main>") - 2000));
  return /<script[^>]* src="([^"]*(?:trait\.impl|type\.impl|implementors)\/[^"]+\.js)"/.exec(tail)?.[1];
}

/** The end of the JSON array that starts at `start`. */
function arrayEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start, inString = false; at < text.length; at++) {
    const char = text[at];
    if (inString && char === "\\") at++;
    else if (char === '"') inString = !inString;
    else if (!inString && char === "[") depth++;
    else if (!inString && char === "]" && --depth === 0) return at + 1;
  }
  return text.length;
}

/** The script is never run. Every era of it has a crate's name, then a JSON array. */
function recordsByCrate(script: string): [string, unknown[][]][] {
  const found: [string, unknown[][]][] = [];
  const crateName = /"(\w+)"\]?\s*[,:=]\s*(?=\[)/g;
  for (let match = crateName.exec(script); match; match = crateName.exec(script)) {
    const end = arrayEnd(script, crateName.lastIndex);
    try {
      const records: unknown[] = JSON.parse(script.slice(crateName.lastIndex, end));
      found.push([match[1] ?? "", records.map((record) => (Array.isArray(record) ? record : oldRecord(record)))]);
    } catch {
      // One crate's list is unreadable; the others still count.
    }
    crateName.lastIndex = end;
  }
  return found;
}

function oldRecord(record: unknown): unknown[] {
  if (typeof record !== "object" || record === null || !("text" in record)) return [record];
  return "synthetic" in record && record.synthetic && "types" in record ? [record.text, record.types] : [record.text];
}

function fragment(html: unknown, rootPath: string): Element {
  const tree = parseHtml(typeof html === "string" ? html : "");
  for (const link of findAll(tree, (node) => node.tag === "a")) {
    const { href } = link.attributes;
    if (href && !/^(#|\/|[a-z+]+:)/.test(href)) link.attributes = { ...link.attributes, href: rootPath + href };
  }
  return tree;
}

function addImplementors(main: Element, tag: Element, script: string, crate: string): void {
  const rootPath = /^(\.\.\/)*/.exec(tag.attributes.src ?? "")?.[0] ?? "";
  const skipped = [crate, ...(tag.attributes["data-ignore-extern-crates"]?.split(",") ?? [])];
  const autoList = findById(main, "synthetic-implementors-list");
  const shown = new Set(
    (autoList ? findAll(autoList, (node) => hasClass(node, "impl")) : []).flatMap(
      (impl) => impl.attributes["data-aliases"]?.split(",") ?? [],
    ),
  );
  const ownList = findById(main, "implementors-list");
  for (const [name, records] of recordsByCrate(script)) {
    for (const record of skipped.includes(name) ? [] : records) {
      const autoTypes = record.at(-1);
      if (Array.isArray(autoTypes) && autoTypes.some((type) => shown.has(type))) continue;
      const header = element("h3", { class: "code-header" }, fragment(record[0], rootPath).children);
      (Array.isArray(autoTypes) ? autoList : ownList)?.children.push(element("section", { class: "impl" }, [header]));
    }
  }
}

function addAliasImpls(main: Element, tag: Element, script: string): void {
  const rootPath = /^(\.\.\/)*/.exec(tag.attributes.src ?? "")?.[0] ?? "";
  const records = recordsByCrate(script)
    .flatMap(([, list]) => list)
    .filter((record) => record.slice(2).includes(tag.attributes["data-self-path"]));
  const unique = [...new Map(records.map((record) => [record[0], record])).values()];
  const sections = [
    { id: "implementations", title: "Implementations", records: unique.filter((record) => !record[1]) },
    { id: "trait-implementations", title: "Trait Implementations", records: unique.filter((record) => record[1]) },
  ];
  for (const { id, title, records } of sections) {
    if (records.length === 0) continue;
    let list = findById(main, `${id}-list`);
    if (!list) {
      list = element("div", { id: `${id}-list` });
      const later = childElements(main).find((node) => node.attributes.id === "trait-implementations");
      main.children.splice(later ? main.children.indexOf(later) : Infinity, 0, element("h2", { id }, [title]), list);
    }
    for (const record of records) list.children.push(fragment(record[0], rootPath));
  }
}

export function addScriptedImpls(main: Element, script: string, crate: string): void {
  const tag = find(main, (node) => node.tag === "script" && /impl(ementors)?\//.test(node.attributes.src ?? ""));
  if (tag?.attributes["data-self-path"]) addAliasImpls(main, tag, script);
  else if (tag) addImplementors(main, tag, script, crate);
}
