import { once } from "node:events";
import type { Reporter } from "../model/task.ts";
import { displayWidth, oneLine } from "../model/text.ts";

const STYLES = { bold: 1, dim: 2, underline: 4, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
export type Style = keyof typeof STYLES;

const PROGRESS_INTERVAL_MS = { terminal: 100, pipe: 2000 };

export function hasColour(): boolean {
  return process.stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function paint(style: Style, text: string): string {
  return hasColour() && text ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Cuts a line to the terminal's width; in a pipe it stays whole. */
export function fitted(text: string, used = 0): string {
  const width = process.stdout.isTTY && process.stdout.columns ? Math.max(0, process.stdout.columns - used) : Infinity;
  return displayWidth(text) <= width ? text : width < 2 ? "" : `${[...text].slice(0, width - 1).join("")}…`;
}

/** Writes to stdout, through the pager if that is a terminal and the lines do not fit. */
export async function print(lines: string[], mayPage = true): Promise<void> {
  if (lines.length === 0) return;
  const text = `${lines.join("\n")}\n`;
  if (mayPage && process.stdout.isTTY && lines.length >= process.stdout.rows && (await page(text))) return;
  await new Promise((resolve) => process.stdout.write(text, resolve));
}

async function page(text: string): Promise<boolean> {
  const { spawn } = await import("node:child_process");
  const { commandWords } = await import("./programs.ts");
  const [program, ...args] = commandWords(process.env.PAGER ?? (process.platform === "win32" ? "more.com" : "less"));
  if (!program) return false;
  const pager = spawn(program, args, { stdio: ["pipe", "inherit", "inherit"], env: { LESS: "FRX", ...process.env } });
  // The user may quit the pager before it has read everything.
  pager.stdin.on("error", () => {}).end(text);
  return once(pager, "exit").then(Boolean, () => false);
}

/**
 * Writes notices and progress to stderr. A terminal gets one line that changes, and a pipe one line for each slow step.
 */
export class StderrReporter implements Reporter {
  private readonly said = new Set<string>();
  private shownAt = performance.now();
  private isShowing = false;

  progress([line]: string[]): void {
    const { isTTY, columns } = process.stderr;
    const step = `progress ${line?.replace(/[\d.]+( ?[KMG]?B\b)?/g, "")}`;
    if (line === undefined) this.clear();
    else if (
      performance.now() - this.shownAt >= PROGRESS_INTERVAL_MS[isTTY ? "terminal" : "pipe"] &&
      !this.said.has(step)
    ) {
      if (!isTTY) this.said.add(step);
      this.shownAt = performance.now();
      this.isShowing = isTTY === true;
      process.stderr.write(isTTY ? `\r\x1b[K${oneLine(line).slice(0, (columns || 80) - 1)}` : `${oneLine(line)}\n`);
    }
  }

  notice(message: string): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    this.clear();
    process.stderr.write(`rust-docs: ${oneLine(message)}\n`);
  }

  clear(): void {
    if (this.isShowing) process.stderr.write("\r\x1b[K");
    this.isShowing = false;
  }
}
