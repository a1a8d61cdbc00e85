import type { CrateSummary, CrateVersion } from "../../io/web/crates-io.ts";
import type { ReleaseAddress } from "../../model/release-page.ts";
import type { Feature } from "../catalog/packages/features.ts";
import type { Context } from "../context.ts";
import { resolveCrate, resolveCrateWords, type Whereabouts } from "../resolve/crate-page.ts";

/** Crates as crates.io and their packages describe them. */
export const crates = {
  search(context: Context, query: string): Promise<CrateSummary[]> {
    return context.library.cratesIo.search(query, context.options.signal);
  },

  /** Highest first, with the yanked ones. */
  versions(context: Context, name: string): Promise<CrateVersion[]> {
    return context.library.cratesIo.versions(name, context.options.signal);
  },

  /** The overview, or another of `CRATE_PARTS`, of `NAME[@VERSION]`. */
  page(context: Context, crate: string, part?: string): Promise<ReleaseAddress> {
    return resolveCrate(context, crate, part);
  },

  /** As `page`, for the words after `:RustDocs crate`. With no name among them, it is the crate at the cursor. */
  pageHere(context: Context, words: string[], here: Whereabouts): Promise<ReleaseAddress> {
    return resolveCrateWords(context, words, here);
  },

  async features(context: Context, release: ReleaseAddress): Promise<Feature[]> {
    return (await import("../actions/features.ts")).listFeatures(context, release);
  },
};
