export const HELP = `rust-docs: Rust documentation for std and any crate, at your project's version

Usage:
  rust-docs list            [--source S] [--json]
  rust-docs search QUERY    [--source S] [--limit N] [--json]
  rust-docs show TARGET...  [--source S] [--brief | --json]
  rust-docs methods TYPE [FILTER] [--source S] [--limit N] [--doc] [-i] [--json]
  rust-docs related TARGET  [--source S] [--limit N] [--json]
  rust-docs source PATH     [--source S] [--open]
  rust-docs browse PATH     [--source S]
  rust-docs crate NAME[@VERSION] [overview|readme|changelog|features|examples]
                            [--json]
  rust-docs diff NAME[@FROM] [TO] [--json]
  rust-docs outdated [--json]
  rust-docs preview FILE[:LINE] [--json]
  rust-docs download [SOURCE] | --list [--json] | --remove CRATE[@VERSION]
  rust-docs mcp             a Model Context Protocol server on stdio

Options:
  -s, --source S     std, project, errors, books, CRATE[@VERSION], or a folder of
                     rustdoc HTML. Default: the crate that a path names, else
                     the Cargo project you are in, else std
  -n, --limit N      the most results to print (search: 20)
      --json         one JSON object a line
      --brief        an item's own docs, then a line for each member
      --doc          print each method's docs
  -i, --interactive  choose a method as you type, then read its docs
      --open         start $VISUAL or $EDITOR at the definition
      --target T     read docs.rs's pages for this platform, a target triple
      --refresh      fetch and index afresh
  -h, --help         print this text
  -V, --version      print the version

Examples:
  rust-docs search hashmap insert
  rust-docs search '&str -> String'
  rust-docs show Vec::push E0382
  rust-docs show serde_json::Value::as_str --source serde_json@1
  rust-docs methods u8 wrapng
  rust-docs related std::fs::DirEntry
  rust-docs source Option::map --open
  rust-docs crate tokio features
  rust-docs diff syn@1 2
  rust-docs download project

Environment:
  RUST_DOCS_CACHE_DIR, RUST_DOCS_DATA_DIR, RUST_DOCS_SYSROOT, RUST_DOCS_OFFLINE,
  RUST_DOCS_DOCS_RS_URL, RUST_DOCS_CRATES_IO_URL, RUST_DOCS_STD_URL,
  RUST_DOCS_TIMEOUT_MS, RUST_DOCS_PACE_MS, RUST_DOCS_TARGET, RUST_DOCS_LOG,
  NO_COLOR, PAGER, VISUAL, EDITOR, BROWSER, HTTPS_PROXY

Exit status: 0 on success, 1 on a failure or no match, 2 on wrong usage.`;
