// The lines of an example that certainly call a function.

import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { spellsCrate } from "../model/path-text.ts";
import { Definitions } from "../types/definitions.ts";
import { documented } from "../types/item.ts";
import { Analysis, type Surroundings } from "./analysis.ts";
import { meaningOf, tokenAt } from "./meaning.ts";
import { openFile } from "./names/module-tree.ts";
import type { RustParser } from "./syntax.ts";

const HIDDEN_MARK = /^\s*#(?: |$)/;

export interface Call {
  /** Counts from 1. */
  line: number;
  text: string;
}

/** Finds calls using only the indexes that it is given, so a call that depends on another crate is never certain. */
export class CallFinder {
  private readonly definitions: Definitions;
  private readonly pattern: RegExp;

  constructor(
    private readonly parser: RustParser,
    private readonly std: DocIndex,
    private readonly others: DocIndex[],
    private readonly callee: RowRef,
  ) {
    this.definitions = new Definitions(new Set([std, callee.index]));
    const name = callee.index.name(callee.row).replace(/\W/g, "\\$&");
    this.pattern = new RegExp(`(?<![\\w]|\\bfn )${name}\\s*(?:\\(|::<)`, "g");
  }

  /** A quick test of whether the code is worth parsing. */
  mayCall(code: string): boolean {
    return code.search(this.pattern) >= 0;
  }

  /** For a doc example, `home` is the module whose docs contain it. Hidden lines are analysed, but never returned. */
  callsIn(code: string, home?: string[]): Call[] {
    const written = code.split("\n");
    const text = home ? written.map((line) => line.replace(HIDDEN_MARK, "")).join("\n") : code;
    const analysis = new Analysis(this.surroundings(text, home), this.definitions);
    const indexes = [this.callee.index, ...this.others];
    const dependency = (name: string) => indexes.find(({ header }) => spellsCrate(name, header.library));
    const root = openFile(analysis, { rootFile: "", dependency }, "");
    const lines = [...text.matchAll(this.pattern)].flatMap(({ index: offset }) => {
      const token = root && tokenAt(analysis, root, offset);
      const meaning = token && meaningOf(analysis, token);
      const docs = meaning?.type === "items" && meaning.isCertain ? meaning.items[0]?.docs : undefined;
      return docs && documented(docs) === documented(this.callee) ? [text.slice(0, offset).split("\n").length] : [];
    });
    return [...new Set(lines)]
      .map((line) => ({ line, text: written[line - 1]?.trim() ?? "" }))
      .filter((call) => !(home && HIDDEN_MARK.test(call.text)));
  }

  private surroundings(text: string, home: string[] | undefined): Surroundings {
    const { parser, std, callee } = this;
    return {
      parser,
      std,
      thoroughness: "strict",
      read: (file) => (file === "" ? text : undefined),
      parse: (_, content) => parser.parse(content),
      reexported: () => undefined,
      linked: () => undefined,
      isWaiting: () => false,
      home: home && { index: callee.index, segments: home },
    };
  }
}
