import { DocsError } from "../../model/errors.ts";
import { LIMITS, tooLarge } from "../../model/limits.ts";

/** An enum, so that the bundler inlines these values into the loop that reads every byte. */
enum Byte {
  quote = 0x22,
  comma = 0x2c,
  colon = 0x3a,
  openArray = 0x5b,
  backslash = 0x5c,
  closeArray = 0x5d,
  openObject = 0x7b,
  closeObject = 0x7d,
}

export interface SplitterListener {
  /** A member of a top-level object, as its key and the JSON text of its value. */
  member(section: string, key: string, json: string): void;
  /** A top-level value. For an object it is `{}`, and comes before the members. */
  value(section: string, json: string): void;
}

export function damagedJson(reason: string): DocsError {
  return new DocsError("damaged", { cause: `the JSON is unreadable (${reason})` });
}

/**
 * Cuts a JSON object into the members of its members as the bytes arrive. A whole file may be longer than V8's longest
 * string, while each piece is small enough for `JSON.parse`, which is left to check what is inside it.
 */
export class JsonSplitter {
  private depth = 0;
  private inString = false;
  private skipNext = false;
  private ended = false;
  /** The depth at which commas separate the pieces wanted now: 1 at the top, 2 within a top-level object. */
  private level = 1;
  private section = "";
  private key: string | undefined;
  /** A top-level object has just closed, so no value is left to report at the next comma. */
  private sectionClosed = false;
  private afterComma = false;
  private held: Buffer[] = [];
  private heldBytes = 0;
  private totalBytes = 0;

  constructor(private readonly listener: SplitterListener) {}

  write(chunk: Buffer): void {
    this.totalBytes += chunk.length;
    if (this.totalBytes > LIMITS.unpackedJsonBytes) throw tooLarge("the unpacked JSON", LIMITS.unpackedJsonBytes);
    if (chunk.length === 0) return;
    const end = chunk.length;
    let start = 0;
    let at = this.skipInner(chunk, this.skipNext ? 1 : 0);
    for (; at < end; at = this.skipInner(chunk, at + 1)) {
      const byte = chunk[at];
      if (byte === Byte.openArray || (byte === Byte.openObject && this.depth === 2)) {
        if (this.depth++ === 0) throw damagedJson("it is not an object");
      } else if (byte === Byte.colon || byte === Byte.comma || byte === Byte.openObject || byte === Byte.closeObject) {
        this.depth = this.punctuation(byte, this.depth, this.take(chunk, start, at));
        start = at + 1;
      }
    }
    this.skipNext = at > end;
    this.held.push(Buffer.from(chunk.subarray(start)));
    this.heldBytes += end - start;
    if (this.heldBytes > LIMITS.jsonItemBytes) throw tooLarge("one item of the JSON", LIMITS.jsonItemBytes);
  }

  end(): void {
    if (!this.ended) throw damagedJson("it is cut short");
    expectBlank(Buffer.concat(this.held).toString());
  }

  /** Passes over strings and whatever is nested in a piece. Returns where the next byte outside them is. */
  private skipInner(chunk: Buffer, from: number): number {
    const [end, level, deepest] = [chunk.length, this.level, LIMITS.jsonDepth];
    let { depth, inString } = this;
    let at = from;
    while (at < end) {
      if (inString) {
        while (at < end) {
          const byte = chunk[at++];
          if (byte === Byte.quote) {
            inString = false;
            break;
          }
          if (byte === Byte.backslash) at++;
        }
        continue;
      }
      const byte = chunk[at];
      if (byte === Byte.quote) inString = true;
      else if (depth <= level) break;
      else if (byte === Byte.closeObject || byte === Byte.closeArray) depth--;
      else if ((byte === Byte.openObject || byte === Byte.openArray) && ++depth > deepest)
        throw new DocsError("limit", { cause: `the JSON nests deeper than the limit of ${deepest} levels` });
      at++;
    }
    this.depth = depth;
    this.inString = inString;
    return at;
  }

  private take(chunk: Buffer, start: number, end: number): string {
    if (this.held.length === 0) return chunk.toString("utf8", start, end);
    const text = Buffer.concat([...this.held, chunk.subarray(start, end)]).toString();
    this.held = [];
    this.heldBytes = 0;
    return text;
  }

  /** Handles a brace, colon or comma. `text` is the JSON since the previous one. Returns the depth after it. */
  private punctuation(byte: number, depth: number, text: string): number {
    if (this.ended || (depth === 0 && byte !== Byte.openObject)) throw damagedJson("it is not one object");
    if (byte === Byte.colon) {
      if (this.key !== undefined || this.sectionClosed) throw damagedJson("a colon is out of place");
      this.key = parseKey(text);
      return depth;
    }
    if (byte === Byte.openObject) {
      expectBlank(text);
      if (depth === 1) {
        if (this.key === undefined) throw damagedJson("a key is missing");
        this.section = this.key;
        this.listener.value(this.section, "{}");
      }
      Object.assign(this, { key: undefined, level: depth + 1, afterComma: false });
      return depth + 1;
    }
    if (this.key !== undefined && depth === 2) this.listener.member(this.section, this.key, text);
    else if (this.key !== undefined) this.listener.value(this.key, text);
    else if (this.sectionClosed || (byte === Byte.closeObject && !this.afterComma)) expectBlank(text);
    else throw damagedJson("a member is missing");
    this.key = undefined;
    this.afterComma = byte === Byte.comma;
    this.sectionClosed = byte === Byte.closeObject;
    if (byte === Byte.comma) return depth;
    this.level = 1;
    this.ended = depth === 1;
    return depth - 1;
  }
}

function expectBlank(text: string): void {
  if (/[^ \t\r\n]/.test(text)) throw damagedJson("there is text between its values");
}

function parseKey(text: string): string {
  if (/^"\w*"$/.test(text)) return text.slice(1, -1);
  const key: unknown = parsePiece(text);
  if (typeof key !== "string") throw damagedJson("a key is not a string");
  return key;
}

/** The caller chooses the type. Nothing checks that the piece really has it. */
export function parsePiece<T>(json: string): T {
  try {
    return JSON.parse(json);
  } catch {
    throw damagedJson("a part of it is not JSON");
  }
}
