/** A term of Rust, or of programming at large, and then what people say who do not know it. */
export const GLOSSARY = `
  abs: magnitude unsigned positive
  accessed: opened atime
  ancestors: parents
  any: at_least_one
  append: add_to_the_end tack
  arc: across_threads between_threads
  assert: verify ensure test
  atomic: lock_free counter
  backtrace: call_stack
  box: heap indirection
  broadcast: everyone
  capacity: room allocated
  cfg: platform detect
  chain: one_after_another followed_by
  checked: safe avoid_overflow by_zero
  chunks: groups pieces blocks
  clamp: constrain confine min_and_max
  clear: wipe remove_all delete_all
  collect: gather into_a_vector into_a_list
  components: segments parts
  contains: member membership found look_for already seen
  cow: borrowed_or_owned
  cycle: over_and_over round_robin wrap_around forever
  dedup: remove_duplicates
  deref: act_like behave_like transparent
  difference: not_in exclude
  discriminant: tag
  disjoint: nothing_in_common overlap
  display: human_readable printable
  div: ratio quotient
  downcast: concrete_type
  drain: take_out
  elapsed: benchmark since passed
  else: when_needed only_when lazily
  entry: get_or_create
  enum: tagged_union sum_type
  enumerate: numbered counter
  epsilon: almost approximately tolerance
  err: fail failed
  exit: end_the_program status_code return_code
  exp: exponential
  extend: add_all combine
  extern: foreign
  fill: same_value set_all
  filter: only exclude select
  flatten: nested one_level
  flush: immediately force
  fold: aggregate single_value
  format: interpolate embed pad
  get: lookup look_up access fetch
  hint: estimate
  hook: handler callback
  impl: add_methods
  index: brackets subscript
  inner: back_out get_back underlying unwrap
  insert: put middle
  inspect: side_effect peek
  join: glue
  leak: live_forever
  len: how_big how_long
  lines: line_by_line
  local: own_address
  lossy: invalid
  max: larger bigger greater longest latest
  min: smaller lesser shortest earliest
  modified: changed mtime
  mul: scale times
  multiple: divisible
  mut: in_place change edit
  ne: differ different unequal
  nonzero: never_zero not_zero
  nth: at_position at_index
  null: silence suppress hide
  once: one_time first_time
  output: capture
  parent: containing enclosing up_one
  parse: interpret
  peek: look_ahead without_removing without_consuming
  pop: remove_last dequeue
  position: where index_of
  push: enqueue
  radix: base hex octal binary
  range: between interval
  raw: ownership
  read_dir: list_files directory_contents
  ready: immediately right_away
  rem: leftover divisible
  remove: unset
  repeat: times copies
  reserve: in_advance ahead_of_time
  retain: remove_if remove_matching keep_only
  rev: last right backwards from_the_end from_the_back
  rotate: circular shift
  saturating: below_zero underflow clamp cap
  scope: borrow
  separator: slash backslash
  sink: discard throw_away
  sized: unsized
  sleep: wait
  spawn: background parallel
  static: global
  stem: without_extension without_the_extension
  step: stride every_other every_second every_nth
  successors: unfold
  swap: switch
  take: first_n limit
  thread_local: per_thread each_thread
  timeout: give_up too_long
  todo: placeholder stub
  transpose: inside_out flip
  trim: surrounding padding
  truncate: cut_off cut limit
  try: fallible
  type_name: type_of
  unaligned: misaligned
  unchecked: skip_check skip_validation without_check bounds_check unsafe
  unstable: unordered
  unwrap: extract value_out
  unwrap_or: fallback otherwise
  unzip: two_lists two_vectors
  vectored: scatter gather
  weak: cycle
  windows: overlapping sliding adjacent consecutive
  wrapping: wrap_around modular roll_over
  zip: side_by_side lockstep together parallel
`;
