// The library's one door: a front end imports this file and the model, and nothing else.

export type { Searchable } from "../index/doc-index.ts";
export type { Excerpt } from "../search/descriptions/close-reading.ts";
export type { Hit } from "../search/hits.ts";
export { matchedRanges } from "../search/names/highlight.ts";
export { filterMethods } from "../search/names/method-filter.ts";
export { NameMatcher } from "../search/names/name-matcher.ts";
export type { Query } from "../search/query.ts";
export type { Related } from "../search/related/relation.ts";
export { listInOrder, search } from "../search/search.ts";
export type { Method } from "../types/methods.ts";
export { signaturesOf } from "../types/print.ts";
export { browserUrl } from "./actions/browser.ts";
export { buildDocs } from "./actions/build.ts";
export { definitionOnPage, isCodeView, locateCode } from "./actions/definition.ts";
export { docLinkTo } from "./actions/doc-link.ts";
export { describeDownload, downloadSource, removeDownloads } from "./actions/download.ts";
export { exampleFor } from "./actions/example.ts";
export { cargoCommandFor, listFeatures, runCargoCommand } from "./actions/features.ts";
export { checkHealth } from "./actions/health.ts";
export { resolveOnPage } from "./actions/name-at.ts";
export { linesOfPage, outdatedDependencies, outdatedPageAfter } from "./actions/outdated.ts";
export { stalenessOf } from "./actions/staleness.ts";
export { subjectOnPage } from "./actions/subject.ts";
export { pathAt, useEditFor } from "./actions/use-line.ts";
export { noteVisit } from "./actions/visit.ts";
export { Collection } from "./catalog/collection.ts";
export { addressOf } from "./catalog/entries.ts";
export { asOriginal } from "./catalog/packages/code.ts";
export { loadNamedDependency, sourcesForType } from "./catalog/query-sources.ts";
export { targetChoices } from "./catalog/sites/platforms.ts";
export { type SourceChoice, sourceChoices } from "./catalog/source-choices.ts";
export { defaultSource, openSource, resolveSource } from "./catalog/sources.ts";
export { Context } from "./context.ts";
export { Library } from "./library.ts";
export { briefOf } from "./pages/brief.ts";
export { excerptOf, previewOf } from "./pages/excerpt.ts";
export { awaitsMakers, withKnownMakers, withMakers } from "./pages/makers.ts";
export { type OpenedPage, openAddress, prepareRenderer } from "./pages/pages.ts";
export { docProblems, previewDocs, readOwnText } from "./pages/preview/index.ts";
export { addressOfLink } from "./resolve/anchors.ts";
export { onlyAddress, queryAmong } from "./resolve/choices.ts";
export { resolveCrate, resolveCrateWords } from "./resolve/crate-page.ts";
export { resolveAnalyzerUrl } from "./resolve/cursor/analyzer.ts";
export { isCursorSettled, resolveCursor } from "./resolve/cursor/cursor.ts";
export { resolveManifestCursor } from "./resolve/cursor/manifest.ts";
export { resolveDiagnostic } from "./resolve/diagnostic/diagnostic.ts";
export { addressOfQuery, resolveQuery } from "./resolve/query.ts";
export { entryOfHit, reexportedHits, throughReexports } from "./resolve/reexports/queries.ts";
export type { Resolution } from "./resolve/resolution.ts";
export {
  difference,
  resolveDiff,
  resolveDiffWords,
  resolveInVersion,
  resolveItemDiff,
  resolveOutdated,
} from "./resolve/upgrade/request.ts";
export { countLines } from "./resolve/upgrade/touched-lines.ts";
export { answerQuery } from "./search/answering.ts";
export { methodsIn } from "./search/methods.ts";
export { type Ranking, rank } from "./search/rank.ts";
export { Relations, subjectAt } from "./search/related.ts";
