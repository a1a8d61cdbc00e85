import type { Related } from "../../library/index.ts";
import { groupOfKind } from "../page-looks.ts";
import { addMarks, KIND_WIDTH, type Row, RowBuilder } from "./rows.ts";

const rows = new WeakMap<Related, Row>();

/** The relation comes first, so that typing its name narrows the list to it. */
export function relatedRow(related: Related): Row {
  const known = rows.get(related);
  if (known) return known;
  const { relation, how } = related;
  const entry = related.entry();
  const row = new RowBuilder().add(relation, groupOfKind(entry.kind)).add(" ").padTo(KIND_WIDTH);
  addMarks(row.addName(entry.path), entry).addDetail(how, relation === "example" ? "Code" : "Note");
  const finished = row.addDetail(relation === "example" ? undefined : entry.summary).finish(entry.url, entry);
  rows.set(related, finished);
  return finished;
}
