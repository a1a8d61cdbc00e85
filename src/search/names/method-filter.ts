import { checkQueryLength } from "../../model/limits.ts";
import type { Method } from "../../types/methods.ts";
import { NameMatcher } from "./name-matcher.ts";

export function filterMethods(methods: Method[], filter: string): Method[] {
  checkQueryLength(filter);
  if (filter.trim() === "") return methods;
  const matcher = new NameMatcher(filter.trim());
  return methods
    .map((method) => ({ method, matched: matcher.scoreText(method.name) }))
    .filter(({ matched }) => matched > 0)
    .map(({ method, matched }) => ({
      method,
      score: matched - (method.uncallable || method.deprecated ? 25 : 0),
    }))
    .sort((a, b) => Number(a.method.unstable ?? false) - Number(b.method.unstable ?? false) || b.score - a.score)
    .map(({ method }) => method);
}
