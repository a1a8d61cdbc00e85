import { type Address, bufferName } from "../model/address.ts";
import { memberHeading } from "../model/kind.ts";

/**
 * Entries find their member by a pattern, since a line number is not known until the page is rendered, and filling
 * a buffer would shift it.
 */
export function quickfixPlace(address: Address): { filename: string; pattern?: string } {
  const filename = bufferName(address);
  if (!address.fragment) return { filename };
  const member = memberHeading(address.fragment);
  if (member) return { filename, pattern: `\\C^${"#".repeat(member.level)} ${member.word} \`\\?${member.name}\`\\?$` };
  // A section's anchor is its title with the punctuation taken out.
  const letters = address.fragment.replace(/-\d+$/, "").match(/[\p{L}\p{N}]/gu) ?? [];
  return { filename, pattern: `\\c^#\\+ ${["", ...letters, "$"].join("[^[:alnum:]]*")}` };
}
