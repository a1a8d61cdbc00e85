import type { Context } from "../library/index.ts";
import type { Flags } from "./arguments.ts";

export interface Command {
  flags: (keyof Flags)[];
  /** The name of its first operand, if that is required. */
  needs?: string;
  mostOperands: number;
  /** Returns false for a failure that it has already reported. */
  run(context: Context, operands: string[], flags: Flags): Promise<boolean | undefined>;
}
