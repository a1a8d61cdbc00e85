/** What `count` references from one page add to an item's popularity: many pages say more than one page many times. */
export function mentionsOf(count: number): number {
  return count === 0 ? 0 : 1 + Math.log2(count);
}

/** How often each name is called as `.name(` or `::name(`, in Markdown or in highlighted HTML. */
export function countCalls(text: string, counts = new Map<string, number>()): Map<string, number> {
  for (const [, name = ""] of text.matchAll(/[.:]([a-z_]\w*)\(/g)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}
