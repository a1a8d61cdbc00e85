import type { FeatureGate } from "../../model/entry.ts";
import type { Steps } from "../../model/steps.ts";
import { oneLine } from "../../model/text.ts";
import { writeProse } from "../prose/write.ts";
import { codeSpan, Span } from "../span.ts";
import type { PageWriter } from "../writer.ts";
import type { ProsePart } from "./parts.ts";

export interface FeatureAdvice {
  /** The item's features by the index, for crates whose pages do not state them. */
  known?: FeatureGate;
  /** Markdown to show under a feature notice, if the reader's project lacks the feature. */
  warn?: (gate: FeatureGate) => string | undefined;
}

export function warningFor(gate: FeatureGate | undefined, features: FeatureAdvice): string | undefined {
  return gate?.length ? features.warn?.(gate) : undefined;
}

function writeQuote(out: PageWriter, markdown: string | undefined): void {
  if (!markdown) return;
  out.gap();
  out.line(Span.of(`> ${oneLine(markdown)}`));
  out.gap();
}

export function* writeNotice(out: PageWriter, { prose, gate }: ProsePart, features: FeatureAdvice): Steps {
  yield* writeProse(out, prose, { level: 4, quote: "> " });
  writeQuote(out, warningFor(gate, features));
}

/** The notices of the page's own item, with the features that the index knows if the page names none. */
export function* writeItemNotices(out: PageWriter, notices: ProsePart[], features: FeatureAdvice): Steps {
  for (const notice of notices) yield* writeNotice(out, notice, features);
  const { known = [] } = features;
  if (known.length === 0 || notices.some(({ gate }) => gate?.length)) return;
  const groups = known.map((group) => group.map((name) => codeSpan(Span.of(name)).text).join(" or "));
  writeQuote(out, `Available on **crate feature ${groups.join(" and ")}** only.`);
  writeQuote(out, warningFor(known, features));
}
