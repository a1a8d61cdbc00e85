import { lastSegment } from "../../model/entry.ts";
import { kindOfRustdocWord } from "../../model/kind.ts";
import type { IndexDraft } from "../building/draft.ts";
import { countCalls, mentionsOf } from "../ranking/popularity.ts";
import type { ScannedPage } from "./item-page.ts";
import { detached } from "./markup.ts";
import { decoded } from "./raw.ts";

const TITLE_WORDS = new Map(
  Object.entries({
    "associated function": "method",
    "associated type": "associatedtype",
    "associated constant": "associatedconstant",
    field: "structfield",
  }),
);

/** Counts how often each item is linked from the pages scanned, and each method called in its type's examples. */
export class MentionCounter {
  private readonly byTitle = new Map<string, number>();

  count({ ownHtml, members }: ScannedPage): void {
    const onPage = new Map<string, number>();
    // Links to primitives in signatures have no title, only this file name.
    for (const [, title, primitive] of ownHtml.matchAll(/ title="([a-z ]+ [^" ]+)"|primitive\.(\w+)\.html">/g)) {
      const key = title ?? `primitive ${primitive}`;
      onPage.set(key, (onPage.get(key) ?? 0) + 1);
    }
    for (const [title, count] of onPage) {
      const before = this.byTitle.get(title);
      this.byTitle.set(before === undefined ? detached(title) : title, (before ?? 0) + mentionsOf(count));
    }
    if (members.length === 0) return;
    const calls = countCalls(ownHtml);
    for (const member of members) member.mentions += mentionsOf(calls.get(lastSegment(member.path)) ?? 0);
  }

  addTo(draft: IndexDraft, library: string): void {
    for (const [title, mentions] of this.byTitle) {
      const word = title.slice(0, title.lastIndexOf(" "));
      const path = decoded(title.slice(word.length + 1));
      const kind = kindOfRustdocWord(TITLE_WORDS.get(word) ?? word) ?? "mod";
      const row = draft.find(kind, path) ?? draft.find(kind, `${library}::${path}`);
      if (row) row.mentions += mentions;
    }
  }
}
