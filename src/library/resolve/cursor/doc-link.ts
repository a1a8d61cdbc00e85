// An intra-doc link under the cursor, which is read by rustdoc's rules and not as code.

import type { Analysis } from "../../../code/analysis.ts";
import type { Syntax } from "../../../code/syntax.ts";
import type { Item } from "../../../types/item.ts";

type LinkReader = (analysis: Analysis, root: Syntax, offset: number) => Item | undefined;

/** Returns undefined for a line that cannot have such a link, which avoids loading a Markdown parser. */
export async function docLinkReader(file = "", line = ""): Promise<LinkReader | undefined> {
  if (!/(\/\/[/!]|\/\*[*!]|^\s*\*|\bdoc\s*=).*\[/.test(line)) return undefined;
  const { docLinkAt } = await import("../doc-comments.ts");
  return (analysis, root, offset) => {
    const item = docLinkAt(analysis, file, root, offset)?.item;
    return item && analysis.definitions.located(item);
  };
}
