" Highlights the Markdown that rust-docs writes, and the Rust in its code blocks. It needs no Treesitter parser.
if exists('b:current_syntax')
  finish
endif

" Without this, Rust's syntax file loads itself a second time for code in doc comments.
let b:current_syntax_embed = 1
syntax include @rustDocsRust syntax/rust.vim
unlet! b:current_syntax b:current_syntax_embed

syntax match rustDocsEscape /\\[[:punct:]]/ contains=rustDocsBackslash
syntax match rustDocsBackslash /\\/ contained conceal
syntax region rustDocsCodeSpan matchgroup=RustDocsCode start=/\z(`\+\)/ end=/`\@1<!\z1`\@!/ oneline concealends
syntax region rustDocsEmphasis matchgroup=rustDocsStars start=/[[:alnum:]*]\@1<!\*\ze[^ *]/ end=/[ *]\@1<!\*[[:alnum:]*]\@!/ oneline concealends contains=rustDocsCodeSpan
syntax region rustDocsStrong matchgroup=rustDocsStars start=/\*\*\ze\S/ end=/\S\@1<=\*\*/ oneline concealends contains=rustDocsCodeSpan
syntax match RustDocsQuote /^\%( *>\)\+/
syntax match rustDocsBullet /^ *\%([-*]\|\d\+\.\) /

" Nothing is concealed in a table, or its columns would not line up.
syntax match rustDocsTable /^[ >]*|.*|$/ contains=rustDocsTableCode,rustDocsTableRule
syntax match rustDocsTableCode /`[^`]\+`/ contained
syntax match rustDocsTableRule /\\\@1<!|\%( [-:]\{3,}\)\?/ contained

syntax match RustDocsHeading /^#\{1,6} .*/ contains=rustDocsHashes,rustDocsHeadingCode,rustDocsEscape,RustDocsAside
syntax match RustDocsAside /`\@1<= · [^`]*$/
syntax match rustDocsHashes /^#\+ / contained nextgroup=rustDocsSignature
syntax region rustDocsHeadingCode matchgroup=RustDocsHeading start=/\z(`\+\)/ end=/\z1/ oneline concealends contained

" A member's or an impl's signature: its heading, its `where` clause, or its one line in a trait impl.
syntax match rustDocsMemberBullet /^\* \ze`/ nextgroup=rustDocsSignature
syntax region rustDocsSignature matchgroup=RustDocsHeading start=/\z(`\+\)\ze\%(pub\|fn\|impl\|type\|const\|unsafe\|async\|default\|extern\)\>/ end=/\z1/ oneline keepend concealends contained contains=@rustDocsRust
syntax region rustDocsWhere matchgroup=RustDocsHeading start=/^\z(`\+\)\zewhere / end=/\z1/ oneline keepend concealends contains=@rustDocsRust

syntax region rustDocsBlock matchgroup=RustDocsFence start=/^[ >]*\%(- \|\d\+\. \)*\z(`\{3,}\)[[:alnum:]_+-]\+$/ end=/^[ >]*\z1$/ keepend
syntax region rustDocsRustBlock matchgroup=RustDocsFence start=/^[ >]*\%(- \|\d\+\. \)*\z(`\{3,}\)rust$/ end=/^[ >]*\z1$/ keepend contains=@rustDocsRust

" Every opening fence names a language, so a fence with none always closes a block.
syntax sync clear
syntax sync match rustDocsSync grouphere NONE /^[ >]*```$/
syntax sync maxlines=1000

highlight default link rustDocsCodeSpan RustDocsCode
highlight default link rustDocsTableCode RustDocsCode
highlight default link rustDocsTableRule RustDocsFence
highlight default link rustDocsHashes RustDocsHeading
highlight default link rustDocsBullet RustDocsFence
highlight default link rustDocsMemberBullet RustDocsFence
highlight default link rustDocsHeadingCode RustDocsHeading
highlight default link rustDocsStrong @markup.strong
highlight default link rustDocsEmphasis @markup.italic

let b:current_syntax = 'rustdocs'
