import { emitKeypressEvents, type Key } from "node:readline";
import { DocsError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { fitted, paint } from "./terminal.ts";

export interface Choices<T> {
  prompt: string;
  query: string;
  matching(query: string): T[];
  label(item: T): string;
}

const [OWN_SCREEN, MAIN_SCREEN] = ["\x1b[?1049h", "\x1b[?1049l"];

/** A list that narrows as the user types. Gives nothing if they leave it without choosing. */
export function select<T>(choices: Choices<T>): Promise<T | undefined> {
  const { stdin, stdout } = process;
  if (!stdin.isTTY || !stdout.isTTY)
    throw new DocsError("usage", { cause: "-i needs a terminal", advice: "leave it out to print the list" });
  let { query } = choices;
  let items = choices.matching(query);
  let cursor = 0;

  const draw = () => {
    const height = Math.max(1, (stdout.rows || 24) - 2);
    const top = Math.max(0, cursor - height + 1);
    const rows = items.slice(top, top + height).map((item, at) => {
      const label = fitted(choices.label(item), 3);
      return top + at === cursor ? paint("bold", `> ${label}`) : `  ${label}`;
    });
    const status = paint("dim", fitted(`${items.length} found · Up/Down move · Enter shows docs · Esc quits`, 1));
    stdout.write(
      `\x1b[2;1H\x1b[J${[status, ...rows].join("\r\n")}\x1b[H\x1b[K${fitted(`${choices.prompt}> ${query}`, 1)}`,
    );
  };

  return new Promise((resolve) => {
    const finish = (item: T | undefined) => {
      stdin.off("keypress", onKey).setRawMode(false).pause();
      stdout.off("resize", draw).write(MAIN_SCREEN);
      resolve(item);
    };
    const onKey = (text: string | undefined, key: Key) => {
      const name = `${key.ctrl ? "ctrl-" : ""}${key.name}`;
      if (["escape", "ctrl-c", "ctrl-d"].includes(name)) return finish(undefined);
      if (name === "return" || name === "enter") return items.length > 0 ? finish(items[cursor]) : undefined;
      if (name === "up" || name === "ctrl-p") cursor = Math.max(0, cursor - 1);
      else if (name === "down" || name === "ctrl-n") cursor = Math.max(0, Math.min(items.length - 1, cursor + 1));
      else {
        if (name === "backspace") query = [...query].slice(0, -1).join("");
        else if (name === "ctrl-u" || name === "ctrl-w") query = "";
        else if (text && text >= " " && !key.ctrl && query.length < LIMITS.queryLength) query += text;
        [items, cursor] = [choices.matching(query), 0];
      }
      draw();
    };
    emitKeypressEvents(stdin);
    stdin.setRawMode(true).on("keypress", onKey).resume();
    stdout.on("resize", draw).write(OWN_SCREEN);
    draw();
  });
}
