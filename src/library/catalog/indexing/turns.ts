import { isBackground, priorityOf, type RequestOptions } from "../../../model/task.ts";

const MOST_AT_ONCE = 2;
/** A job's priority can change while it waits. */
const LOOK_AGAIN_MS = 20;

interface Turn {
  options: RequestOptions;
  begin(): void;
}

const [working, waiting] = [new Set<Turn>(), new Set<Turn>()];
let timer: NodeJS.Timeout | undefined;

function admit(): void {
  for (const turn of [...waiting].sort((a, b) => priorityOf(a.options) - priorityOf(b.options) || 0)) {
    const ahead = [...working].filter(({ options }) => isBackground(turn.options) || !isBackground(options));
    if (ahead.length >= MOST_AT_ONCE) break;
    waiting.delete(turn);
    working.add(turn);
    turn.begin();
  }
  clearTimeout(timer);
  if (waiting.size > 0) timer = setTimeout(admit, LOOK_AGAIN_MS);
}

/** Waits for a thread, and gives the way to hand it back. Background jobs never hold up one that the user waits for. */
export function takeTurn(options: RequestOptions): Promise<() => void> {
  return new Promise((resolve) => {
    const turn: Turn = { options, begin: () => resolve(() => working.delete(turn) && admit()) };
    waiting.add(turn);
    admit();
  });
}
