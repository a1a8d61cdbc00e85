import { sep } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Analysis, Thoroughness } from "../../../code/analysis.ts";
import { type Meaning, meaningOf, meaningOfQuoted, tokenAt } from "../../../code/meaning.ts";
import type { Syntax } from "../../../code/syntax.ts";
import { quotedPathAt, wordAt } from "../../../code/word.ts";
import { DocsError, failedWith } from "../../../model/errors.ts";
import { offsetOf } from "../../../model/text.ts";
import type { Item } from "../../../types/item.ts";
import { addressOfRow } from "../../catalog/entries.ts";
import { defaultSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import { findBookAttribute, resolveAttribute } from "../attributes/attributes.ts";
import { findAttributeDocs, unknownAttribute } from "../attributes/helpers.ts";
import { findHiddenDerive } from "../attributes/hidden-derives.ts";
import { entriesOf } from "../choices.ts";
import { findLint } from "../lints.ts";
import { resolveQuery } from "../query.ts";
import type { Resolution } from "../resolution.ts";
import { findAnalyzerAnswer } from "./analyzer.ts";
import { wouldGetPage } from "./buildable.ts";
import { CodeReader, type Example } from "./code-reader.ts";
import { docLinkReader } from "./doc-link.ts";
import { builtRowOf, definitionOf } from "./items.ts";

export interface CursorRequest {
  lines: string[];
  /** `row` and `column` count from 0, and `column` is in bytes. */
  row: number;
  column: number;
  file?: string;
  example?: Example;
  /** What rust-analyzer answered, if it is attached. */
  docsUrl?: string;
  hover?: string;
  definition?: { file: string; line: number };
}

/** What our own analysis says about a position, without rust-analyzer. */
interface Reading {
  word: string;
  meaning: Meaning | { type: "query"; text: string };
  reader: CodeReader;
  analysis?: Analysis;
  /** The answer would be certain, but some indexes that could change it are still being fetched. */
  isUnchecked?: boolean;
}

/** Whether the word is a format string's placeholder, as `name` and `width` are in "{name:width$}". */
function isPlaceholder(text: string, { start, word }: { start: number; word: string }): boolean {
  return text[start - 1] === "{" || text[start + word.length] === "$";
}

function meaningAt(
  analysis: Analysis,
  root: Syntax,
  offset: number,
  found: ReturnType<typeof wordAt>,
): Reading["meaning"] {
  if (
    root.text[offset] === "?" &&
    tokenAt(analysis, root, offset - 1)?.kind !== "String" &&
    /[\w)\]]/.test(root.text[offset - 1] ?? "") &&
    !/^\s*\/\//.test(root.text.slice(root.text.lastIndexOf("\n", offset) + 1, offset))
  )
    return { type: "query", text: "?" };
  if (!found) throw new DocsError("nothing", { cause: "there is no name under the cursor" });
  const token = tokenAt(analysis, root, found.start);
  if (token?.kind.endsWith("String") && isPlaceholder(root.text, found)) return { type: "local" };
  if (token) return meaningOf(analysis, token);
  const path = quotedPathAt(root.text, found.start, found.word);
  return path && /^\p{Lu}|::/u.test(path) ? meaningOfQuoted(analysis, root, found.start, path) : { type: "unknown" };
}

async function read(reader: CodeReader, request: CursorRequest, thoroughness: Thoroughness): Promise<Reading> {
  const { lines, row, file, example } = request;
  const text = lines.join("\n");
  const offset = offsetOf(request);
  const found = wordAt(text, offset);
  const word = found?.word ?? "";
  if (/^E\d{4}$/i.test(word)) return { word, reader, meaning: { type: "query", text: word } };
  const linkAt = await docLinkReader(file, lines[row]);
  return reader.analyse({ file, text, example, thoroughness }, (analysis, root) => {
    const linked = linkAt?.(analysis, root, offset);
    const meaning = linked
      ? { type: "items" as const, items: [linked], isCertain: true }
      : meaningAt(analysis, root, offset, found);
    return { word, reader, analysis, meaning };
  });
}

function isSettled({ meaning }: Reading): boolean {
  return meaning.type === "items" ? meaning.isCertain : meaning.type !== "unknown";
}

/** Long enough to read indexes from the cache, and too short for the user to notice. */
const CHECK_MS = 250;

/**
 * Another crate's trait may shadow a method such as `iter` on a `Vec`. That is rare, so we do not wait for a download
 * to check: until the trait's index is loaded, the method is offered as a candidate instead of being opened.
 */
