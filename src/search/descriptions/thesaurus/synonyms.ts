/**
 * Each line is words that mean the same, among them the short forms that names are made of. An underscore joins the
 * words of a phrase.
 */
export const SYNONYMS = `
  delete remove erase discard
  create make new construct build
  get fetch retrieve obtain
  add append push insert
  find search locate lookup
  check test
  change modify update mutate alter
  convert turn transform cast
  concatenate concat join combine merge
  split separate divide partition break
  replace substitute
  copy clone duplicate
  swap exchange
  sort order
  reverse rev backwards
  trim strip
  shorten truncate shrink
  start begin
  start spawn launch
  run execute exec
  call invoke
  stop exit quit terminate
  kill terminate abort
  cancel abort
  finish complete done
  sleep pause delay
  wait block await
  wake notify signal
  send transmit
  receive recv
  read load
  write save
  print output display show
  parse decode deserialize
  serialize encode
  compare comparison cmp
  equal eq same identical
  contain include has
  exist present
  missing absent vacant
  keep retain preserve
  skip ignore
  select choose pick
  iterate iter iterator loop
  repeat repetition replicate
  initialize init initialise
  allocate alloc preallocate reserve
  compute calculate
  limit restrict bound clamp cap
  avoid prevent
  catch recover
  panic crash
  escape quote
  count number
  sum total
  multiply mul product
  divide div division
  subtract sub minus
  add plus addition
  remainder rem modulo modulus
  power pow exponent
  logarithm log
  absolute abs
  negative neg negate
  maximum max largest biggest greatest highest
  minimum min smallest lowest least
  length len size
  first front head
  last back tail end
  previous prev
  every each all
  whole entire
  multiple many several
  unique distinct
  duplicate repeated
  consecutive adjacent contiguous successive
  default fallback
  current now
  temporary temp tmp
  unlimited unbounded infinite endless forever
  random rand
  directory folder dir
  string str text
  character char letter
  integer int
  number num numeric
  boolean bool
  vector vec list
  array slice
  dictionary dict map hashmap
  element item entry
  pair tuple
  chunk batch
  field member property
  closure callback fn
  argument arg
  parameter param
  predicate condition
  separator delimiter
  reference ref borrow
  pointer ptr
  mutable mut
  constant const
  environment_variable var
  environment env
  memory mem
  buffer buf
  address addr
  error err failure
  index position offset idx
  process program subprocess
  executable exe binary
  command cmd
  operator ops operation
  format fmt
  message msg
  configuration config settings
  information info
  identifier id
  extension ext suffix
  hexadecimal hex
  uppercase upper capital caps
  lowercase lower
  whitespace space blank
  second sec
  millisecond millis ms
  microsecond micros
  nanosecond nanos
  timeout deadline
  synchronous sync blocking
  asynchronous async
  concurrent parallel simultaneous
  recursive nested
  symlink symbolic
  terminal tty console
  destructor drop cleanup
  network net
  cpu processor core
  source src origin
  destination dst dest target
  uninitialized uninit
  arbitrary any
  deterministic reproducible
  custom own
  empty blank
  grow enlarge expand
  free release deallocate
  connect dial
  listen bind
  close shutdown
  enable allow permit
  disable forbid deny
  succeed success ok
  valid legal
  invalid illegal malformed
  require mandatory
  fast quick efficient
  lazy deferred
  wrap wrapper
  inner inside underlying
  leading prefix
  trailing suffix
  middle center
  average mean
  distance difference diff
  ascending increasing
  descending decreasing
  greater larger bigger above
  less smaller below
  line newline
  byte octet
  float double decimal
  generate produce yield
  apply call
  satisfy match
  mark flag indicate
  compile build
  application app program
  request req
  response reply
  header hdr
  route endpoint
  regex regexp pattern
  key index
  library lib crate
  repository repo
  database db
  specification spec
  statement stmt
  expression expr
  attribute attr
  literal lit
  identifier ident
  sequence seq
  statistics stats
  capacity cap
  permission mode access
  stdout output
  stdin input
  stderr error
  hash_table hash_map hashmap
  end_of_file eof
  square_root sqrt
  cube_root cbrt
  standard_output stdout
  standard_input stdin
  standard_error stderr
  not_a_number nan
  operating_system os platform
  file_system filesystem fs
  file fs
  file_descriptor fd
  working_directory working_dir current_dir cwd
  reference_count refcount rc
  read_write_lock reader_writer_lock rwlock
  mutual_exclusion mutex
  condition_variable condvar
  memory_barrier fence
  stack_trace backtrace traceback
  copy_on_write clone_on_write cow
  compare_and_swap compare_and_set compare_exchange cas
  time_limit timeout
  big_endian network_order
  byte_order endian endianness
  code_point codepoint scalar_value
  base radix
  sine sin
  cosine cos
  tangent tan
  arctangent atan
  arcsine asin
  arccosine acos
  natural_logarithm natural_log ln
  ceiling ceil round_up
  floor round_down
  truncate trunc
  fractional fract fraction
  sign signum
  reciprocal recip inverse
  power exponentiation raise
  infinity infinite inf
  architecture arch
  alignment align
  allocator malloc
  deallocate dealloc
  deduplicate dedup dedupe uniq
  dereference deref
  module mod
  implementation impl
  public pub
  dynamic dyn
  cast as
  conditional_compilation cfg
  process_id pid
  child_process subprocess
  command_line cli
  hostname host domain
  dns resolve resolution
  client peer remote
  server listener
  intersection common intersect
  substring subslice
  occurrence match
  concurrency concurrent
  decimal_places decimal_point precision
  unit_test test
  priority_queue heap
  ring_buffer circular_buffer deque
  fifo queue
  lifo stack
  user_input keyboard stdin
  new_line line_break line_ending newline
  capitalize uppercase
  how_many number_of count
  how_long elapsed
  get_rid_of remove
  throw_away discard
  look_up lookup
  go_through loop_over iterate traverse walk
  one_by_one each
  at_the_same_time simultaneously
  add_up sum
  cumulative running_total scan
  at_least minimum
  at_most maximum
  without_blocking without_waiting nonblocking try
  without_panicking without_overflow checked try
  case_insensitive ignore_case
  run_once only_once once
  on_first_use on_demand lazy
  at_compile_time const
  bit_count popcount population_count
  embed include
  comparator compare
  metadata stat
  creation created
  modification modified
`;
