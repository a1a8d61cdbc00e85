import { mkdirSync, readFileSync, rmdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DOCS_RS } from "../../model/address.ts";
import { errorCode } from "../../model/errors.ts";
import { CRATES_IO, type Settings } from "../../model/settings.ts";
import { isBackground } from "../../model/task.ts";
import { WorkQueue } from "../work/queue.ts";

/** The public services ask for no more than one request a second. */
const PUBLIC_PACE_MS = 1000;
/** The lock is held for one read and one write, so an older one was left by a process that was killed. */
const ABANDONED_AFTER_MS = 2000;

export function isPublicService(baseUrl: string): boolean {
  return [DOCS_RS, CRATES_IO].some((url) => new URL(url).hostname === new URL(baseUrl).hostname);
}

/** The time between two background requests to a service. */
export function paceOf(baseUrl: string, { paceMs = 0 }: Pick<Settings, "paceMs">): number {
  return isPublicService(baseUrl) ? Math.max(paceMs, PUBLIC_PACE_MS) : paceMs;
}

/**
 * A rate limit that all processes with the same cache share, through a file that holds the time of the last request.
 */
export class SharedPace {
  private ownLastRequest = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly file: string,
    private readonly intervalMs: number,
    private readonly now = Date.now,
  ) {}

  tryClaim(): boolean {
    if (!this.isLongAgo(this.ownLastRequest) || !this.claimInFile()) return false;
    this.ownLastRequest = this.now();
    return true;
  }

  /** A time in the future means that the clock was put back. */
  private isLongAgo(time: number): boolean {
    return !(time <= this.now() && this.now() - time < this.intervalMs);
  }

  private claimInFile(): boolean {
    const lock = `${this.file}.lock`;
    try {
      mkdirSync(dirname(lock), { recursive: true });
      const lockedAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
      if (lockedAt !== undefined && Math.abs(Date.now() - lockedAt) > ABANDONED_AFTER_MS) rmdirSync(lock);
      mkdirSync(lock);
      try {
        if (!this.isLongAgo(Number(readFileSync(this.file, { encoding: "utf8", flag: "a+" }) || Number.NaN)))
          return false;
        writeFileSync(this.file, String(this.now()));
        return true;
      } finally {
        rmdirSync(lock);
      }
    } catch (error) {
      const isContended = error instanceof Error && "path" in error && error.path === lock;
      // If the cache cannot be written, each process limits only its own requests.
      return !(isContended && ["EEXIST", "ENOENT"].includes(errorCode(error) ?? ""));
    }
  }
}

/** The queue that rate-limits background requests to a service. A user's request passes at once. */
export function pacerFor(service: string, baseUrl: string, settings: Settings): WorkQueue | undefined {
  const intervalMs = paceOf(baseUrl, settings);
  const file = join(settings.cacheDir, "pace", `${service}-${new URL(baseUrl).host.replace(/\W/g, "_")}`);
  const pace = new SharedPace(file, intervalMs);
  return intervalMs > 0 ? new WorkQueue((options) => !isBackground(options) || pace.tryClaim()) : undefined;
}
