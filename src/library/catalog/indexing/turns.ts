import { type Effort, isBackground, rankOf } from "../../../model/task.ts";

const MOST_AT_ONCE = 2;
/** A job's rank can change while it waits. */
const LOOK_AGAIN_MS = 20;

interface Turn {
  effort: Effort;
  begin(): void;
}

const [working, waiting] = [new Set<Turn>(), new Set<Turn>()];
let timer: NodeJS.Timeout | undefined;

function admit(): void {
  for (const turn of [...waiting].sort((a, b) => rankOf(a.effort) - rankOf(b.effort) || 0)) {
    const ahead = [...working].filter(({ effort }) => isBackground(turn.effort) || !isBackground(effort));
    if (ahead.length >= MOST_AT_ONCE) break;
    waiting.delete(turn);
    working.add(turn);
    turn.begin();
  }
  clearTimeout(timer);
  if (waiting.size > 0) timer = setTimeout(admit, LOOK_AGAIN_MS);
}

/** Waits for a thread, and gives the way to hand it back. Background jobs never hold up one that the user waits for. */
export function takeTurn(effort: Effort): Promise<() => void> {
  return new Promise((resolve) => {
    const turn: Turn = { effort, begin: () => resolve(() => working.delete(turn) && admit()) };
    waiting.add(turn);
    admit();
  });
}
