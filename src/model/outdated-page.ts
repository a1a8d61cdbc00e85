import { addressedVersion, type ReleaseAddress, releaseAddress } from "./release-page.ts";

/** The page is the workspace's, and goes by one of its members. That is private, so its name is sent nowhere. */
export function outdatedAddress({ name, version }: { name: string; version: string }): ReleaseAddress {
  return releaseAddress(name, addressedVersion(version, true), "outdated");
}
