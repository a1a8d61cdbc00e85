---@meta
-- Written by `npm run protocol` from src/host/protocol.ts, where each field is explained.

---@alias RustDocsRequest
---| "completePath" RustDocsCompletePathParams -> string[]
---| "completeType" RustDocsCompleteTypeParams -> string[]
---| "followLink" RustDocsFollowLinkParams -> RustDocsDestination
---| "open" RustDocsOpenParams -> RustDocsDestination
---| "cargoCommand" RustDocsCargoCommandParams -> RustDocsCargoCommandAnswer
---| "completeCrate" RustDocsCompleteCrateParams -> string[]
---| "crate" RustDocsCrateParams -> RustDocsDestination
---| "runCargo" RustDocsRunCargoParams -> boolean
---| "cursor" RustDocsCursorParams -> RustDocsDestination
---| "cursorIsSettled" RustDocsCursorIsSettledParams -> boolean
---| "diagnostic" RustDocsDiagnosticParams -> RustDocsDestination
---| "manifestCursor" RustDocsManifestCursorParams -> RustDocsDestination
---| "openUrl" RustDocsOpenUrlParams -> RustDocsDestination
---| "completeDiff" RustDocsCompleteDiffParams -> string[]
---| "diff" RustDocsDiffParams -> RustDocsDestination
---| "itemDiff" RustDocsItemDiffParams -> RustDocsDestination
---| "itemInVersion" RustDocsItemInVersionParams -> RustDocsDestination
---| "nextDraft" RustDocsNextDraftParams -> RustDocsPageReply
---| "outdated" RustDocsOutdatedParams -> RustDocsDestination
---| "usedLines" RustDocsUsedLinesParams -> RustDocsUsedLine[]
---| "definition" RustDocsDefinitionParams -> RustDocsDestination
---| "example" RustDocsExampleParams -> string
---| "makers" RustDocsMakersParams -> RustDocsPageReply
---| "members" RustDocsMembersParams -> RustDocsPickerAnswer
---| "nameOnPage" RustDocsNameOnPageParams -> RustDocsDestination
---| "path" RustDocsPathParams -> string
---| "preview" RustDocsPreviewParams -> RustDocsWirePage
---| "quickfix" RustDocsQuickfixParams -> RustDocsQuickfixAnswer[]
---| "recheck" RustDocsRecheckParams -> RustDocsRecheckAnswer
---| "tags" RustDocsTagsParams -> RustDocsTagMatch[]
---| "useLine" RustDocsUseLineParams -> RustDocsUseLineAnswer
---| "webAddress" RustDocsWebAddressParams -> string
---| "webAddressOfLink" RustDocsWebAddressOfLinkParams -> string
---| "wholePage" RustDocsWholePageParams -> RustDocsPageReply
---| "history" RustDocsHistoryParams -> RustDocsPickerAnswer
---| "visit" RustDocsVisitParams -> boolean
---| "filterRows" RustDocsFilterRowsParams -> RustDocsPickerAnswer
---| "items" RustDocsItemsParams -> RustDocsPickerAnswer
---| "methods" RustDocsMethodsParams -> RustDocsPickerAnswer
---| "brokenLinks" RustDocsBrokenLinksParams -> RustDocsBrokenLinksAnswer
---| "docLink" RustDocsDocLinkParams -> string
---| "docPreview" RustDocsDocPreviewParams -> RustDocsDocPreviewAnswer
---| "related" RustDocsRelatedParams -> RustDocsPickerAnswer
---| "subjectInCode" RustDocsSubjectInCodeParams -> RustDocsSubject
---| "subjectNamed" RustDocsSubjectNamedParams -> RustDocsSubject
---| "subjectOfPlace" RustDocsSubjectOfPlaceParams -> RustDocsSubject
---| "completeSource" RustDocsCompleteSourceParams -> string[]
---| "crates" RustDocsCratesParams -> RustDocsPickerAnswer
---| "downloads" RustDocsDownloadsParams -> RustDocsPickerAnswer
---| "sourceInfo" RustDocsSourceInfoParams -> RustDocsSourceInfo
---| "sources" RustDocsSourcesParams -> RustDocsPickerAnswer
---| "versions" RustDocsVersionsParams -> RustDocsPickerAnswer
---| "setTarget" RustDocsSetTargetParams -> RustDocsSetTargetAnswer
---| "targets" RustDocsTargetsParams -> RustDocsRow[]
---| "build" RustDocsBuildParams -> RustDocsBuildAnswer
---| "cancel" RustDocsCancelParams -> number
---| "download" RustDocsDownloadParams -> RustDocsDownloadAnswer
---| "health" RustDocsHealthParams -> RustDocsHealthAnswer[]
---| "removeDownload" RustDocsRemoveDownloadParams -> string[]

