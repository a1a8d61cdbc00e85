/** A node in the syntax tree of a Rust file. The kinds come from @lezer/rust's grammar. */
export interface Syntax {
  kind: string;
  /** Offsets in the file. A token that we inserted to make the file parse has zero width. */
  from: number;
  to: number;
  /** A leaf's text, with no `r#` on a name. The root has the whole file's text, and other nodes have "". */
  text: string;
  parent?: Syntax;
  children: Syntax[];
}
