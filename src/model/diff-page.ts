// The address of the page that shows what changed between two releases.

import { type ReleaseAddress, releaseAddress } from "./release-page.ts";

export interface DiffRequest {
  name: string;
  /** `from` and `to` may each be an exact version or a version requirement. */
  from: string;
  to: string;
  /** Limits the page to one item or member, named by its path in either release. */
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