---@class RustDocsEnvelope
---@field folder? string
---@field isFresh? boolean

---@class RustDocsCompletePathParams: RustDocsEnvelope
---@field lead string
---@field source? string

---@class RustDocsCompleteTypeParams: RustDocsEnvelope
---@field lead string
---@field source? string

---@class RustDocsFollowLinkParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field url string

---@alias RustDocsHeadingKind
---| "section"
---| "impl"
---| "member"
---| "prose"

---@class RustDocsHeading
---@field line number
---@field last number
---@field level number
---@field kind RustDocsHeadingKind
---@field text string
---@field name? string
---@field summary? string
---@field isInner? boolean
---@field startsFolded? boolean
---@field marks? string[]
---@field implementor? string

---@class RustDocsWirePageLate
---@field after number
---@field count number

---@class RustDocsWirePage
---@field title string
---@field url string
---@field release string
---@field path string
---@field lines string[]
---@field links number[]
---@field urls string[]
---@field urlGroups string[]
---@field notes number[]
---@field roles string
---@field tones string
---@field spans [number, number, number, string][]
---@field headings RustDocsHeading[]
---@field parent? string
---@field previous? string
---@field next? string
---@field lacksFeatures? boolean
---@field late? RustDocsWirePageLate
---@field draft? number

---@class RustDocsPageReply
---@field type "page"
---@field name string
---@field line number
---@field revision string
---@field page? RustDocsWirePage
---@field isPartial? boolean
---@field awaitsMakers? boolean

---@class RustDocsInFile
---@field type "file"
---@field file string
---@field line number
---@field isRecovered boolean

---@class RustDocsInBrowser
---@field type "browser"
---@field url string

---@class RustDocsRow
---@field text string
---@field marks [number, number, string][]
---@field name? [number, number]
---@field pathStart? number
---@field kept? number
---@field value string
---@field isOffer? boolean
---@field path? string
---@field signature? string
---@field summary? string

---@class RustDocsChoice
---@field type "choice"
---@field title string
---@field rows RustDocsRow[]

---@class RustDocsSearch
---@field type "search"
---@field query string
---@field source string

---@alias RustDocsDestination
---| RustDocsPageReply
---| RustDocsInFile
---| RustDocsInBrowser
---| RustDocsChoice
---| RustDocsSearch

---@class RustDocsOpenParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field query string
---@field preferred? string

---@class RustDocsCargoPlace
---@field buffer string
---@field row? string
---@field line? number

---@class RustDocsCargoCommandParams: RustDocsEnvelope
---@field place RustDocsCargoPlace

---@class RustDocsCargoCommandAnswer
---@field line string
---@field folder? string

---@class RustDocsCompleteCrateParams: RustDocsEnvelope
---@field lead string
---@field position number
---@field pinned string[]

---@class RustDocsCrateParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field buffer string
---@field lines? string[]
---@field row? number
---@field words string[]

---@class RustDocsRunCargoParams: RustDocsEnvelope
---@field place RustDocsCargoPlace
---@field line string

---@class RustDocsCursorExample
---@field source string

---@class RustDocsCursorDefinition
---@field file string
---@field line number

