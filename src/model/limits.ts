import { DocsError } from "./errors.ts";

const MB = 1024 * 1024;

/** Each limit is well above what real crates need; `doc/performance.md` has the figures. */
export const LIMITS = {
  unpackedJsonBytes: 2048 * MB,
  packedJsonBytes: 256 * MB,
  jsonItemBytes: 64 * MB,
  jsonDepth: 2000,
  pageBytes: 64 * MB,
  htmlDepth: 500,
  typeDepth: 200,
  /** The largest docs archive that we fetch, without the user asking, to index a crate's members. */
  indexArchiveBytes: 128 * MB,
  downloadArchiveBytes: 8192 * MB,
  /** The size of a `.crate` file, its size when unpacked, and the largest file in it that we show. */
  packageBytes: 64 * MB,
  unpackedPackageBytes: 256 * MB,
  packageFileBytes: 4 * MB,
  packageEntries: 100_000,
  queryLength: 1000,
  /** The length of one answer to a coding assistant. */
  answerCharacters: 24_000,
  cacheBytes: 1024 * MB,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes < MB) return `${Math.ceil(bytes / 1024)} KB`;
  const [size, unit] = bytes < 1024 * MB ? [bytes / MB, "MB"] : [bytes / (1024 * MB), "GB"];
  return `${Number(size.toFixed(1))} ${unit}`;
}

export function tooLarge(what: string, limit: number): DocsError {
  return new DocsError("limit", {
    subject: what,
    cause: `{subject} {is} larger than the limit of ${formatBytes(limit)}`,
  });
}

export function checkQueryLength(query: string): void {
  if (query.length <= LIMITS.queryLength) return;
  throw new DocsError("usage", { cause: `the query is longer than the limit of ${LIMITS.queryLength} characters` });
}
