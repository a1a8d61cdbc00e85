import { parseArgs } from "node:util";
import { DocsError } from "../model/errors.ts";

const OPTIONS = {
  source: { type: "string", short: "s" },
  target: { type: "string" },
  limit: { type: "string", short: "n" },
  json: { type: "boolean" },
  brief: { type: "boolean" },
  doc: { type: "boolean" },
  interactive: { type: "boolean", short: "i" },
  open: { type: "boolean" },
  list: { type: "boolean" },
  remove: { type: "boolean" },
  refresh: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

export interface Arguments {
  command?: string;
  operands: string[];
  flags: Flags;
}

/** Hides the dash of a query such as `-> Duration`, which would otherwise read as options. */
const NOT_AN_OPTION = "\0";

export function readArguments(argv: string[]): Arguments {
  const args = argv.map((arg) => (/^-[^\w-]/.test(arg) ? NOT_AN_OPTION + arg : arg));
  try {
    const { values: flags, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const [command, ...operands] = positionals.map((arg) => arg.replace(NOT_AN_OPTION, ""));
    return { command, operands, flags };
  } catch (error) {
    // Node goes on for several sentences, with advice that does not fit this program.
    const [cause = ""] = (error instanceof Error ? error.message : "").split(/\.\s/);
    throw new DocsError("usage", { cause, advice: "see rust-docs --help" });
  }
}

export function limitOf({ limit }: Flags, fallback: number): number {
  if (limit === undefined) return fallback;
  if (!/^[1-9]\d*$/.test(limit))
    throw new DocsError("usage", { cause: `--limit must be a positive whole number, not "${limit}"` });
  return Number(limit);
}