async function readPromptly(context: Context, request: CursorRequest): Promise<Reading> {
  const hasty = await read(new CodeReader(context), request, "hasty");
  if (!hasty.analysis?.wasHasty || !isSettled(hasty)) return hasty;
  const strict = read(new CodeReader(context), request, "strict").catch(() => hasty);
  const { meaning } = hasty;
  const unchecked =
    meaning.type === "items" ? { ...hasty, meaning: { ...meaning, isCertain: false }, isUnchecked: true } : hasty;
  return Promise.race([strict, setTimeout(CHECK_MS, unchecked, { ref: false })]);
}

/** Whether our own analysis is certain, so that the editor need not wait for rust-analyzer. */
export async function isCursorSettled(context: Context, request: CursorRequest): Promise<boolean> {
  return isSettled(await readPromptly(context, request));
}

/** A longer name would push the message past 80 columns, and cause Neovim's hit-enter prompt. */
const LONGEST_NAME = 15;

function sayWhyDefinition(context: Context, name: string, canBeBuilt: boolean): void {
  const subject = name.length > LONGEST_NAME ? "this item" : name;
  context.notice(
    `${subject} has no page${canBeBuilt ? "; :RustDocs build makes pages" : ", so this is its definition"}`,
  );
}

async function resolveOwnItem(
  context: Context,
  reader: CodeReader,
  analysis: Analysis,
  item: Item,
): Promise<Resolution> {
  const row = await builtRowOf(context, reader, analysis, item);
  if (row) return { type: "address", address: addressOfRow(context, row) };
  const location = definitionOf(analysis, item);
  const name = item.name || "this crate";
  if (!location)
    throw new DocsError("nothing", { subject: name, cause: "{subject} is defined in this code, and has no page" });
  sayWhyDefinition(context, name, await wouldGetPage(context, location, item.node));
  return { type: "definition", location };
}

async function resolveReading(context: Context, reading: Reading, source: string): Promise<Resolution> {
  const { word, meaning, reader, analysis } = reading;
  if (meaning.type === "query") return resolveQuery(context, meaning.text);
  if (meaning.type === "local")
    throw new DocsError("nothing", { subject: word, cause: "{subject} is a local name, which has no docs" });
  if (meaning.type === "lint") return { type: "address", address: await findLint(context, meaning.name) };
  if (meaning.type === "feature") return resolveAttribute(context, `#![feature(${meaning.name})]`);
  if (meaning.type === "derive") return { type: "address", address: await findHiddenDerive(context, meaning.derive) };
  if (meaning.type === "attribute") {
    const builtIn = meaning.macro ? undefined : await findBookAttribute(context, meaning.name);
    const address = builtIn ?? (await findAttributeDocs(context, meaning));
    if (address) return { type: "address", address };
    throw reader.failures[0] ?? (await unknownAttribute(context, meaning));
  }
  const items = meaning.type === "items" ? meaning.items : [];
  const [first] = items;
  if (first && analysis && isSettled(reading))
    return first.docs
      ? { type: "address", address: addressOfRow(context, first.docs) }
      : resolveOwnItem(context, reader, analysis, first);
  const entries = entriesOf(items.flatMap(({ docs }) => docs ?? []));
  if (entries.length > 0) return { type: "candidates", title: word, entries };
  if (reader.failures.length > 0) throw reader.failures[0];
  const { home, std } = analysis?.surroundings ?? {};
  if (home?.isSource && [home.index, std].every((index) => index?.rowsNamed(word).length === 0))
    throw new DocsError("missing", {
      subject: word,
      cause: `{subject} has no page in the docs of ${source}`,
      advice: "it may be private",
    });
  return { type: "search", query: word, source };
}

async function isOwnFile(context: Context, file: string): Promise<boolean> {
  const crates = (await context.projectIfSound())?.crates ?? [];
  return crates.some(({ isLocal, manifest }) => isLocal && manifest && file.startsWith(manifest.folder + sep));
}

export async function resolveCursor(context: Context, request: CursorRequest): Promise<Resolution> {
  let reading = await readPromptly(context, request);
  if (!isSettled(reading)) {
    const address = await findAnalyzerAnswer(context, request.docsUrl, request.hover).catch((error) =>
      failedWith(error, "missing", "usage") ? undefined : Promise.reject(error),
    );
    if (address) return { type: "address", address };
    if (request.definition && (await isOwnFile(context, request.definition.file))) {
      sayWhyDefinition(context, reading.word, await wouldGetPage(context, request.definition));
      return { type: "definition", location: { ...request.definition, isRecovered: false } };
    }
    if (!reading.isUnchecked) reading = await read(new CodeReader(context), request, "guessing");
  }
  return resolveReading(context, reading, request.example?.source ?? defaultSource(context));
}
