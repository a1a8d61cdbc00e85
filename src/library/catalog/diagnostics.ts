import { createHash } from "node:crypto";
import {
  type DiagnosticAddress,
  diagnosticAddress,
  diagnosticKey,
  type StoredDiagnostic,
} from "../../model/diagnostic.ts";
import type { Context } from "../context.ts";

/** The same message at the same place has the same page. */
export function addressOfDiagnostic(identity: unknown, rest: string): DiagnosticAddress {
  return diagnosticAddress(createHash("sha256").update(JSON.stringify(identity)).digest("hex").slice(0, 8), rest);
}

/** The cache may be read-only, so the latest ones stay in memory too. */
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
