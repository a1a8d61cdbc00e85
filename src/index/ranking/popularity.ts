/** The popularity that an item gains from `count` references on one page. References from many pages count for more. */
export function mentionsOf(count: number): number {
  return count === 0 ? 0 : 1 + Math.log2(count);
}

/** How often each name is called as `.name(` or `::name(`, in Markdown or in highlighted HTML. */
export function countCalls(text: string, counts = new Map<string, number>()): Map<string, number> {
  for (const [, name = ""] of text.matchAll(/[.:]([a-z_]\w*)\(/g)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** The last two segments of a path, as in `io::Error`. People write this to tell items of one name apart. */
export function shortPath(path: string): string {
  return path.slice(path.lastIndexOf(":", path.lastIndexOf("::") - 1) + 1);
}

const isWordCode = (code: number) =>
  code === 95 || (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);

/** Counts the pages whose comments mention each short path, and each type that a path starts with. */
export function countWrittenPaths(rows: { page: string; comment: string }[]): Map<string, number> {
  const counts = new Map<string, number>();
  const lastPages = new Map<string, string>();
  const count = (path: string, page: string) => {
    if (lastPages.get(path) !== page) counts.set(path, (counts.get(path) ?? 0) + 1);
    lastPages.set(path, page);
  };
  for (const { page, comment } of rows) {
    for (let at = comment.indexOf("::"); at >= 0; at = comment.indexOf("::", at + 2)) {
      let [start, end] = [at, at + 2];
      while (isWordCode(comment.charCodeAt(start - 1))) start--;
      while (isWordCode(comment.charCodeAt(end))) end++;
      // `std::vec::Vec` is not about the module, but `Vec::new` is about the type.
      if (comment[end] !== ":") count(comment.slice(start, end), page);
      if (comment.charAt(start) <= "Z") count(comment.slice(start, at), page);
    }
  }
  return counts;
}
