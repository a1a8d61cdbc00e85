const PUNCTUATION = /[\p{P}\p{S}]/u;
const PLAIN_MARK = /['"]|\.\.\.|--+/g;

function dashes(count: number): string {
  const ems = count % 3 === 0 ? count / 3 : count % 2 === 0 ? 0 : Math.floor((count - 2) / 3);
  return "—".repeat(ems) + "–".repeat((count - 3 * ems) / 2);
}

/** Converts quotes, dashes and ellipses as rustdoc does. `prose` is `text` with its code and escapes blanked out. */
export function withSmartPunctuation(text: string, prose: string): string {
  if (prose.search(PLAIN_MARK) < 0) return text;
  const parts: string[] = [];
  let done = 0;
  let openSingle: number | undefined;
  let isInDouble = false;
  for (const { 0: mark, index } of prose.matchAll(PLAIN_MARK)) {
    parts.push(text.slice(done, index));
    done = index + mark.length;
    const [before, after] = [prose[index - 1] ?? " ", prose[done] ?? " "];
    const mayOpen = /\S/.test(after) && (/\s/.test(before) || (PUNCTUATION.test(before) && !/[\])]/.test(before)));
    const mayClose = /\S/.test(before) && (/\s/.test(after) || PUNCTUATION.test(after));
    if (mark === "'") {
      if (openSingle !== undefined && mayClose) {
        parts[openSingle] = "‘";
        openSingle = undefined;
      } else if (mayOpen) openSingle = parts.length;
      parts.push("’");
    } else if (mark === '"') {
      const closes: boolean = isInDouble && /\S/.test(before);
      isInDouble = !closes && (isInDouble || /\S/.test(after));
      parts.push(closes ? "”" : "“");
    } else parts.push(mark === "..." ? "…" : dashes(mark.length));
  }
  return parts.join("") + text.slice(done);
}
