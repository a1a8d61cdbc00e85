import { addressedVersion, type ReleaseAddress, releaseAddress } from "./release-page.ts";

/**
 * The address of a workspace's "outdated" page, named after one member. It is marked as private, so that the member's
 * name is never sent to a server.
 */
export function outdatedAddress({ name, version }: { name: string; version: string }): ReleaseAddress {
  return releaseAddress(name, addressedVersion(version, true), "outdated");
}
