/** The files of a documentation site, as the builders get them. Names are relative and use `/`. */
export interface FileTree {
  read(file: string): string | undefined;
  /** As `read`, with one character for each byte. Only a tree that has the bytes offers this. */
  readRaw?(file: string): string | undefined;
  /** The names of the files directly in a folder. */
  list(folder: string): string[];
  /** The files at any depth under a folder. Only a tree that has the whole site offers this. */
  listAll?(folder: string): string[];
}
