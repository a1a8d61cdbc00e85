import { type MessageParts, MOST_NAMED, sentenceLikewise, sentenceOf } from "../model/errors.ts";
import { addTo } from "../model/maps.ts";
import type { Reporter } from "../model/task.ts";

/** Equal for messages that have the same cause, whichever crate each is about. */
function causeKey({ cause, because = [] }: MessageParts): string {
  return JSON.stringify([cause, because.map(causeKey)]);
}

/** Equal for messages of one cause that differ in nothing but their subject. */
function detailKey({ because, advice, fallback }: MessageParts): string {
  return JSON.stringify([because, advice, fallback]);
}

function merged(alike: MessageParts[]): string[] {
  const [first] = alike;
  const subjects = [...new Set(alike.map(({ subject }) => subject))];
  if (first && new Set(alike.map(detailKey)).size === 1) return [sentenceOf(first, subjects)];
  if (first && subjects.length > MOST_NAMED) return [sentenceLikewise(first, subjects.length - 1)];
  return [...new Set(alike.map((each) => sentenceOf(each)))];
}

/** Turns messages into lines. Crates that failed in the same way share one line. */
export function grouped(messages: MessageParts[]): string[] {
  const byCause = new Map<string, MessageParts[]>();
  for (const message of messages) addTo(byCause, causeKey(message), message);
  return [...byCause.values()].flatMap(merged);
}

/** Notices that stay true from one command to the next, and so are shown only once in a session. */
export class OnceNotices {
  private readonly told = new Set<string>();

  constructor(private readonly reporter: Reporter) {}

  tell(...notices: MessageParts[]): void {
    const untold = notices.filter((notice) => !this.told.has(sentenceOf(notice)));
    for (const notice of untold) this.told.add(sentenceOf(notice));
    for (const line of grouped(untold)) this.reporter.notice(line);
  }
}
