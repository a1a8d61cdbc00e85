// Where a page explains a key of an attribute, such as `skip` in `#[instrument(skip(self))]`.

import { textFragment } from "../../model/fragment.ts";
import { oneLine } from "../../model/text.ts";
import { withoutTags } from "./markup.ts";

export interface KeyMention {
  fragment: string;
  strength: number;
}

/** A mention as strong as `leading` or stronger explains the key. Weaker mentions only use it. */
export const STRENGTH = { heading: 8, leading: 6, inProse: 4, inExample: 2, underItsAttribute: 1 } as const;

const BLOCK =
  /<h(\d) id="([^"]+)"[^>]*>(.*?)<\/h\1>|<pre[ >].*?<\/pre>|<(?:p|li|td|dt)>(?!<p>).*?(?=<\/?(?:p|li|ul|ol|td|dt|pre|div)\b)/gs;
/** Enough of a paragraph to tell it from the others under its heading. */
const QUOTED_LENGTH = 60;

const spansIn = (html: string) => [...html.matchAll(/<code>(.*?)<\/code>/gs)].map(([, code = ""]) => withoutTags(code));

/** With no key, looks for the attribute itself. Both must be plain words, since they go into a regex unescaped. */
export function findKeyMention(html: string, attribute: string, key: string | undefined): KeyMention | undefined {
  const attributeStart = `#\\[(?:\\w+::)*${attribute}\\b`;
  const inUse = new RegExp(key ? `${attributeStart}\\((?:[^\\]]*?[\\s,])?${key}\\b` : attributeStart);
  const alone = new RegExp(key ? `^(?:${attribute}\\()?${key}\\b(?![:!.-])` : "$^");
  const isOfKey = (code: string) => alone.test(code) || inUse.test(code);
  const namesAttribute = (title: string) => new RegExp(`\\b${attribute} attributes?\\b`, "i").test(title);
  const from = html.indexOf('<div class="docblock');
  const end = html.slice(from).search(/<h2 [^>]*class="[^"]*section-header|<\/main>/);
  const mentions: KeyMention[] = [];
  let section = { id: "", title: "" };
  for (const [block, level, id = "", title = ""] of html
    .slice(from, end < 0 ? undefined : from + end)
    .matchAll(BLOCK)) {
    const text = withoutTags(level ? title : block).replace("§", "");
    const add = (strength: number, quoted: string) => {
      const fragment = quoted ? textFragment(section.id, oneLine(quoted).slice(0, QUOTED_LENGTH)) : section.id;
      mentions.push({
        fragment,
        strength: strength + (namesAttribute(section.title) ? STRENGTH.underItsAttribute : 0),
      });
    };
    if (level) {
      section = { id, title: text };
      if (spansIn(title).some(isOfKey) || text.trim() === key || (!key && namesAttribute(text)))
        add(STRENGTH.heading, "");
    } else if (block.startsWith("<pre")) {
      const used = inUse.exec(text);
      const at = used ? used.index + used[0].length : -1;
      if (used) add(STRENGTH.inExample, text.slice(text.lastIndexOf("\n", at - 1) + 1).split("\n", 1)[0] ?? "");
    } else {
      const span = spansIn(block).find(isOfKey);
      if (span !== undefined) add(key && text.trimStart().startsWith(span) ? STRENGTH.leading : STRENGTH.inProse, text);
    }
  }
  return mentions.sort((a, b) => b.strength - a.strength)[0];
}
