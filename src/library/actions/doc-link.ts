// The shortest intra-doc link that leads to an item from a place in the user's code.

import { documentableAt } from "../../code/docs/documentable.ts";
import { readLinkPath } from "../../code/docs/link-path.ts";
import { resolveDocLink } from "../../code/docs/links.ts";
import { declarationsIn } from "../../code/names/declarations.ts";
import { withFragment } from "../../model/address.ts";
import { DocsError, unlessCancelled } from "../../model/errors.ts";
import { itemOfFile, type Kind, MACRO_KINDS, memberOfAnchor } from "../../model/kind.ts";
import { fileScope } from "../catalog/project-crates.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";
import type { OwnText } from "../pages/preview/reading.ts";
import { pathAt } from "./use-line.ts";

function disambiguated(path: string, kind: Kind): string {
  if (kind === "fn" || kind === "method") return `${path}()`;
  if (kind === "macro") return `${path}!`;
  const words: Partial<Record<Kind, string>> = {
    typedef: "type",
    assoctype: "type",
    assocconst: "const",
    primitive: "prim",
    attr: "macro",
  };
  return `${words[kind] ?? (MACRO_KINDS.includes(kind) ? "derive" : kind)}@${path}`;
}

/** Falls back to a URL link if no path reaches the item from `offset`, as for a crate that is not a dependency. */
export async function docLinkTo(context: Context, opened: OpenedPage, own: OwnText, offset: number): Promise<string> {
  const { address, page } = opened;
  const kind = memberOfAnchor(address.fragment)?.kind ?? itemOfFile(address.file.replaceAll("\\", "/"))?.kind;
  const [root = "", ...rest] = kind ? (await pathAt(context, opened)).split("::") : [];
  const scope = own.file ? await fileScope(context, own.file).catch(unlessCancelled) : undefined;
  const isOwn = root === scope?.cargoTarget?.name.replaceAll("-", "_") && !scope.dependencies.has(root);
  const whole = address.file.includes("/primitive.") ? rest : [isOwn ? "crate" : root, ...rest];
  const { readOwnFile } = await import("../pages/preview/reading.ts");
  const { value: shortest } = await readOwnFile(context, own, Infinity, ({ analysis, all }) => {
    const place = documentableAt(all, own.text, offset);
    if (!place || !kind) return undefined;
    const itemAt = (written: string) => {
      const path = readLinkPath(written);
      return path && resolveDocLink(analysis, place, path).item;
    };
    const wanted = itemAt(disambiguated(whole.join("::"), kind));
    const starts = [
      "",
      "Self::",
      "super::",
      ...[...declarationsIn(analysis, place.scope).imports.keys()].map((name) => `${name}::`),
    ];
    const tails = [...whole.keys()].map((at) => whole.slice(at).join("::"));
    const paths = starts
      .flatMap((start) => [...tails.map((tail) => start + tail), start.slice(0, -2)])
      .filter((path) => path && path !== "Self");
    return paths
      .flatMap((path) => [path, disambiguated(path, kind)])
      .sort((a, b) => a.length - b.length)
      .find((path) => wanted && analysis.definitions.same(itemAt(path), wanted) === "yes");
  });
  if (shortest) return `[\`${shortest}\`]`;
  if (!page.url.startsWith("https:"))
    throw new DocsError("missing", { subject: page.title, cause: "no path leads to {subject} from this file" });
  return `[${kind ? `\`${rest.at(-1) ?? root}\`` : page.title}](${withFragment(page.url, address.fragment)})`;
}
