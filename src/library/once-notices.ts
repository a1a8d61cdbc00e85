import { addTo } from "../model/maps.ts";
import type { Reporter } from "../model/task.ts";

/** A crate, with or without its version, as the subject of a message. */
const SUBJECT =
  /(?<=^(?:could not get |the (?:bin|example) )?)[\w-]+(?:[ @]\d[\w.+-]*)?(?=: | has no docs| is neither | from | is a )|(?<=^docs\.rs (?:failed to build|is still building|has no crate named|has no version \S+ of|has no archive of) )[\w-]+(?: \d[\w.+-]*)?/;
const MOST_NAMED = 5;

/** What a message has in common with one of the same kind about another crate. */
function gistOf(message: string): string {
  const name = SUBJECT.exec(message)?.[0].split(/[ @]/)[0];
  if (!name) return message;
  const words = message.replace(SUBJECT, "").split(/([^\w-]+)/);
  return words
    .filter((word) => word !== name)
    .join("")
    .replace(/\d+\.\d+\.\d+[\w.+-]*|(?<=cargo doc -p )[\w-]+/g, "");
}

function merged(messages: string[]): string[] {
  const subjects = [...new Set(messages.map((message) => SUBJECT.exec(message)?.[0]))];
  const [first = ""] = messages;
  if (subjects.length === 1) return [...new Set(messages)];
  const isSameAdvice = messages.every((each) => each.replace(SUBJECT, "") === first.replace(SUBJECT, ""));
  if (!isSameAdvice && messages.length <= MOST_NAMED) return messages;
  if (!isSameAdvice) return [`${first} (and likewise for ${subjects.length - 1} more crates)`];
  const more = subjects.length > MOST_NAMED ? ` and ${subjects.length - MOST_NAMED} more` : "";
  return [
    first
      .replace(SUBJECT, subjects.slice(0, MOST_NAMED).join(", ") + more)
      .replace(" has no docs", " have no docs")
      .replace(" is neither", " are neither")
      .replace(" is a ", " are each a "),
  ];
}

/** One line for what befell several crates alike. */
export function grouped(messages: string[]): string[] {
  const alike = new Map<string, string[]>();
  for (const message of messages) addTo(alike, gistOf(message), message);
  return [...alike.values()].flatMap(merged);
}

/** What stays true from one command to the next, and so is said once in a session. */
export class OnceNotices {
  private readonly told = new Set<string>();

  constructor(private readonly reporter: Reporter) {}

  tell(...facts: string[]): void {
    const untold = facts.filter((fact) => !this.told.has(fact));
    for (const fact of untold) this.told.add(fact);
    for (const line of grouped(untold)) this.reporter.notice(line);
  }
}
