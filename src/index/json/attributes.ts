import { type FeatureGate, formatGate } from "../../model/entry.ts";
import { oneLine } from "../../model/text.ts";
import { attributeShape, packShape } from "../rows/shape.ts";
import type { Attribute, RawItem } from "./schema.ts";

export interface Attributes {
  aliases: string[];
  features: string;
  /** Set by `#[doc(inline)]` and `#[doc(no_inline)]`. */
  inline?: boolean;
  unstable: boolean;
  deprecated: boolean;
  note: string;
  shape: string;
}

const PLAIN: Attributes = { aliases: [], features: "", unstable: false, deprecated: false, note: "", shape: "" };

/** A quick filter: the attributes that we read all match this, and common ones such as `#[inline]` do not. */
const TELLING = /doc\(|cfg|exhaustive|unstable|repr\(|export_?name|no_?mangle|target_?feature/i;

function textOf(attribute: Attribute): string {
  if (typeof attribute === "string") return attribute;
  const { other = "", repr, export_name, target_feature } = attribute;
  if (export_name) return `#[export_name = "${export_name}"]`;
  if (target_feature) return `#[target_feature(enable = "${target_feature.enable}")]`;
  if (!repr) return other;
  const kind = { c: "C", rust: "" }[repr.kind] ?? repr.kind;
  const parts = [kind, repr.int, repr.align && `align(${repr.align})`, repr.packed && `packed(${repr.packed})`];
  return `#[repr(${parts.filter(Boolean).join() || "Rust"})]`;
}

/** Depending on its release, rustdoc writes an attribute as source code or as the compiler's debug output. */
export function readAttributes(item: RawItem): Attributes {
  const isUnstable = item.stability?.level === "unstable";
  const texts = item.attrs.map(textOf);
  if (!isUnstable && !item.deprecation && !texts.some((text) => TELLING.test(text))) return PLAIN;
  const docs = texts.filter((text) => text.startsWith("#[doc("));
  const aliases = docs
    .flatMap((text) => text.match(/\balias ?(?:= ?"(?:[^"\\]|\\.)*"|\([^)]*\))/g) ?? [])
    .flatMap((list) => [...list.matchAll(/"((?:[^"\\]|\\.)*)"/g)].map((match) => oneLine(match[1] ?? "")));
  const stated = docs.filter((text) => text.startsWith("#[doc(cfg("));
  const compiled = texts.filter((text) => /^#\[(<?cfg(_trace)?>?|attr = CfgTrace)\(/.test(text));
  const conditions = stated.length > 0 ? stated : compiled;
  const inlining = docs.map((text) => /\b(no_)?inline\b/.exec(text.replace(/".*"/, ""))).find(Boolean);
  const { since, note } = item.deprecation ?? {};
  return {
    aliases,
    note: oneLine([since && since !== "TBD" && `since ${since}`, note].filter(Boolean).join(": ")),
    shape: packShape(
      texts.some((text) => /^(#\[(attr = )?)?non_?exhaustive\b/i.test(text)) && "non_exhaustive",
      stated.length > 0 && "stated_gate",
      stated.length > 0 && compiled.length === 0 && "said_gate_only",
      attributeShape(
        texts.filter((text) => !/^#\[(doc|<?cfg|attr = Cfg|must_use|deprecated)/.test(text)).join(" "),
        item.name ?? "",
      ),
    ),
    // With this attribute, only an old path to the item is deprecated, as for `intrinsics::transmute`.
    deprecated: item.deprecation !== null && !texts.some((text) => /allowed_?through_?unstable/i.test(text)),
    features: formatGate(conditions.flatMap(gateOfCondition)),
    inline: inlining ? inlining[1] === undefined : undefined,
    unstable: isUnstable || texts.some((text) => /^#\[unstable\(|^#\[attr = Stability.*level: Unstable/s.test(text)),
  };
}

const TOKEN =
  /\b(all|any|not)\(|feature\s*=\s*"([^"]+)"|name:\s*"feature",\s*value:\s*Some\("([^"]+)"\)|NameValue|"[^"]*"|[()]|\b[a-z_]+\b/gi;

/** The features that a `cfg` certainly needs. */
function gateOfCondition(text: string): FeatureGate {
  const isDebugText = text.startsWith("#[attr");
  const open = [{ operator: "all", parts: [] as FeatureGate[] }];
  let awaitsFeature = false;
  for (const [token, operator, written, debugged] of text.replace(/\(#\d+\)/g, "").matchAll(TOKEN)) {
    const current = open[open.length - 1];
    const feature = written ?? debugged;
    if (feature) {
      if (awaitsFeature) current?.parts.pop();
      current?.parts.push([[feature]]);
    } else if (operator || token === "(") open.push({ operator: operator?.toLowerCase() ?? "all", parts: [] });
    else if (token === ")" && current && open.length > 1) {
      open.pop();
      open[open.length - 1]?.parts.push(combine(current.operator, current.parts));
    } else if (!isDebugText || token === "NameValue") current?.parts.push([]);
    awaitsFeature = token === "NameValue";
  }
  return combine("all", open[0]?.parts ?? []);
}

function combine(operator: string, parts: FeatureGate[]): FeatureGate {
  if (operator === "all") return parts.flat();
  return operator === "any" && parts.length > 0 && parts.every((part) => part.length === 1) ? [parts.flat(2)] : [];
}
