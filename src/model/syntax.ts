/** A node of a file of Rust. The kinds are those of @lezer/rust's grammar. */
export interface Syntax {
  kind: string;
  /** Offsets in the file. A part that the file does not have, but that was needed to parse it, has no width. */
  from: number;
  to: number;
  /** Of a node without children, where a name has no `r#`; and of the root, which has the whole file. */
  text: string;
  parent?: Syntax;
  children: Syntax[];
}