---@class RustDocsCursorParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field lines string[]
---@field row number
---@field column number
---@field file? string
---@field example? RustDocsCursorExample
---@field docsUrl? string
---@field hover? string
---@field definition? RustDocsCursorDefinition

---@class RustDocsCursorIsSettledExample
---@field source string

---@class RustDocsCursorIsSettledParams: RustDocsEnvelope
---@field lines string[]
---@field row number
---@field column number
---@field file? string
---@field example? RustDocsCursorIsSettledExample

---@alias RustDocsDiagnosticSeverity
---| "error"
---| "warning"

---@class RustDocsDiagnosticParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field lines string[]
---@field row number
---@field column number
---@field file? string
---@field message string
---@field code? string
---@field source? string
---@field severity RustDocsDiagnosticSeverity
---@field more string[]

---@class RustDocsManifestCursorParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field lines string[]
---@field row number
---@field column number

---@class RustDocsOpenUrlParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field url string

---@class RustDocsCompleteDiffParams: RustDocsEnvelope
---@field lead string
---@field words string[]
---@field pinned string[]

---@class RustDocsDiffParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field buffer string
---@field lines? string[]
---@field row? number
---@field words string[]

---@class RustDocsItemDiffParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field buffer string
---@field line number
---@field version string

---@class RustDocsItemInVersionParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field buffer string
---@field line number
---@field version string

---@class RustDocsNextDraftParams: RustDocsEnvelope
---@field draft number

---@class RustDocsOutdatedParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean

---@class RustDocsUsedLinesParams: RustDocsEnvelope
---@field buffer string

---@class RustDocsUsedLine
---@field filename string
---@field lnum number
---@field col number
---@field text string
---@field type string

---@class RustDocsDefinitionParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field address string
---@field line? number

---@class RustDocsExampleParams: RustDocsEnvelope
---@field address string
---@field line? number

---@class RustDocsMakersParams: RustDocsEnvelope
---@field address string

---@class RustDocsMembersParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number
---@field address string

---@class RustDocsPickerAnswer
---@field rows RustDocsRow[]
---@field title? string
---@field status? string
---@field isPartial? boolean

---@class RustDocsNameOnPageParams: RustDocsEnvelope
---@field revisions? string[]
---@field takesPartial? boolean
---@field address string
---@field line number
---@field column number

---@class RustDocsPathParams: RustDocsEnvelope
---@field address string
---@field line? number

---@class RustDocsPreviewParams: RustDocsEnvelope
---@field url string
---@field title? string

---@class RustDocsQuickfixParams: RustDocsEnvelope
---@field urls string[]

---@class RustDocsQuickfixAnswer
---@field filename string
---@field pattern? string
---@field lnum? number

---@class RustDocsRecheckParams: RustDocsEnvelope
---@field address string
---@field revision string

---@class RustDocsRecheckAnswer
---@field reply RustDocsPageReply
---@field staleness? string

---@class RustDocsTagsPlace
---@field address string
---@field line number
---@field column number

---@class RustDocsTagsParams: RustDocsEnvelope
---@field name string
---@field url? string
---@field place? RustDocsTagsPlace

---@class RustDocsTagMatch
---@field name string
---@field file string
---@field line? number
---@field pattern? string
---@field isRecovered? boolean
---@field choice? RustDocsChoice

---@class RustDocsUseLineParams: RustDocsEnvelope
---@field address string
---@field line? number
---@field file string
---@field lines string[]

---@class RustDocsUseLineAnswerLacking
---@field name string
---@field overview string
---@field folder string

---@class RustDocsUseLineAnswer
---@field after number
---@field replaced number
---@field lines string[]
---@field message string
---@field lacking? RustDocsUseLineAnswerLacking

---@class RustDocsWebAddressParams: RustDocsEnvelope
---@field address string
---@field line? number

---@class RustDocsWebAddressOfLinkParams: RustDocsEnvelope
---@field url string

---@class RustDocsWholePageParams: RustDocsEnvelope
---@field revision string

---@class RustDocsHistoryParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number

