import type { Reporter } from "../model/task.ts";

/** One line for what befell several crates alike. */
export function grouped(messages: string[]): string[] {
  const alike = new Map<string, string[]>();
  for (const message of messages) {
    const [, subject = "", predicate = message] =
      /^([\w-]+(?: \d[\w.+-]*)?)(: .*| has no docs .*)$/.exec(message) ?? [];
    alike.set(predicate, [...new Set([...(alike.get(predicate) ?? []), subject])]);
  }
  return [...alike].map(
    ([predicate, subjects]) =>
      subjects.join(", ") + (subjects.length > 1 ? predicate.replace(/^ has/, " have") : predicate),
  );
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
