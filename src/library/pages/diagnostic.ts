// A page with the user's compiler message, its names linked, above the compiler's explanation of the error code.

import { basename } from "node:path";
import { bufferName } from "../../model/address.ts";
import {
  type DiagnosticAddress,
  diagnosticAddress,
  explanationFileOf,
  quotedNames,
  type StoredDiagnostic,
} from "../../model/diagnostic.ts";
import { DocsError, unlessCancelled } from "../../model/errors.ts";
import { oneLine } from "../../model/text.ts";
import { withLateLines } from "../../render/insertion.ts";
import { codeSpan, literal, Span } from "../../render/span.ts";
import { PageWriter } from "../../render/writer.ts";
import { keptDiagnostic } from "../catalog/diagnostics.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "./pages.ts";

function linked(written: string, urls: Map<string, string>): Span {
  const whole = Span.of(oneLine(written));
  for (const { path, start, end } of quotedNames(whole.text)) {
    const url = urls.get(path);
    if (url) whole.links.push({ start, end, url });
  }
  const line = new Span();
  let from = 0;
  for (const { 0: quoted, index } of whole.text.matchAll(/`[^`]+`/g)) {
    line.add(literal(whole.slice(from, index))).add(codeSpan(whole.slice(index + 1, index + quoted.length - 1)));
    from = index + quoted.length;
  }
  return line.add(literal(whole.slice(from)));
}

function writeMessage(
  out: PageWriter,
  { file }: DiagnosticAddress,
  { severity, texts, code, urls, places }: StoredDiagnostic,
): void {
  const [message, ...notes] = texts.map((text) => linked(text, new Map(urls)));
  const [place] = places;
  out.line(Span.of(`> **${severity === "error" ? "Error" : "Warning"}:** `).add(message ?? ""));
  out.gap();
  if (place?.file) {
    const url = bufferName(diagnosticAddress(file.split("/", 1)[0] ?? "", "file/0"));
    out.noteLine(literal(Span.of(oneLine(`${basename(place.file)}:${place.line}`), url)));
  }
  if (code) out.fence("rust", Span.of(oneLine(code)));
  out.gap();
  for (const note of notes) out.line(Span.of("- ").add(note));
}

/** `openExplanation` opens the error code's page. If either half is unavailable, the other is shown alone. */
export async function openDiagnostic(
  context: Context,
  address: DiagnosticAddress,
  openExplanation: () => Promise<OpenedPage>,
): Promise<OpenedPage> {
  const stored = keptDiagnostic(context, address);
  const hasExplanation = explanationFileOf(address) !== undefined;
  if (!stored && !hasExplanation)
    throw new DocsError("missing", {
      cause: "this message is no longer kept",
      advice: "run :RustDocs diagnostic on it again",
    });
  if (!stored) return { ...(await openExplanation()), address };
  const explanation = hasExplanation ? await openExplanation().catch(unlessCancelled) : undefined;
  const out = new PageWriter(bufferName(address), `Compiler ${stored.severity === "error" ? "error" : "warning"}`);
  if (!explanation) {
    out.heading(1, Span.of(out.page.title));
    out.line(new Span());
  }
  writeMessage(out, address, stored);
  if (!explanation) return { address, page: out.finish(), line: 1 };
  out.gap();
  out.line(Span.of("---"));
  out.line(new Span());
  const page = withLateLines({ ...explanation.page, introEnd: explanation.line }, out.finish());
  return { address, page: { ...page, introEnd: undefined, lateLines: undefined }, line: explanation.line };
}
