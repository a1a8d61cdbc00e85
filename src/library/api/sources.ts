import type { Visit } from "../../io/store/history.ts";
import type { Build } from "../../io/web/docs-rs-json.ts";
import { checkedTarget } from "../../model/target.ts";
import type { SourceInfo } from "../catalog/collection.ts";
import { type TargetChoice, targetChoices } from "../catalog/sites/platforms.ts";
import { type SourceChoice, sourceChoices } from "../catalog/source-choices.ts";
import { resolveSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";

/** What a picker can search: std, the project, a crate, the books, or the user's history. */
export const sources = {
  /** `own` are the user's project and crates, and `others` are always there. */
  list(context: Context, pinned: string[]): Promise<{ own: SourceChoice[]; others: SourceChoice[] }> {
    return sourceChoices(context, pinned);
  },

  /** Checks that a source exists, and fixes its version. */
  resolve(context: Context, source: string): Promise<SourceInfo> {
    return context.library.tasks.run(
      source,
      context.options,
      async (options) => (await resolveSource(context.with(options), source)).info,
    );
  },

  /** What the user has read, latest first. */
  history(context: Context): Visit[] {
    return context.library.history.visits();
  },

  /** The target triples that docs.rs built a release for, or with no release, those that it usually builds. */
  targets(context: Context, release?: Build): Promise<TargetChoice[]> {
    return targetChoices(context, release);
  },

  /** Reads docs.rs's pages for this target triple from now on. */
  setTarget(context: Context, triple: string): void {
    context.library.target = checkedTarget(triple, "the target");
  },
};
