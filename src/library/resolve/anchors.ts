// Checks in a page's HTML that it has the anchor that an address names.

import { type Address, linkedFile } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { splitFragment, textFragment } from "../../model/fragment.ts";
import { findImplAnchor } from "../../model/impl-anchor.ts";
import { memberOfAnchor } from "../../model/kind.ts";
import { decodeComponent } from "../../model/page.ts";
import { NameMatcher } from "../../search/names/name-matcher.ts";
import { readAddress } from "../catalog/sites/reading.ts";
import type { Context } from "../context.ts";

function idsIn(html: string): string[] {
  // Match each kind of quote separately, since an impl's id may contain a lifetime's `'`.
  const ids = [...html.matchAll(/ (?:id|name)=\\?(?:"([^"\\]+)|'([^'\\]+))/g)];
  return ids.map(([, quoted, single = ""]) => (quoted ?? single).replaceAll("&amp;", "&"));
}

/**
 * Resolves `IMPL/MEMBER`. rustdoc's search links this way, since a repeated member's id has a page-dependent number.
 */
function memberOfImpl(html: string, impl: string, member: string): string | undefined {
  const ids = idsIn(html);
  const wanted = memberOfAnchor(member);
  const isImpl = (id: string) => [id, id.replace(/-\d+$/, "")].some((each) => decodeComponent(each) === impl);
  let isInside = false;
  return ids.find((id) => {
    if (id.startsWith("impl")) isInside = isImpl(id);
    const own = isInside ? memberOfAnchor(id) : undefined;
    return own !== undefined && own.name === wanted?.name && own.kind === wanted.kind;
  });
}

/** The id that a fragment means, however it is percent-encoded, and whether its method is required or provided. */
export function anchorIn(html: string, fragment: string): string | undefined {
  if (html.includes(` id="${fragment}"`)) return fragment;
  const decoded = decodeComponent(fragment);
  const [, impl, member] = /^(impl.*)\/([^/]+)$/.exec(decoded) ?? [];
  if (impl && member) return memberOfImpl(html, impl, member);
  const swapped = decoded.replace(/^(ty)?method\./, (_, required) => (required ? "method." : "tymethod."));
  const ids = idsIn(html);
  const plain = ids.map(decodeComponent);
  return ids[plain.indexOf(decoded)] ?? ids.find((id) => id === swapped) ?? ids[findImplAnchor(plain, decoded)];
}

/** mdBook keeps a table of the sections that have been renamed within a chapter. */
function renamedSection(html: string, fragment: string): string | undefined {
  const table = /fragmentMap =\s*(\{[^}]*\})/.exec(html)?.[1] ?? "";
  const moves = [...table.matchAll(/"#([^"]+)":\s*"[^"#]*#([^"]+)"/g)];
  const renamed = moves.find(([, old]) => old === fragment)?.[2];
  return renamed && anchorIn(html, renamed);
}

class MissingAnchor extends DocsError {}

function missingAnchor(file: string, html: string, fragment: string): MissingAnchor {
  const matcher = new NameMatcher(memberOfAnchor(fragment)?.name ?? fragment);
  const near = idsIn(html)
    .map((id) => ({ id, score: /-\d+$/.test(id) ? 0 : matcher.scoreText(memberOfAnchor(id)?.name ?? id) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, 3);
  const advice = near.length > 0 ? `did you mean ${near.map(({ id }) => `#${id}`).join(", ")}?` : undefined;
  return new MissingAnchor("missing", {
    subject: decodeComponent(fragment),
    cause: `${file} has no #{subject}`,
    advice,
  });
}

/** Returns the address with the id that its page really has. Throws if the page or the anchor does not exist. */
export async function verifyAddress(context: Context, address: Address): Promise<Address> {
  // A generated page has no HTML, and checks the fragment itself when it opens.
  if (address.site === "release") return address;
  const { site, file, html } = await readAddress(context, address);
  const { anchor: written, text } = splitFragment(address.fragment);
  const at = (anchor: string) => ({ ...address, fragment: text ? textFragment(anchor, text) : anchor });
  // These fragments all mean the top of the page.
  const fragment = written.replace(/^(top|main|main-content)$/, "");
  const isLines = /\.rs\.html$/.test(file) && /^\d+(-\d+)?$/.test(fragment);
  if (fragment === "" || isLines) return at(fragment);
  let anchor = anchorIn(html, fragment) ?? renamedSection(html, fragment);
  // A script adds the aliased type's members to an alias's page, and other crates' impls to a trait's page.
  const script = anchor ? undefined : /<script[^>]* src="([^"]*(?:type|trait)\.impl\/[^"]+\.js)"/.exec(html)?.[1];
  const scriptFile = script && linkedFile(file, script);
  if (scriptFile) anchor = anchorIn((await site.read(scriptFile, context.options)) ?? "", fragment);
  if (!anchor) throw missingAnchor(file, html, fragment);
  return at(anchor);
}

/**
 * Like `verifyAddress`, but a missing anchor opens the top of the page with a notice, since the link named the page.
 */
export async function addressOfLink(context: Context, address: Address): Promise<Address> {
  try {
    return address.fragment ? await verifyAddress(context, address) : address;
  } catch (error) {
    if (!(error instanceof MissingAnchor)) throw error;
    context.notice(`the page has no #${decodeComponent(address.fragment)}; showing its top`);
    return { ...address, fragment: "" };
  }
}
