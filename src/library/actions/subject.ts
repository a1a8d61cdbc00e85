// The item that a place on a page is about.

import { parseUrl } from "../../model/address.ts";
import { unlessCancelled } from "../../model/errors.ts";
import { memberOfAnchor } from "../../model/kind.ts";
import { definitionAt } from "../../model/page.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";
import type { Resolution } from "../resolve/resolution.ts";
import { subjectAt } from "../search/related.ts";
import { resolveOnPage } from "./name-at.ts";

/** The type, trait or function linked or named under the cursor; else the enclosing method; else the page's item. */
export async function subjectOnPage(
  context: Context,
  opened: OpenedPage,
  column: number,
  link?: string,
): Promise<Resolution> {
  const { address, page, line } = opened;
  const isOnWord = /^[\p{L}_]/u.test(Buffer.from(page.lines[line - 1] ?? "").toString("utf8", column));
  const named = !link && isOnWord ? await resolveOnPage(context, opened, column).catch(unlessCancelled) : undefined;
  const around = definitionAt(page, line);
  const isInMethod = around && !around.trait && memberOfAnchor(around.anchor)?.kind === "method";
  const choices = [
    link ? parseUrl(link, context.library.settings) : named?.type === "address" ? named.address : undefined,
    isInMethod ? { ...address, fragment: around.anchor } : undefined,
  ];
  for (const choice of choices)
    if (choice && (await subjectAt(context, choice).catch(unlessCancelled)))
      return { type: "address", address: choice };
  return { type: "address", address: { ...address, fragment: "" } };
}
