/** Set on a letter that starts a word: the T and M of `BTreeMap`, the m of `flat_map`. */
export const WORD_START = 0x80;
export const LETTER = 0x7f;

const isUpper = (code: number) => code >= 65 && code <= 90;
const isLower = (code: number) => code >= 97 && code <= 122;
const isDigit = (code: number) => code >= 48 && code <= 57;

/** Encodes a name for matching: one byte per letter, in lower case, without underscores and spaces. */
export function lettersOf(name: string): number[] {
  const letters: number[] = [];
  let afterBreak = true;
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code === 95 || code === 32) {
      afterBreak = true;
      continue;
    }
    const before = name.charCodeAt(at - 1);
    const startsWord =
      afterBreak ||
      (isUpper(code) && (!isUpper(before) || isLower(name.charCodeAt(at + 1)))) ||
      isDigit(code) !== isDigit(before);
    // Letters beyond ASCII share the codes of control characters, which no name has.
    const letter = isUpper(code)
      ? code + 32
      : code < 128
        ? code
        : 1 + ((name[at] ?? "").toLowerCase().charCodeAt(0) % 31);
    letters.push(startsWord ? letter | WORD_START : letter);
    afterBreak = false;
  }
  return letters;
}

/** A bit mask of the letters in a name, so that one comparison rules out most names. */
export function maskOf(letters: readonly number[]): number {
  let mask = 0;
  for (const each of letters) {
    const letter = each & LETTER;
    mask |= 1 << (isLower(letter) ? letter - 97 : 26 + (letter % 5));
  }
  return mask;
}

/** A bit mask of the letters that start a name's words. */
export function initialsOf(letters: readonly number[]): number {
  return maskOf(letters.filter((letter) => letter >= WORD_START));
}

/** One bit for a type's name, whatever its case. */
export function typeBit(name: string): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (Math.imul(hash, 31) + (name.charCodeAt(at) | 32)) | 0;
  return 1 << ((Math.imul(hash, 0x9e3779b1) >>> 0) % 29);
}
