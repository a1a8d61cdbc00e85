import { DocsError } from "../model/errors.ts";
import { stringOf, stringsOf, type Table, tableOf } from "../model/table.ts";

/** A request's arguments. Lua cannot tell an empty list from an empty table, so neither does this. */
export class Params {
  private readonly values: Table;

  constructor(values: unknown) {
    this.values = tableOf(values);
  }

  optional(name: string): string | undefined {
    return stringOf(this.values[name]);
  }

  text(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw new DocsError("usage", `${name} must be a string`);
    return value;
  }

  texts(name: string): string[] {
    return stringsOf(this.values[name]);
  }

  number(name: string, fallback: number): number {
    const value = this.values[name];
    return typeof value === "number" ? value : fallback;
  }

  flag(name: string): boolean {
    return this.values[name] === true;
  }
}