---@class RustDocsVisitParams: RustDocsEnvelope
---@field address string
---@field line? number

---@class RustDocsFilterRowsParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number
---@field rows RustDocsRow[]

---@class RustDocsItemsParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number
---@field files? string[]
---@field source string
---@field usesHistory? boolean
---@field offersCrates? boolean

---@class RustDocsMethodsParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number
---@field files? string[]
---@field type string
---@field source? string

---@class RustDocsBrokenLinksParams: RustDocsEnvelope
---@field lines string[]
---@field file? string

---@class RustDocsBrokenLinksAnswerProblems
---@field line number
---@field column number
---@field message string

---@class RustDocsBrokenLinksAnswer
---@field problems? RustDocsBrokenLinksAnswerProblems[]

---@class RustDocsDocLinkParams: RustDocsEnvelope
---@field lines string[]
---@field row number
---@field column number
---@field file? string
---@field address string

---@class RustDocsDocPreviewParams: RustDocsEnvelope
---@field lines string[]
---@field row number
---@field column number
---@field file? string

---@class RustDocsDocPreviewAnswer
---@field shown RustDocsPageReply
---@field isPartial boolean

---@class RustDocsRelatedParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number
---@field files? string[]
---@field url string

---@class RustDocsSubjectInCodeExample
---@field source string

---@class RustDocsSubjectInCodeDefinition
---@field file string
---@field line number

---@class RustDocsSubjectInCodeParams: RustDocsEnvelope
---@field lines string[]
---@field row number
---@field column number
---@field file? string
---@field example? RustDocsSubjectInCodeExample
---@field docsUrl? string
---@field hover? string
---@field definition? RustDocsSubjectInCodeDefinition

---@class RustDocsSubjectItem
---@field type "item"
---@field url string

---@alias RustDocsSubject
---| RustDocsSubjectItem
---| RustDocsChoice

---@class RustDocsSubjectNamedParams: RustDocsEnvelope
---@field query string
---@field preferred? string

---@class RustDocsSubjectOfPlaceParams: RustDocsEnvelope
---@field address string
---@field line number
---@field column number
---@field url? string

---@class RustDocsCompleteSourceParams: RustDocsEnvelope
---@field lead string
---@field pinned string[]

---@class RustDocsCratesParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number

---@class RustDocsDownloadsParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number

---@class RustDocsSourceInfoParams: RustDocsEnvelope
---@field source string

---@class RustDocsSourceInfo
---@field source string
---@field title string
---@field rootUrl? string

---@class RustDocsSourcesParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number
---@field pinned string[]
---@field hasHistory? boolean

---@class RustDocsVersionsParams: RustDocsEnvelope
---@field query string
---@field limit? number
---@field session? number
---@field name string

---@class RustDocsSetTargetParams: RustDocsEnvelope
---@field buffer string
---@field target string

---@class RustDocsSetTargetAnswer
---@field url? string

---@class RustDocsTargetsParams: RustDocsEnvelope
---@field buffer string

---@class RustDocsBuildParams: RustDocsEnvelope

---@class RustDocsBuildAnswerDiagnostics
---@field filename? string
---@field lnum? number
---@field col? number
---@field type? string
---@field text string

---@class RustDocsBuildAnswer
---@field succeeded boolean
---@field diagnostics RustDocsBuildAnswerDiagnostics[]

---@class RustDocsCancelParams: RustDocsEnvelope

---@class RustDocsDownloadParams: RustDocsEnvelope
---@field source? string
---@field remembered? string

---@class RustDocsDownloadAnswer
---@field kept string[]
---@field failures string[]

---@class RustDocsHealthParams: RustDocsEnvelope

---@alias RustDocsHealthAnswerLevel
---| "ok"
---| "info"
---| "warn"
---| "error"

---@class RustDocsHealthAnswer
---@field level RustDocsHealthAnswerLevel
---@field text string

---@class RustDocsRemoveDownloadParams: RustDocsEnvelope
---@field source string
