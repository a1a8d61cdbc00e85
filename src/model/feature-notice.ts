import type { FeatureGate } from "./entry.ts";

/**
 * Reads the features from a notice such as "Available on Unix and crate features `a` or `b` only". Only features that
 * are certainly needed count, so "Unix or crate feature `a`" gives none.
 */
export function gateOfNotice(notice: string): FeatureGate {
  const condition = notice.replace(/^.*?(Available|supported) on |\s*only\.?\s*$/g, "");
  if (!condition.includes("crate feature")) return [];
  const groups: string[] = [];
  const flat = condition.replace(/\(([^()]*)\)/g, (_, group: string) => `\0${groups.push(group) - 1}`);
  if (/[()]/.test(flat)) return [];
  const sharesPrefix = /^crate features /.test(flat);
  const clauses = / or /.test(flat) ? [flat] : flat.split(/,? and |, /);
  return clauses.flatMap((clause) => {
    const text = clause.startsWith("\0") ? (groups[Number(clause.slice(1))] ?? "") : clause;
    const allFeatures = sharesPrefix || text.startsWith("crate features ");
    const names = text.split(/,? or |, /).map((choice) => {
      const [, label, name] = /^(crate features? )?`([^`]+)`$/.exec(choice) ?? [];
      return label || allFeatures ? name : undefined;
    });
    return names.every((name) => name !== undefined) ? [names] : [];
  });
}
