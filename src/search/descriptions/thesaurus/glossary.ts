/** A term of Rust, or of programming at large, and then what people say who do not know it. */
export const GLOSSARY = `
  abs: magnitude unsigned positive
  any: at_least_one
  append: add_to_the_end tack
  arc: across_threads between_threads
  assert: verify ensure test
  atomic: lock_free counter
  backtrace: call_stack
  box: heap indirection
  cfg: platform detect
  chain: one_after_another followed_by
  checked: safe avoid_overflow by_zero
  chunks: groups pieces blocks
  clamp: constrain confine min_and_max
  clear: wipe remove_all delete_all
  collect: gather into_a_vector into_a_list
  contains: member membership found look_for
  cow: borrowed_or_owned
  cycle: over_and_over round_robin wrap_around forever
  dedup: remove_duplicates
  deref: act_like behave_like transparent
  difference: not_in exclude
  display: human_readable printable
  downcast: concrete_type
  drain: take_out
  elapsed: benchmark since passed
  entry: get_or_create
  enum: tagged_union sum_type
  enumerate: numbered counter
  epsilon: almost approximately tolerance
  err: fail failed
  exit: end_the_program
  extend: add_all combine
  extern: foreign
  fill: same_value set_all
  filter: only exclude select
  flatten: nested one_level
  flush: immediately force
  fold: aggregate single_value
  format: interpolate embed pad
  get: lookup look_up access fetch
  index: brackets subscript
  inspect: side_effect peek
  join: glue
  leak: live_forever
  len: how_big how_long
  lines: line_by_line
  lossy: invalid
  max: larger bigger greater longest latest
  min: smaller lesser shortest earliest
  modified: changed mtime
  multiple: divisible
  mut: in_place change edit
  nonzero: never_zero not_zero
  nth: at_position at_index
  null: silence suppress hide
  once: one_time first_time
  output: capture
  parent: containing enclosing up_one
  parse: interpret
  peek: look_ahead without_removing without_consuming
  pop: remove_last
  position: where index_of
  radix: base hex octal binary
  range: between interval
  read_dir: list_files directory_contents
  rem: leftover divisible
  repeat: times copies
  reserve: in_advance ahead_of_time
  retain: remove_if remove_matching keep_only
  rotate: circular shift
  saturating: below_zero underflow clamp
  scope: borrow
  sink: discard throw_away
  sleep: wait
  spawn: background parallel
  static: global
  stem: without_extension without_the_extension
  step: stride every_other every_second every_nth
  swap: switch
  take: first_n limit
  thread_local: per_thread each_thread
  timeout: give_up too_long
  todo: placeholder stub
  transpose: inside_out flip
  trim: surrounding padding
  truncate: cut_off cut limit
  type_name: type_of
  unwrap: extract value_out
  unwrap_or: fallback otherwise
  weak: cycle
  windows: overlapping sliding adjacent consecutive
  wrapping: wrap_around modular
  zip: side_by_side lockstep together parallel
`;
