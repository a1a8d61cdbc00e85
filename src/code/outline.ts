// Finds function bodies without parsing. They are most of a file, and a lookup needs few of them.

import type { Template } from "./syntax.ts";

export interface Span {
  from: number;
  to: number;
}

const LANDMARK =
  /\/\/.*|\/\*|\b[bc]?r(#*)"[\s\S]*?"\1|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'(?:[^'\\\n]|\\.[^'\n]*)'|\bfn\s+[^\s(]|\w!\s*(?:\w+\s*)?[{([]|[{}()[\];]/gu;

function endOfComment(text: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(text);
    if (!mark) return text.length;
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}

/** The outermost function bodies, braces included, except those in a macro's tokens. Stops at an unclosed body. */
export function functionBodies(text: string): Span[] {
  const bodies: Span[] = [];
  const landmarks = new RegExp(LANDMARK);
  let place: "items" | "signature" | "body" | "macro" = "items";
  let [depth, from] = [0, 0];
  for (let match = landmarks.exec(text); match; match = landmarks.exec(text)) {
    const [token] = match;
    const last = token.at(-1) ?? "";
    if (token === "/*") landmarks.lastIndex = endOfComment(text, landmarks.lastIndex);
    if (token.startsWith("/")) continue;
    const step = "{([".includes(last) ? 1 : "})]".includes(last) ? -1 : 0;
    if (place === "items") {
      if (/^fn\s/.test(token)) [place, depth] = ["signature", 0];
      else if (step > 0 && token.length > 1) [place, depth] = ["macro", 1];
    } else if (place === "body") {
      // Count only braces, so that an unclosed `(` or `[` does not affect the next function.
      if (last === "{" || last === "}") depth += step;
      if (depth > 0) continue;
      bodies.push({ from, to: landmarks.lastIndex });
      place = "items";
    } else if (place === "signature" && depth === 0 && token === "{") [place, depth, from] = ["body", 1, match.index];
    else {
      depth += step;
      if (depth < 0 || (depth === 0 && (place === "macro" || token === ";"))) place = "items";
    }
  }
  return bodies;
}

/** Replaces the inside of each body with spaces, so that all other text keeps its offset. */
export function withBlankBodies(text: string, bodies: Span[]): string {
  const parts = bodies.map(
    ({ from, to }, at) => `${text.slice(bodies[at - 1]?.to ?? 0, from)}{${" ".repeat(to - from - 2)}}`,
  );
  return parts.join("") + text.slice(bodies.at(-1)?.to ?? 0);
}

/** Drops the inside of each body from a template, keeping the braces. */
export function withoutInsides(template: Template, bodies: Span[]): Template {
  let next = 0;
  return template.flatMap((part): Template => {
    if (typeof part === "string") return [part];
    const spans: Span[] = [];
    let { from } = part;
    for (let body = bodies[next]; body && body.from < part.to; body = bodies[++next]) {
      spans.push({ from, to: body.from + 1 });
      from = Math.min(body.to - 1, part.to);
    }
    return [...spans, { from, to: part.to }];
  });
}
