import { DocsError } from "../../../model/errors.ts";
import type { Context } from "../../context.ts";
import { builtDocs, crateInProject, requireProject } from "../project-crates.ts";
import { libraryGuess, resolveRelease } from "../releases.ts";
import { builtCopyInstead } from "./built-copy.ts";
import { folderSite, releaseSite, type Site } from "./sites.ts";

/** A crate's site, and rustdoc's list of its items. */
export interface Listing {
  site: Site;
  library: string;
  allHtml: string;
}

async function listingIn(context: Context, site: Site, library: string): Promise<Listing> {
  const allHtml = await site.read(`${library}/all.html`, { ...context.options, isFresh: false });
  if (allHtml === undefined)
    throw new DocsError("missing", {
      subject: site.label,
      cause: "the docs of {subject} are too old to have a list of items",
    });
  return { site, library, allHtml };
}

/**
 * Gets a crate's `all.html` with one request and no index. `name` is as the user wrote it, and `likely` is a guess at
 * the library's name.
 */
export async function listingOf(
  context: Context,
  name: string,
  requirement?: string,
  likely?: string,
): Promise<Listing> {
  const crate = await crateInProject(context, name, requirement);
  if (crate?.isLocal) {
    const { root, library } = builtDocs(await requireProject(context), crate);
    return listingIn(context, folderSite(root), library);
  }
  const [wanted, version] = [crate?.name ?? name, crate?.version ?? requirement ?? "latest"];
  try {
    const release = await resolveRelease(context, wanted, version, likely ?? libraryGuess(name, crate));
    return await listingIn(context, releaseSite(context, release), release.library);
  } catch (error) {
    const { root, library } = await builtCopyInstead(context, wanted, version, error);
    return listingIn(context, folderSite(root), library);
  }
}
