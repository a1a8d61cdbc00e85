import { parseDeclaration } from "../search/declaration.ts";
import { withoutReferences } from "../search/type-syntax.ts";

/**
 * The path of what rust-analyzer's hover describes. Its first code block names the module or owner, and its second
 * has the declaration, under its `impl` line if it has one.
 */
export function pathInHover(markdown: string): string[] | undefined {
  const [container = "", declaration = ""] = [...markdown.matchAll(/```rust\n([\s\S]*?)\n```/g)].map(
    (match) => match[1],
  );
  const name = /\b(?:fn|const|type)\s+(?!fn\b|unsafe\b|async\b|extern\b)(?:r#)?(\w+)/.exec(
    declaration.replace(/^impl.*\n/, ""),
  )?.[1];
  if (!name || !/^[\w:]+$/.test(container)) return undefined;
  const self = declaration.startsWith("impl") ? parseDeclaration(declaration.split("\n")[0] ?? "").type : undefined;
  const owner = self && withoutReferences(self);
  const isBuiltIn = owner?.form === "named" && /^[a-z]/.test(owner.name);
  return isBuiltIn ? ["std", owner.name, name] : [...container.split("::"), name];
}
