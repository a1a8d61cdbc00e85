// The library's API. The host, the CLI and the MCP server import this file and the model, and nothing else.
//
// A process makes one `Library`, and for each request a `Context`, with `library.at(folder)`. It hands that context to
// one of the objects in `api/`. A typical request is `lookup.query`, `pages.open`, then a method of the `PagePosition`.

export { log } from "../io/log/log.ts";
export type { Excerpt } from "../search/descriptions/close-reading.ts";
export { matchedRanges } from "../search/names/highlight.ts";
export { NameMatcher } from "../search/names/name-matcher.ts";
export type { Related } from "../search/related/relation.ts";
export type { Method } from "../types/methods.ts";
export { crates } from "./api/crates.ts";
export { downloads } from "./api/downloads.ts";
export { lookup } from "./api/lookup.ts";
export type { PagePosition } from "./api/page-position.ts";
export { pages } from "./api/pages.ts";
export { search } from "./api/search.ts";
export { sources } from "./api/sources.ts";
export { upgrades } from "./api/upgrades.ts";
export { workspace } from "./api/workspace.ts";
export type { SourceChoice } from "./catalog/source-choices.ts";
export type { Context } from "./context.ts";
export { Library } from "./library.ts";
export type { Resolution } from "./resolve/resolution.ts";
export type { LiveItemSearch, LiveMethodSearch, LoadingProgress } from "./search/live.ts";
export type { Matches } from "./search/matches.ts";
export type { Relations } from "./search/related.ts";
