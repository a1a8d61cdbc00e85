import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

export const UNFINISHED_SUFFIX = ".part";

/** A temporary path next to `path` that no other process or call will pick. */
export function unfinishedName(path: string): string {
  return `${path}.${process.pid}-${Math.random().toString(36).slice(2)}${UNFINISHED_SUFFIX}`;
}

/** Readers see the old file or the new one, never a part of either. */
export async function writeAtomically(path: string, parts: Uint8Array[], mode?: number): Promise<void> {
  const unfinished = unfinishedName(path);
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(unfinished, parts, { mode });
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true }).catch(() => {});
    throw error;
  }
}
