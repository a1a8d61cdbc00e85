// Asks rustc what compiles.
import { execFile } from "node:child_process";
import { dirname } from "node:path";

/** The errors of checking a file, each at the line of the file that rustc blames. */
export function rustcErrors(file, ...args) {
  const all = [
    file,
    "--edition=2021",
    "--crate-type=lib",
    "--emit=metadata",
    "--error-format=json",
    "--cap-lints=allow",
  ];
  const options = { cwd: dirname(file), env: { ...process.env, RUSTC_BOOTSTRAP: "1" }, maxBuffer: 1 << 28 };
  const written = (span) => (span.expansion && span.file_name !== file ? written(span.expansion.span) : span);
  return new Promise((resolve, reject) =>
    execFile("rustc", [...all, ...args], options, (failure, _, stderr) => {
      const messages = stderr.split("\n").flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));
      const errors = messages.flatMap(({ level, code, message, spans }) => {
        const span = level === "error" && spans.find((each) => each.is_primary);
        return span ? { line: written(span).line_start, code: code?.code, message } : [];
      });
      // A run that failed and blames no line has checked nothing.
      if (failure && errors.length === 0) reject(failure);
      else resolve(errors);
    }),
  );
}
