import type { Diagnostic } from "../../io/cargo/doc/build.ts";
import { readTextFile } from "../../io/files/toml-file.ts";
import { DocsError } from "../../model/errors.ts";
import type { CargoPlace } from "../actions/features.ts";
import type { Finding } from "../actions/health.ts";
import type { Context } from "../context.ts";
import type { DocProblem } from "../pages/preview/problems.ts";
import type { OwnText } from "../pages/preview/reading.ts";
import { PagePosition } from "./page-position.ts";

/** The user's own Cargo project and its doc comments. Only `buildDocs` and `runCargo` run Cargo. */
export const workspace = {
  /** Runs `cargo doc` for the workspace and its private dependencies. */
  async buildDocs(context: Context): Promise<{ succeeded: boolean; diagnostics: Diagnostic[] }> {
    return (await import("../actions/build.ts")).buildDocs(context);
  },

  /** The `cargo add` or `cargo update` that a place on a page offers, and the folder of the package that it changes. */
  async cargoCommand(context: Context, place: CargoPlace): Promise<{ line: string; folder?: string }> {
    const { line, folder } = await (await import("../actions/features.ts")).cargoCommandFor(context, place);
    return { line, folder };
  },

  /** Runs that command, provided that it is still the line that the user agreed to. */
  async runCargo(context: Context, place: CargoPlace, agreedLine: string): Promise<void> {
    return (await import("../actions/features.ts")).runCargoCommand(context, place, agreedLine);
  },

  readRustFile(file: string): OwnText {
    const text = file.endsWith(".rs") ? readTextFile(file) : undefined;
    if (text === undefined)
      throw new DocsError("missing", {
        subject: file,
        cause: "{subject} is not a Rust file",
        advice: "name one, as in src/lib.rs:12",
      });
    return { file, text };
  },

  /**
   * Renders the doc comment at `offset` as rustdoc would. If the crates that it links to have not loaded after
   * `patienceMs`, the result `isPartial`.
   */
  async previewDocs(
    context: Context,
    code: OwnText,
    offset?: number,
    patienceMs?: number,
  ): Promise<{ preview: PagePosition; isPartial: boolean }> {
    const opened = await (await import("../pages/preview/page.ts")).previewDocs(context, code, offset, patienceMs);
    return { preview: new PagePosition(context, opened), isPartial: opened.isPartial };
  },

  /** The broken intra-doc links of a file. Gives nothing if the linked crates have not loaded after `patienceMs`. */
  async brokenLinks(context: Context, code: OwnText, patienceMs?: number): Promise<DocProblem[] | undefined> {
    return (await import("../pages/preview/problems.ts")).docProblems(context, code, patienceMs);
  },

  /** The state of the toolchain, the project and our folders, for `:checkhealth`. It sends no request. */
  async health(context: Context): Promise<Finding[]> {
    return (await import("../actions/health.ts")).checkHealth(context);
  },
};
