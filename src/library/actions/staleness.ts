// Whether a page of a local build still describes its code.

import { basename } from "node:path";
import { modifiedAt } from "../../io/files/folder-tree.ts";
import { parseUrl } from "../../model/address.ts";
import { unlessCancelled } from "../../model/errors.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";
import { locateCode } from "./definition.ts";

/** A warning if a file that defines the page's item or one of its members has changed since the build. */
export async function stalenessOf(context: Context, { address, page }: OpenedPage): Promise<string | undefined> {
  if (address.site !== "folder") return undefined;
  const urls = [page, ...page.definitions].flatMap(({ codeUrl }) => codeUrl?.replace(/#.*/, "") ?? []);
  for (const url of new Set(urls)) {
    const view = parseUrl(url);
    if (view?.site !== "folder") continue;
    const code = await locateCode(context, view).catch(unlessCancelled);
    if (code && !code.isRecovered && modifiedAt(code.file) > modifiedAt(view.file))
      return `${basename(code.file)} is newer than this page; run :RustDocs build`;
  }
  return undefined;
}
