// Where the links in a package's Markdown lead.

import { posix } from "node:path";
import { staysInside, withFragment } from "../../../model/address.ts";
import { decodeComponent } from "../../../model/page.ts";
import { IN_PACKAGE, isPicture } from "../../../model/release-page.ts";
import { stringOf, tableOf } from "../../../model/table.ts";
import type { LinkResolver } from "../../../render/links.ts";
import type { FoundPackage } from "../../catalog/packages/packages.ts";
import { urlOfPart, webField } from "./frame.ts";

const FORGE = /^(https?:\/\/(?:github\.com|gitlab\.com|codeberg\.org)\/[^/]+\/[^/#?]+?)(?:\.git)?(?:[/#?]|$)/;

export function forgeOf(found: FoundPackage): string | undefined {
  return FORGE.exec(webField(found, "repository") ?? "")?.[1];
}

/** The commit that the package was published from, and its folder in the repository, as Cargo recorded them. */
function originOf({ package: own }: FoundPackage): { commit: string; folder: string } {
  try {
    const info = tableOf(JSON.parse(own.files.read(".cargo_vcs_info.json") ?? "{}"));
    const commit = /^[\da-f]+$/.exec(stringOf(tableOf(info.git).sha1) ?? "")?.[0];
    return { commit: commit ?? "HEAD", folder: stringOf(info.path_in_vcs) ?? "" };
  } catch {
    return { commit: "HEAD", folder: "" };
  }
}

/** Links to the package's own files open here. Others go to the repository, if we know its host's URL scheme. */
export function packageLinks(found: FoundPackage, from: string): LinkResolver {
  const own = found.package;
  const [forge, { commit, folder }] = [forgeOf(found), originOf(found)];
  const inRepository = (path: string, isFromRoot: boolean) => {
    const whole = posix.join(isFromRoot ? "" : folder, path);
    const view = forge?.includes("//codeberg.org/")
      ? `src${commit === "HEAD" ? "" : `/commit/${commit}`}`
      : `blob/${commit}`;
    return forge && staysInside(whole)
      ? `${forge}/${view}/${whole.split("/").map(encodeURIComponent).join("/")}`
      : undefined;
  };
  return (href) => {
    if (/^([a-z][\w+.-]*:|\/\/)/i.test(href)) {
      const url = href.startsWith("//") ? `https:${href}` : href;
      return /^(https?|mailto):/i.test(url) && URL.canParse(url) ? new URL(url).href : undefined;
    }
    const [, written = "", fragment = ""] = /^([^?#]*)[^#]*#?(.*)$/s.exec(href) ?? [];
    const isFromRoot = written.startsWith("/");
    const path = posix.join(isFromRoot ? "." : posix.dirname(from), decodeComponent(written)).replace(/\/$/, "");
    const isOwn = staysInside(path) && !(isFromRoot && folder);
    if (isOwn && path === "examples" && own.examples.length > 0) return urlOfPart(found, "examples");
    if (isOwn && own.files.has(path) && !(isPicture(path) && (forge || found.isPrivate)))
      return urlOfPart(found, IN_PACKAGE + path, fragment);
    const url = inRepository(path, isFromRoot);
    return url && withFragment(url, fragment);
  };
}
