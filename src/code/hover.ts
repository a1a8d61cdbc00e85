import { readDeclaration } from "../types/declaration.ts";
import { referent } from "../types/type.ts";

/** What rust-analyzer's hover says of a function, constant or type. */
export interface Hovered {
  /** The path of the module, type or trait that defines it. */
  container: string[];
  name: string;
  /** From the hover's `impl` line, which is present only if the impl is generic. */
  selfType?: string;
  trait?: string;
}

export function readHover(markdown: string): Hovered | undefined {
  const [container = "", declaration = ""] = [...markdown.matchAll(/```rust\n(.*?)\n```/gs)].map((match) => match[1]);
  const impl = /^impl.*\n/.exec(declaration)?.[0] ?? "";
  const name = /\b(?:fn|const|type)\s+(?!(?:fn|unsafe|async|extern)\b)(?:r#)?(\w+)/.exec(
    declaration.slice(impl.length),
  )?.[1];
  if (!name || !/^[\w:]+$/.test(container)) return undefined;
  const self = impl ? readDeclaration(impl).type : undefined;
  const owner = self && referent(self);
  const trait = /(\w+)(?:<.*>)? for /.exec(impl.replace(/^impl(<.*?> )?/, ""))?.[1];
  return { container: container.split("::"), name, selfType: owner && "name" in owner ? owner.name : undefined, trait };
}
