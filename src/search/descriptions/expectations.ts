// What the form of a question says about its answer: "is it…" wants a `bool`, and "how many…" a number.

import type { RowRef } from "../../index/doc-index.ts";

interface Expectation {
  question: RegExp;
  signature: RegExp;
  /** An item with such a signature seldom answers a question that does not ask for it. */
  isSpecial: boolean;
}

const EXPECTATIONS: Expectation[] = [
  {
    question: /^\s*(does|has|are|did|check|test)\b|\b(whether|is|exists)\b/i,
    signature: / -> (Result<)?bool\b/,
    isSpecial: true,
  },
  {
    question: /\b(how (many|big|long)|count|number of|length|size)\b/i,
    signature: / -> (usize|u64|u32)\b/,
    isSpecial: false,
  },
  {
    question: /\b(that|by|with|where|if|condition|custom|closure|matching|predicate)\b/i,
    signature: /\bFn(Mut|Once)?\(/,
    isSpecial: true,
  },
  { question: /\b(my|custom|implement\w*|overload\w*)\b/i, signature: /^(pub )?(unsafe )?trait /, isSpecial: false },
];

/** Returns a test of an item: whether its signature is what the question asks for, or special and not asked for. */
export function expectationsOf(text: string): (ref: RowRef) => { isExpected: boolean; isUnasked: boolean } {
  const asked = EXPECTATIONS.filter(({ question }) => question.test(text));
  const unasked = EXPECTATIONS.filter((each) => each.isSpecial && !asked.includes(each));
  return ({ index, row }) => {
    const text = index.signature(row);
    const fits = ({ signature }: Expectation) => signature.test(text);
    return { isExpected: asked.some(fits), isUnasked: unasked.some(fits) };
  };
}
