const DEPENDENCY_TABLE = /(?:^|\.)(?:(?:dev[-_]|build[-_])?dependencies|patch\.[^.]+)(?:\.([\w-]+))?$/;

/** The key of the dependency that a line of Cargo.toml is part of. `row` counts from 0. */
export function dependencyAt(lines: string[], row: number): string | undefined {
  let key: string | undefined;
  let openBrackets = 0;
  let table: RegExpExecArray | null = null;
  for (const text of lines.slice(0, row + 1)) {
    const line = text
      .replace(/^\ufeff/, "")
      .replace(/=\s*("[^"]*"|'[^']*')/g, "=")
      .replace(/#.*/, "")
      .replace(/["']/g, "")
      .trim();
    const header = openBrackets === 0 ? /^\[+\s*(.*?)\s*\]+$/.exec(line)?.[1] : undefined;
    if (header !== undefined) [table, key] = [DEPENDENCY_TABLE.exec(header.replaceAll(" ", "")), undefined];
    else {
      if (openBrackets === 0) key = /^([\w-]+)\s*[.=]/.exec(line)?.[1];
      openBrackets += line.split(/[[{]/).length - line.split(/[\]}]/).length;
    }
  }
  return table ? (table[1] ?? key) : undefined;
}
