import { spawn } from "node:child_process";
import { DocsError } from "../model/errors.ts";

/** Splits a variable such as `code --wait` into words. No shell is involved, so nothing in a path can run. */
export function commandWords(command: string): string[] {
  return [...command.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map((match) => match[1] ?? match[2] ?? match[3] ?? "");
}

/** How each editor takes a line number. Vi-like editors, Emacs, nano and most others take `+LINE FILE`. */
export function editorArguments(program: string, file: string, line: number): string[] {
  const name = program.replace(/^.*[/\\]|\.(exe|cmd|bat)$/gi, "").toLowerCase();
  if (/^(code|code-insiders|code-oss|codium|vscodium|cursor)$/.test(name)) return ["--goto", `${file}:${line}`];
  return /^(hx|helix|zed|subl)$/.test(name) ? [`${file}:${line}`] : [`+${line}`, file];
}

function run([program = "", ...args]: string[], advice: string): Promise<void> {
  // Windows runs a batch file, such as VS Code's launcher, only through a shell.
  const isBatch = process.platform === "win32" && /(\.(cmd|bat)|^code|^codium)$/i.test(program);
  const quoted = (word: string) => `"${word.replace(/["%]/g, "")}"`;
  const child = isBatch
    ? spawn([program, ...args].map(quoted).join(" "), { stdio: "inherit", shell: true })
    : spawn(program, args, { stdio: "inherit" });
  return new Promise((resolve, reject) => {
    child.on("error", () =>
      reject(new DocsError("missing", { subject: program, cause: "cannot start {subject}", advice })),
    );
    child.on("exit", (status) =>
      status === 0
        ? resolve()
        : reject(new DocsError("missing", { subject: program, cause: `{subject} failed with status ${status}` })),
    );
  });
}

export function openEditor(file: string, line: number): Promise<void> {
  const words = commandWords(process.env.VISUAL || process.env.EDITOR || "");
  if (!words[0]) throw new DocsError("missing", { cause: "no editor is set", advice: "set $EDITOR" });
  return run([...words, ...editorArguments(words[0], file, line)], "check $EDITOR");
}

export function openBrowser(url: string): Promise<void> {
  const system = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] }[String(process.platform)] ?? [
    "xdg-open",
  ];
  return run([...(process.env.BROWSER ? commandWords(process.env.BROWSER) : system), url], "set $BROWSER");
}
