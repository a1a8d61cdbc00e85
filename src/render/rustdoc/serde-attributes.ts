// serde documents its attributes on a site of its own, so the pages of its derives get a list of them.

import { type AttributePlace, keyOfForm, SERDE, SERDE_SECTION, serdeAnchor } from "../../model/derive-attributes.ts";
import { codeSpan, Span } from "../span.ts";
import type { PageWriter } from "../writer.ts";

const TITLES: [AttributePlace, string][] = [
  ["container", "On a struct or enum"],
  ["variant", "On a variant"],
  ["field", "On a field"],
];

export function writeSerdeAttributes(out: PageWriter): void {
  const { crate = "", url } = out.page;
  if (!SERDE.crates.includes(crate) || !/\/derive\.(Serialize|Deserialize)\.html$/.test(url)) return;
  out.anchor(SERDE_SECTION);
  out.heading(1, Span.of("Attributes"));
  out.paragraph(
    Span.of("This list is not part of serde's docs. Each attribute links to its entry on ")
      .add(Span.of("serde.rs", `${SERDE.site}/attributes.html`))
      .add("."),
  );
  for (const [place, title] of TITLES) {
    out.heading(2, Span.of(title), { kind: "prose" });
    for (const attribute of SERDE.attributes[place]) {
      const { form, sentence, only, anchor = keyOfForm(attribute) } = attribute;
      const link = Span.of(`#[serde(${form})]`, `${SERDE.site}/${place}-attrs.html#${anchor}`);
      out.anchor(serdeAnchor(place, keyOfForm(attribute)));
      out.line(
        Span.of("- ")
          .add(codeSpan(link))
          .add(` — ${sentence}${only ? ` Only \`${only}\` heeds it.` : ""}`),
      );
    }
  }
}
