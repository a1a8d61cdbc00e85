import type { Steps } from "../../model/steps.ts";
import { Span } from "../span.ts";
import { $, parseHtml } from "../tree.ts";
import { qualifiersIn } from "./namesakes.ts";
import type { Part } from "./parts.ts";

/** Reads HTML from the script. Its links are relative to the site's root, and `rootPath` leads there from the page. */
type FragmentReader = (html: string, rootPath: string, qualifiers: Map<string, string>) => Steps<Part[]>;

function scriptTagOf(html: string): Record<string, string | undefined> | undefined {
  const tail = html.slice(Math.max(0, html.lastIndexOf("</main>") - 2000));
  const tag = /<script[^>]* src="[^"]*(?:trait\.impl|type\.impl|implementors)\/[^"]+\.js"[^>]*>/.exec(tail)?.[0];
  return tag === undefined ? undefined : $(parseHtml(tag)).children().attr();
}

/** The URL of the script that adds a trait's implementors from other crates, or a type alias's impls, to the page. */
export function implScriptOf(html: string): string | undefined {
  return scriptTagOf(html)?.src;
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

/** Extracts the data without running the script. In every rustdoc release, a JSON array follows each crate's name. */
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

/** HTML to append to a section. If the page lacks the section, it is created only if `title` is set. */
interface Addition {
  section: string;
  title?: string;
  fragments: string[];
}

function implementors(parts: Part[], script: string, skipped: string[]): Addition[] {
  const shown = new Set(parts.flatMap((part) => (part.type === "definition" ? (part.aliases?.split(",") ?? []) : [])));
  const records = recordsByCrate(script).flatMap(([name, list]) => (skipped.includes(name) ? [] : list));
  const autoTypes = (record: unknown[]) => [record.at(-1)].find(Array.isArray);
  const headers = (chosen: unknown[][]) =>
    chosen.map(([html]) => `<section class="impl"><h3 class="code-header">${html}</h3></section>`);
  const auto = records.filter((record) => autoTypes(record)?.some((type) => shown.has(type)) === false);
  return [
    { section: "implementors", fragments: headers(records.filter((record) => !autoTypes(record))) },
    { section: "synthetic-implementors", fragments: headers(auto) },
  ];
}

function aliasImpls(script: string, selfPath: string): Addition[] {
  const records = recordsByCrate(script).flatMap(([, list]) =>
    list.filter((record) => record.slice(2).includes(selfPath)),
  );
  const fragments = (isOfTrait: boolean) => [
    ...new Set(records.filter((record) => Boolean(record[1]) === isOfTrait).map(([html]) => String(html))),
  ];
  return [
    { section: "implementations", title: "Implementations", fragments: fragments(false) },
    { section: "trait-implementations", title: "Trait Implementations", fragments: fragments(true) },
  ];
}

export function* withScriptedImpls(own: Part[], html: string, script: string, read: FragmentReader): Steps<Part[]> {
  const tag = scriptTagOf(html) ?? {};
  const rootPath = /^(\.\.\/)*/.exec(tag.src ?? "")?.[0] ?? "";
  const crate = /data-current-crate="([^"]*)"/.exec(html)?.[1] ?? "";
  const selfPath = tag["data-self-path"];
  const skipped = [crate, ...(tag["data-ignore-extern-crates"]?.split(",") ?? [])];
  let parts = own;
  for (const { section, title, fragments } of selfPath
    ? aliasImpls(script, selfPath)
    : implementors(own, script, skipped)) {
    const indexOf = (id: string) => parts.findIndex((part) => part.type === "section" && part.id === id);
    const start = indexOf(section);
    if (fragments.length === 0 || (start < 0 && !title)) continue;
    const added: Part[][] = start < 0 ? [[{ type: "section", id: section, title: Span.of(title ?? "") }]] : [];
    const qualifiers = qualifiersIn(fragments.join(""), "");
    for (const fragment of fragments) added.push(yield* read(fragment, rootPath, qualifiers));
    const next =
      start < 0
        ? indexOf("trait-implementations")
        : parts.findIndex((part, at) => at > start && part.type === "section");
    const end = next < 0 ? parts.length : next;
    parts = parts.slice(0, end).concat(added.flat(), parts.slice(end));
  }
  return parts;
}
