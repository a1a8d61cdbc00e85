/** A term of Rust, or of programming at large, and then what people say who do not know it. */
export const GLOSSARY = `
  abs: magnitude unsigned positive
  accessed: atime
  ancestors: parents
  arc: across_threads between_threads
  assert: verify ensure test
  atomic: lock_free counter
  backtrace: call_stack
  box: heap indirection
  capacity: room allocated
  cfg: platform detect
  chain: followed_by
  checked: safe avoid_overflow
  chunks: groups pieces blocks
  clamp: constrain confine
  clear: wipe remove_all delete_all
  collect: gather
  components: segments parts
  contains: member membership found look_for
  cycle: round_robin wrap_around forever
  dedup: remove_duplicates
  deref: transparent
  difference: not_in exclude
  discriminant: tag
  disjoint: overlap
  display: human_readable printable
  div: ratio quotient
  drain: take_out
  elapsed: benchmark
  else: only_when lazily
  entry: get_or_create
  enum: tagged_union sum_type
  enumerate: numbered counter
  epsilon: approximately tolerance
  err: fail failed
  exit: status_code return_code
  exp: exponential
  extend: add_all combine
  extern: foreign
  fill: set_all
  filter: only exclude select
  flatten: nested one_level
  flush: immediately force
  fold: aggregate
  format: interpolate embed pad
  get: lookup look_up access fetch
  hint: estimate
  hook: handler callback
  index: brackets subscript
  inner: underlying unwrap
  inspect: side_effect peek
  join: glue
  len: how_long
  lines: line_by_line
  lossy: invalid
  max: larger bigger greater longest latest
  min: smaller lesser shortest earliest
  modified: changed mtime
  mul: scale times
  multiple: divisible
  mut: in_place change edit
  ne: differ different unequal
  nth: at_position at_index
  null: silence suppress
  once: one_time first_time
  output: capture
  parent: containing enclosing
  parse: interpret
  peek: look_ahead without_removing
  pop: remove_last dequeue
  position: where index_of
  push: enqueue
  radix: base hex octal binary
  range: between interval
  raw: ownership
  read_dir: directory_contents
  ready: immediately
  rem: leftover divisible
  remove: unset
  repeat: times copies
  reserve: in_advance ahead_of_time
  retain: remove_if remove_matching keep_only
  rev: last right backwards from_the_end from_the_back
  rotate: circular shift
  saturating: underflow clamp cap
  scope: borrow
  separator: slash backslash
  sink: discard throw_away
  sized: unsized
  sleep: wait
  spawn: background parallel
  static: global
  stem: without_extension
  step: stride every_other every_nth
  successors: unfold
  swap: switch
  take: limit
  thread_local: per_thread
  todo: placeholder stub
  transpose: flip
  trim: surrounding padding
  truncate: cut_off cut limit
  try: fallible
  type_name: type_of
  unaligned: misaligned
  unchecked: skip_check without_check bounds_check unsafe
  unstable: unordered
  unwrap: extract
  unwrap_or: fallback otherwise
  vectored: scatter gather
  weak: cycle
  windows: overlapping sliding adjacent consecutive
  wrapping: wrap_around modular
  zip: side_by_side lockstep together parallel
`;
