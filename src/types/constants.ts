// Normalises const generic arguments: `0x02`, `2usize` and `{ 2 }` all become `2`.

const INTEGER = /^(0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)(?:[iu](?:8|16|32|64|128|size))?$/i;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", 0: "\0" };

function codePointOf(written: string): number {
  const hex = /^\\[xu]\{?([\da-f]+)/i.exec(written)?.[1];
  if (hex) return Math.min(Number.parseInt(hex, 16), 0x10ffff);
  const escaped = written.startsWith("\\") ? written.slice(1) : undefined;
  return (escaped ? (ESCAPES[escaped] ?? escaped) : written).codePointAt(0) ?? 0;
}

/** A literal's value, or undefined if the token is not a literal. A `char` becomes `'` and its code point. */
export function constantValue(isNegative: boolean, token: string): string | undefined {
  if (token === "true" || token === "false") return token;
  const [, isByte, character] = /^(b)?'(.+)'$/su.exec(token) ?? [];
  if (character) return `${isByte ? "" : "'"}${codePointOf(character)}`;
  const digits = /^\d/.test(token) ? INTEGER.exec(token.replaceAll("_", ""))?.[1] : undefined;
  return digits && String(isNegative ? -BigInt(digits) : BigInt(digits));
}

export function constantText(value: string): string {
  return value.startsWith("'")
    ? `'${JSON.stringify(String.fromCodePoint(Number(value.slice(1)))).slice(1, -1)}'`
    : value;
}
