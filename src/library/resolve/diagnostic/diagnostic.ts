// Resolves a diagnostic from rustc or clippy to the page that explains it.

import { bufferName } from "../../../model/address.ts";
import { quotedNames, type StoredDiagnostic } from "../../../model/diagnostic.ts";
import { unlessCancelled } from "../../../model/errors.ts";
import { addressOfDiagnostic, keepDiagnostic } from "../../catalog/diagnostics.ts";
import type { Context } from "../../context.ts";
import { findLint } from "../lints.ts";
import type { Resolution } from "../resolution.ts";
import { resolveNames } from "./names.ts";

/** A diagnostic from a language server or the quickfix list. */
export interface Diagnostic {
  message: string;
  code?: string;
  source?: string;
  severity: string;
  /** What the compiler printed after the message, code snippets included; or else the related messages. */
  more: string[];
  file?: string;
  lines: string[];
  /** `row` and `column` count from 0, and `column` is in bytes. */
  row: number;
  column: number;
}

const MOST_NOTES = 20;

/**
 * Extracts the notes, helps, snippet labels and suggested imports. A list that follows a note is joined to the note.
 */
function notesIn(more: string[]): string[] {
  const notes: string[] = [];
  let isListing = false;
  for (const line of more.flatMap((text) => text.split(/\r?\n/))) {
    const note = /^\s*(?:= )?((?:note|help): .*)/.exec(line)?.[1];
    const label = /^\s+\|[\s|_^~+-]*(?<=[\s^-])([\p{L}`.].*)/u.exec(line)?.[1];
    const suggested = /^\s*\d+ \+ (use .*)/.exec(line)?.[1];
    const item: string | false | undefined = isListing && /^ {6,}([^\s|].*)/.exec(line)?.[1];
    if (item) notes.push(`${notes.pop()} ${/^and \d+ others$|`/.test(item) ? item : `\`${item}\``}`);
    else if (suggested) notes.push(`\`${suggested}\``);
    else notes.push(...(note ? [note] : (label?.split(/\s+[\^-]{3,}\s+/) ?? [])));
    isListing = Boolean(item) || note?.endsWith(":") === true;
  }
  return notes;
}

function lintOf({ code = "", source, message, more }: Diagnostic): string | undefined {
  if (/^[a-z]+::\w+$/.test(code)) return code;
  if (/^[a-z\d_]+$/.test(code)) return source === "clippy" ? `clippy::${code}` : code;
  return code ? undefined : /`#\[(?:warn|deny|forbid)\(([\w:]+)\)\]`/.exec([message, ...more].join("\n"))?.[1];
}

export async function resolveDiagnostic(context: Context, diagnostic: Diagnostic): Promise<Resolution> {
  const lint = lintOf(diagnostic);
  if (lint) return { type: "address", address: await findLint(context, lint) };
  const { message, more, severity, file, lines, row, column } = diagnostic;
  const code = /\bE\d{4}\b/.exec(diagnostic.code || message)?.[0];
  const [first = "", ...rest] = message.replace(/^(error|warning)?\[E\d+\]: /, "").split(/\r?\n/);
  const printed = notesIn(more);
  const isPrinted = (line: string) => printed.some((note) => note.includes(line.trim()));
  const notes = new Set([...rest.filter((line) => !isPrinted(line)).map((line) => line.trim()), ...printed]);
  const texts = [first, ...[...notes].filter((note) => note !== "" && note !== first).slice(0, MOST_NOTES)];
  const offset = [...lines.slice(0, row), Buffer.from(lines[row] ?? "").toString("utf8", 0, column)].join("\n").length;
  const position = { file, text: lines.join("\n"), offset };
  const found = await resolveNames(context, position, texts.flatMap(quotedNames)).catch(unlessCancelled);

  const identity = [file, row, texts];
  const stored: StoredDiagnostic = { severity, texts, code: lines[row]?.trim() ?? "", urls: [], places: [] };
  stored.places.push({ file: file ?? "", line: row + 1 });
  for (const [path, named] of found ?? []) {
    const number = "url" in named ? undefined : stored.places.push(named) - 1;
    stored.urls.push([path, "url" in named ? named.url : bufferName(addressOfDiagnostic(identity, `file/${number}`))]);
  }
  const address = addressOfDiagnostic(identity, code ?? severity);
  await keepDiagnostic(context, address, stored);
  return { type: "address", address };
}
