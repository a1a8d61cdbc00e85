// The address of what changed between two releases.

import { type ReleaseAddress, releaseAddress } from "./release-page.ts";

export interface DiffRequest {
  name: string;
  /** Either may be a requirement. */
  from: string;
  to: string;
  /** The path of the one item or member that is asked about, in either release. */
  path?: string;
}

export function diffAddress({ name, from, to, path }: DiffRequest): ReleaseAddress {
  return releaseAddress(name, from, ["diff", to, ...(path?.split("::") ?? [])].join("/"));
}

export function diffAt({ name, version, file }: ReleaseAddress): DiffRequest | undefined {
  const [word, to, ...segments] = file.split("/");
  return word === "diff"
    ? { name, from: version, to: to || "latest", path: segments.join("::") || undefined }
    : undefined;
}
