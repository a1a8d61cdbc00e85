// Takes pictures of a real Neovim: it attaches as a user interface, and has Chromium draw the grid that it is sent.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const CELL = { width: 9, height: 19 };
const PADDING = 10;

const hex = (colour) => `#${colour.toString(16).padStart(6, "0")}`;
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** What Neovim has drawn, cell by cell. */
export class Screen {
  rows = [];
  looks = new Map();
  colours = { foreground: 0xffffff, background: 0 };

  /** `nvim` is a client that is about to attach with `ext_linegrid`. */
  constructor(nvim) {
    nvim.on("notification", (method, batches) => {
      if (method === "redraw") for (const [name, ...calls] of batches) for (const call of calls) this[name]?.(...call);
    });
  }

  default_colors_set(foreground, background) {
    this.colours = { foreground, background };
  }

  hl_attr_define(id, look) {
    this.looks.set(id, look);
  }

  grid_resize(_, width, height) {
    this.rows = Array.from({ length: height }, () => Array(width).fill([" ", 0]));
  }

  grid_clear() {
    for (const row of this.rows) row.fill([" ", 0]);
  }

  grid_line(_, row, start, cells) {
    let [column, look] = [start, 0];
    for (const [text, id = look, count = 1] of cells) {
      look = id;
      this.rows[row].fill([text, id], column, column + count);
      column += count;
    }
  }

  grid_scroll(_, top, bottom, left, right, by) {
    const before = this.rows.map((row) => [...row]);
    for (let row = Math.max(top, top - by); row < Math.min(bottom, bottom - by); row++)
      this.rows[row].splice(left, right - left, ...before[row + by].slice(left, right));
  }

  /** A cell's text, colours and styles. */
  cellAt(row, column) {
    const [text, id] = this.rows[row][column];
    const look = { ...this.colours, ...this.looks.get(id) };
    return look.reverse
      ? { ...look, text, foreground: look.background, background: look.foreground }
      : { ...look, text };
  }

  get text() {
    return this.rows.map((row) => row.map(([text]) => text).join("")).join("\n");
  }

  html() {
    const cell = ({ text, foreground, background, bold, italic, underline, strikethrough }) => {
      const lines = [underline && "underline", strikethrough && "line-through"].filter(Boolean).join(" ");
      const style = [
        `color:${hex(foreground)}`,
        `background:${hex(background)}`,
        bold && "font-weight:bold",
        italic && "font-style:italic",
        lines && `text-decoration:${lines}`,
      ];
      return `<i style="${style.filter(Boolean).join(";")}">${escaped(text)}</i>`;
    };
    const rows = this.rows.map(
      (row, at) => `<div>${row.map((_, column) => cell(this.cellAt(at, column))).join("")}</div>`,
    );
    return `<div style="background:${hex(this.colours.background)};padding:${PADDING}px;width:max-content">${rows.join("")}</div>`;
  }

  get size() {
    return {
      width: this.rows[0].length * CELL.width + 2 * PADDING,
      height: this.rows.length * CELL.height + 2 * PADDING,
    };
  }
}

const STYLE = `body{margin:0;font:15px/${CELL.height}px "DejaVu Sans Mono",monospace} div div{display:flex;height:${CELL.height}px}
  i{font-style:normal;flex:none;width:${CELL.width}px;white-space:pre;text-underline-offset:5px;text-decoration-thickness:1px}`;

/** Writes a PNG of a web page. `CHROMIUM` names the browser, if it is not on PATH by that name. */
export function photograph(url, { width, height }, file) {
  const profile = mkdtempSync(join(tmpdir(), "rust-docs-browser-"));
  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"].map((part) => `--disable-${part}`);
  const flags = ["--headless", "--no-first-run", "--hide-scrollbars", ...quiet, `--user-data-dir=${profile}`];
  // Chromium refuses to start as root with its sandbox on.
  if (process.getuid?.() === 0) flags.push("--no-sandbox");
  try {
    execFileSync(
      process.env.CHROMIUM ?? "chromium",
      [...flags, `--window-size=${width},${height}`, `--screenshot=${file}`, url],
      { stdio: "ignore" },
    );
  } finally {
    rmSync(profile, { recursive: true, force: true });
  }
}

export function photographHtml(html, size, file) {
  const folder = mkdtempSync(join(tmpdir(), "rust-docs-picture-"));
  writeFileSync(join(folder, "screen.html"), `<!doctype html><meta charset="utf-8"><style>${STYLE}</style>${html}`);
  photograph(pathToFileURL(join(folder, "screen.html")).href, size, file);
  rmSync(folder, { recursive: true });
}
