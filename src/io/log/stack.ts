// Turns a stack's positions in the minified bundle into files and lines of src/.

import { SourceMap, type SourceMapPayload } from "node:module";
import { gunzipSync } from "node:zlib";

/**
 * scripts/load-bundle.js passes this in. It gives the map of the bundle that is running, gzipped and in base64, even if
 * an update has replaced the file since. It is not declared where the tests import src/ directly.
 */
declare const __readSourceMap: (() => string) | undefined;

interface BundleMap extends SourceMapPayload {
  /** Where the build put a `\uXXXX` escape in place of one character, after esbuild had made the map. */
  escapes: [line: number, column: number][];
}

const ESCAPE_GROWTH = "\\uXXXX".length - 1;
const MOST_CAUSES = 3;
const FRAME_IN_BUNDLE = /^ +at .*dist[/\\]rust-docs\.js:(\d+):(\d+)\)?$/gm;

let loaded: { map: SourceMap; escapes: BundleMap["escapes"] } | undefined;

/** `line` and `column` count from 0. */
function sourcePosition(readMap: () => string, line: number, column: number): string | undefined {
  if (!loaded) {
    const payload: BundleMap = JSON.parse(gunzipSync(Buffer.from(readMap(), "base64")).toString());
    loaded = { map: new SourceMap(payload), escapes: payload.escapes };
  }
  let mapped = column;
  for (const [escapeLine, escapeColumn] of loaded.escapes)
    if (escapeLine === line && escapeColumn < mapped) mapped -= ESCAPE_GROWTH;
  const entry = loaded.map.findEntry(line, mapped);
  return "generatedLine" in entry && entry.generatedLine === line
    ? `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`
    : undefined;
}

/** A mapped frame loses its function's name, which the minifier made up. */
function withSourcePositions(stack: string): string {
  if (typeof __readSourceMap === "undefined") return stack;
  try {
    return stack.replace(FRAME_IN_BUNDLE, (frame, line: string, column: string) => {
      const position = sourcePosition(__readSourceMap, Number(line) - 1, Number(column) - 1);
      return position ? `    at ${position}` : frame;
    });
  } catch {
    // With a damaged map, the positions in the bundle are still worth having.
    return stack;
  }
}

/** The stack of an error, followed by those of its causes. */
export function stackOf(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return String(error);
  const own = withSourcePositions(error.stack ?? String(error));
  return error.cause === undefined || depth >= MOST_CAUSES
    ? own
    : `${own}\nCaused by ${stackOf(error.cause, depth + 1)}`;
}
