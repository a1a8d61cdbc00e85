import { createHash } from "node:crypto";
import {
  type DiagnosticAddress,
  diagnosticAddress,
  diagnosticKey,
  type StoredDiagnostic,
} from "../../model/diagnostic.ts";
import type { Context } from "../context.ts";

/** The address is a hash, so the same compiler message at the same place always has the same page. */
export function addressOfDiagnostic(identity: unknown, rest: string): DiagnosticAddress {
  return diagnosticAddress(createHash("sha256").update(JSON.stringify(identity)).digest("hex").slice(0, 8), rest);
}

/** Stores a diagnostic in the cache. Recent ones stay in memory too, in case the cache is read-only. */
export async function keepDiagnostic(
  { library }: Context,
  address: DiagnosticAddress,
  stored: StoredDiagnostic,
): Promise<void> {
  library.diagnostics.set(diagnosticKey(address), stored);
  await library.cache.put(diagnosticKey(address), Buffer.from(JSON.stringify(stored)));
}

export function keptDiagnostic({ library }: Context, address: DiagnosticAddress): StoredDiagnostic | undefined {
  const key = diagnosticKey(address);
  const packed = library.diagnostics.has(key) ? undefined : library.cache.get(key);
  return packed ? JSON.parse(Buffer.from(packed).toString()) : library.diagnostics.get(key);
}
