// Reads the comments on a manifest's features. A TOML parser drops comments, so the text is read line by line.

const STRING = /"(?:[^"\\]|\\.)*"|'[^']*'/g;
const DEPENDENCY_TABLE = /(?:^|\.)(?:build-)?dependencies(?:\.([\w-]+))?$/;
/** A line of TOML that is commented out, or a rule of dashes. */
const NOT_PROSE = /^([\w-]+\s*=\s*["[{].*|\[[\w.-]+\]|[-=#*~_ ]+)$/;

function split(line: string): { code: string; bare: string; comment?: string } {
  const bare = line.replace(STRING, (text) => "_".repeat(text.length));
  const at = bare.indexOf("#");
  return at < 0 ? { code: line, bare } : { code: line.slice(0, at), bare: bare.slice(0, at), comment: line.slice(at) };
}

/** The document-features crate marks docs with `##`. If there are any such lines, plain `#` comments are left out. */
function textOf(comments: string[]): string {
  const marked = comments.filter((line) => /^##( |$)/.test(line));
  const lines = (marked.length > 0 ? marked : comments).map((line) => line.replace(/^#+ ?/, "").trimEnd());
  return (marked.length > 0 ? lines : lines.filter((line) => !NOT_PROSE.test(line.trim()))).join("\n").trim();
}

/** Each feature's comment, or "" if it has none, in the manifest's order. A dependency's comment is under `dep:KEY`. */
export function featureComments(manifest: string): Map<string, string> {
  const found = new Map<string, string>();
  let [table, depth, isInText] = ["", 0, false];
  let above: string[] = [];
  const keep = (name: string, beside?: string) => {
    if (!found.get(name)) found.set(name, textOf(beside ? [...above, beside] : above));
  };
  for (const line of manifest.split("\n").map((each) => each.trim())) {
    const wasInText = isInText;
    if (!line.startsWith("#") && line.split(/"""|'''/).length % 2 === 0) isInText = !isInText;
    if (wasInText || isInText) continue;
    const { code, bare, comment } = split(line);
    if (code === "") {
      if (comment && !comment.startsWith("#!") && depth === 0) above.push(comment);
      // A plain comment followed by a blank line describes a group of features, not the next one.
      else above = comment ? [] : above.filter((each) => each.startsWith("## "));
      continue;
    }
    const plain = code.replace(/["'\s]/g, "");
    if (depth === 0 && plain.startsWith("[")) {
      table = plain.replace(/^\[+|\]+$/g, "");
      const key = DEPENDENCY_TABLE.exec(table)?.[1];
      if (key) keep(`dep:${key}`, comment);
    } else {
      const key = depth === 0 ? plain.split("=")[0] : undefined;
      if (key && table === "features") keep(key, comment);
      else if (key && table.endsWith("dependencies") && DEPENDENCY_TABLE.test(table))
        keep(`dep:${key.split(".")[0]}`, comment);
      depth += bare.split(/[[{]/).length - bare.split(/[\]}]/).length;
    }
    above = [];
  }
  return found;
}
