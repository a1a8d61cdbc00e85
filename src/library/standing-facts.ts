import type { Reporter } from "../model/task.ts";

/** A crate, with or without its version, as the subject of a message. */
const SUBJECT = /(?<=^|^could not get )[\w-]+(?:[ @]\d[\w.+-]*)?(?=: | has no docs | is neither | from )/;

/** One line for what befell several crates alike. */
export function grouped(messages: string[]): string[] {
  const alike = new Map<string, string[]>();
  for (const message of messages) {
    const key = message.replace(SUBJECT, "");
    alike.set(key, [...(alike.get(key) ?? []), message]);
  }
  return [...alike.values()].map(([first = "", ...others]) => {
    const subjects = [...new Set([first, ...others].map((message) => SUBJECT.exec(message)?.[0]))];
    if (subjects.length === 1) return first;
    return first
      .replace(SUBJECT, subjects.join(", "))
      .replace(" has no docs", " have no docs")
      .replace(" is neither", " are neither");
  });
}

/** What stays true from one command to the next, and so is said once in a session. */
export class StandingFacts {
  private readonly told = new Set<string>();

  constructor(private readonly reporter: Reporter) {}

  tell(...facts: string[]): void {
    const untold = facts.filter((fact) => !this.told.has(fact));
    for (const fact of untold) this.told.add(fact);
    for (const line of grouped(untold)) this.reporter.notice(line);
  }
}
