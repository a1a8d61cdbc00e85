// The pages that the user has visited. Each is a small file of its own, so that two editors never write to one file.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Entry } from "../../model/entry.ts";
import { KINDS } from "../../model/kind.ts";
import { oneLine } from "../../model/text.ts";
import { namesIn, stampOf } from "../files/folder-tree.ts";
import { writeAtomically } from "./atomic-file.ts";

const MOST_VISITS = 300;

export type Visit = Pick<Entry, "path" | "kind" | "url" | "summary" | "crate" | "version">;

/** A file's name starts with the time of the visit, so sorting the names sorts the visits. A file never changes. */
const NAME = /^(\d{16})-([\da-f]{12})\.json$/;

function readVisit(file: string): Visit | undefined {
  try {
    const { path, kind, url, summary, crate, version } = JSON.parse(readFileSync(file, "utf8"));
    const texts = {
      path: oneLine(path),
      url: oneLine(url),
      summary: oneLine(summary),
      crate: oneLine(crate),
      version: oneLine(version),
    };
    return KINDS.includes(kind) ? { ...texts, kind } : undefined;
  } catch {
    return undefined;
  }
}

export class History {
  private readonly folder: string;
  private known = new Map<string, Visit | undefined>();
  private listed: { stamp: string; visits: Visit[] } | undefined;
  private lastTime = 0;

  constructor(cacheFolder: string) {
    this.folder = join(cacheFolder, "history");
  }

  /** The files' names, newest first. */
  private names(): string[] {
    return namesIn(this.folder)
      .filter((name) => NAME.test(name))
      .sort()
      .reverse();
  }

  /** The latest visit of each page, newest first. It returns the same array until a visit is added. */
  visits(): Visit[] {
    const stamp = stampOf(this.folder);
    if (this.listed?.stamp === stamp) return this.listed.visits;
    this.known = new Map(
      this.names().map((name) => [name, this.known.get(name) ?? readVisit(join(this.folder, name))]),
    );
    const urls = new Set<string>();
    const visits = [...this.known.values()].flatMap((visit) =>
      visit && !urls.has(visit.url) && urls.add(visit.url) ? visit : [],
    );
    this.listed = { stamp, visits };
    return visits;
  }

  /** If the cache cannot be written, the visit is dropped silently. */
  async add(visit: Visit): Promise<void> {
    const place = createHash("sha256").update(visit.url).digest("hex").slice(0, 12);
    this.lastTime = Math.max(this.lastTime + 1, Date.now() * 1000);
    const name = `${String(this.lastTime).padStart(16, "0")}-${place}.json`;
    await writeAtomically(join(this.folder, name), [Buffer.from(JSON.stringify(visit))]).catch(() => {});
    const names = this.names();
    const earlier = names.filter((other) => other < name && other.includes(place));
    const oldest = names.filter((other) => !earlier.includes(other)).slice(MOST_VISITS);
    await Promise.all(
      [...earlier, ...oldest].map((other) => rm(join(this.folder, other), { force: true }).catch(() => {})),
    );
    this.listed = undefined;
  }
}
