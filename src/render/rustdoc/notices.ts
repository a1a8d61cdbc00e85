import type { FeatureGate } from "../../model/entry.ts";
import type { Steps } from "../../model/steps.ts";
import { oneLine } from "../../model/text.ts";
import { writeProse } from "../prose/write.ts";
import { codeSpan, Span } from "../span.ts";
import type { PageWriter } from "../writer.ts";
import type { ProsePart } from "./parts.ts";

export interface FeatureAdvice {
  /** The item's features according to the index, for crates whose pages do not state them. */
  known?: FeatureGate;
  /** What to show under a feature notice, if the reader's project lacks the feature. */
  warn?: (gate: FeatureGate) => FeatureWarning | undefined;
}

interface FeatureWarning {
  markdown: string;
  features: string[];
}

export function warningFor(gate: FeatureGate | undefined, features: FeatureAdvice): FeatureWarning | undefined {
  return gate?.length ? features.warn?.(gate) : undefined;
}

function writeQuote(out: PageWriter, markdown: string): void {
  out.gap();
  out.line(Span.of(`> ${oneLine(markdown)}`));
  out.gap();
}

function writeWarning(out: PageWriter, warning: FeatureWarning | undefined): void {
  if (!warning) return;
  writeQuote(out, warning.markdown);
  out.page.lackingFeatures ??= [];
  out.page.lackingFeatures.push({ line: out.lastLine, features: warning.features });
}

export function* writeNotice(out: PageWriter, { prose, gate }: ProsePart, features: FeatureAdvice): Steps {
  yield* writeProse(out, prose, { level: 4, quote: "> " });
  writeWarning(out, warningFor(gate, features));
}

/** Writes the notices of the page's own item. If they name no feature, adds the features that the index knows. */
export function* writeItemNotices(out: PageWriter, notices: ProsePart[], features: FeatureAdvice): Steps {
  for (const notice of notices) yield* writeNotice(out, notice, features);
  const { known = [] } = features;
  if (known.length === 0 || notices.some(({ gate }) => gate?.length)) return;
  const groups = known.map((group) => group.map((name) => codeSpan(Span.of(name)).text).join(" or "));
  writeQuote(out, `Available on **crate feature ${groups.join(" and ")}** only.`);
  writeWarning(out, warningFor(known, features));
}
