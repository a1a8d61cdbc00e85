import { getHeapStatistics } from "node:v8";
import type { IdleSteps } from "./idle-work.ts";

const WORTH_COLLECTING_BYTES = 64 * 2 ** 20;

/** V8 collects garbage only while it allocates, so an idle host would hold on to a large search's memory. */
export class Garbage {
  private liveBytes = 0;

  hasPiledUp(): boolean {
    return getHeapStatistics().used_heap_size - this.liveBytes > WORTH_COLLECTING_BYTES;
  }

  /** Uses an in-process inspector session, which opens no port. `--expose-gc` would invalidate V8's code cache. */
  async *collect(): IdleSteps {
    const session = new (await import("node:inspector/promises")).Session();
    session.connect();
    await session.post("HeapProfiler.collectGarbage");
    // An inspector session must not be disconnected inside its own callback.
    yield await new Promise(setImmediate);
    session.disconnect();
    this.liveBytes = getHeapStatistics().used_heap_size;
  }
}
