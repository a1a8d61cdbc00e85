import { DocsError } from "./errors.ts";

/** Stands for whichever target a release has as its default. */
export const DEFAULT_TARGET = "default";

/** The default target of most releases. It only decides which URL is tried first, never which page is shown. */
export const COMMONEST_TARGET = "x86_64-unknown-linux-gnu";

/** What docs.rs builds unless a crate says otherwise. */
export const STANDARD_TARGETS: readonly string[] = [
  "aarch64-apple-darwin",
  "aarch64-unknown-linux-gnu",
  "i686-pc-windows-msvc",
  "x86_64-pc-windows-msvc",
  COMMONEST_TARGET,
];

const ARCHITECTURES = [
  "x86_64h?|i[3-7]86|aarch64\\w*|arm(64\\w*|eb\\w*|v\\w+)?|thumbv[\\w.]+|wasm(32|64)\\w*|asmjs|riscv\\d\\w+|powerpc\\w*",
  "mips\\w*|s390x|sparc\\w*|loongarch\\d+|nvptx64|bpfe[bl]|avr|msp430|xtensa|hexagon|m68k|csky|amdgcn",
].join("|");
const TRIPLE = new RegExp(`^(${ARCHITECTURES})-(?:wasi\\w*|none|fuchsia|[\\w.]+-[\\w.]+)(-[\\w.]+){0,2}$`);

/** Tells a target triple from a library's name, since either may follow the version in a docs.rs URL. */
export function isTriple(text: string): boolean {
  return TRIPLE.test(text);
}

/** Returns `text` if it is a valid target, or throws. `setting` names the option or flag in the error message. */
export function checkedTarget(text: string, setting: string): string {
  if (text === DEFAULT_TARGET || isTriple(text)) return text;
  throw new DocsError("usage", {
    subject: setting,
    cause: `{subject} must be a triple such as x86_64-pc-windows-msvc, or default, not "${text}"`,
  });
}

/** The folder of a site that holds a target's pages, with its slash. The default target's are at the root. */
export function targetFolder(target: string | undefined): string {
  return target && target !== DEFAULT_TARGET ? `${target}/` : "";
}
