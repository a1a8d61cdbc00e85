/** The files of a documentation site, as the builders get them. Names are relative and use `/`. */
export interface FileTree {
  read(file: string): string | undefined;
  /** The same with one character for each byte, from a tree that has the bytes. */
  readRaw?(file: string): string | undefined;
  /** The names of the files directly in a folder. */
  list(folder: string): string[];
  /** The files at any depth under a folder, from a tree that has the whole site. */
  listAll?(folder: string): string[];
}
