import { type Address, bufferName } from "../model/address.ts";
import { splitFragment } from "../model/fragment.ts";
import { type Kind, memberOfAnchor } from "../model/kind.ts";

const KEYWORDS: Partial<Record<Kind, string>> = { method: "fn", assoctype: "type", assocconst: "const" };

/** Matches the signature in a member's heading, or in its line of a trait's impl. */
function memberPattern({ kind, name, variant }: { kind: Kind; name: string; variant?: string }): string {
  const keyword = KEYWORDS[kind];
  const named = `\\%(r#\\)\\?${name}`;
  if (keyword) return `\\C^\\%(###\\|\\*\\) \`[^\`]*\\<${keyword} ${named}\\>`;
  if (!variant) return `\\C^### \`${named}${kind === "field" ? ":" : "\\>"}`;
  // Several variants may have a field of this name.
  return `\\C^### \`${variant}\\>\\_.\\{-}\\n\\zs#### \`${named}:`;
}

/**
 * A quickfix entry finds its member by a pattern. The line number is not known until the page is rendered, and
 * filling the buffer would shift it.
 */
export function quickfixPlace(address: Address): { filename: string; pattern?: string } {
  const filename = bufferName(address);
  if (!address.fragment) return { filename };
  const { anchor, text } = splitFragment(address.fragment);
  const member = memberOfAnchor(anchor);
  const start = member ? `${memberPattern(member)}\\_.\\{-}\\zs` : "\\C";
  if (text) return { filename, pattern: `${start}\\V${text.replaceAll("\\", "\\\\")}` };
  const [, trait, type] = /^impl-(\w+).*-for-(?:%\w\w|mut\+|dyn\+)*(\w*)/.exec(anchor) ?? [];
  if (trait) return { filename, pattern: `\\C^#\\+ \`.*impl.*\\<${trait}\\>.* for .*${type}` };
  if (member) return { filename, pattern: memberPattern(member) };
  // A section's anchor is its title with the punctuation taken out.
  const letters = address.fragment.replace(/-\d+$/, "").match(/[\p{L}\p{N}]/gu) ?? [];
  return { filename, pattern: `\\c^#\\+ ${["", ...letters, "$"].join("[^[:alnum:]]*")}` };
}
