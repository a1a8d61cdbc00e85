import type { Download } from "../../io/store/downloads.ts";
import type { DownloadReport } from "../actions/download.ts";
import type { Context } from "../context.ts";

/** Docs that the user keeps for offline use. Unlike the cache, they are never evicted. */
export const downloads = {
  /** All of them, or the versions of one crate. */
  list(context: Context, name?: string): Download[] {
    return context.library.downloads.list(name);
  },

  /** Downloads a crate, or for "project" its direct dependencies. `onKept` is called as each one finishes. */
  async add(context: Context, source: string, onKept?: (download: Download) => void): Promise<DownloadReport> {
    return (await import("../actions/download.ts")).downloadSource(context, source, onKept);
  },

  /** `NAME` removes every version of a crate, and `NAME@VERSION` one. */
  async remove(context: Context, crate: string): Promise<Download[]> {
    return (await import("../actions/download.ts")).removeDownloads(context, crate);
  },
};
