import { getHeapStatistics } from "node:v8";
import type { IdleSteps } from "./idle-work.ts";

const WORTH_COLLECTING_BYTES = 64 * 2 ** 20;

/** V8 collects only as more is allocated, so an idle host would keep what one large search left behind. */
export class Garbage {
  private liveBytes = 0;

  hasPiledUp(): boolean {
    return getHeapStatistics().used_heap_size - this.liveBytes > WORTH_COLLECTING_BYTES;
  }

  /** The session is within the process and opens no port. A flag for `gc()` would void V8's code cache. */
  async *collect(): IdleSteps {
    const session = new (await import("node:inspector/promises")).Session();
    session.connect();
    await session.post("HeapProfiler.collectGarbage");
    // A session must not end inside its own callback.
    yield await new Promise(setImmediate);
    session.disconnect();
    this.liveBytes = getHeapStatistics().used_heap_size;
  }
}
