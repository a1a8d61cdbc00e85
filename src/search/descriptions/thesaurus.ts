// General programming words that people use for one another. Nothing here is about one item or one question.
import { stemOf } from "../../index/words/terms.ts";

/** Each line is words that mean the same, among them the short forms that names are made of. */
const SAME = `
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
  function fn closure callback
  argument arg parameter param
  predicate condition
  separator delimiter
  reference ref borrow
  pointer ptr
  mutable mut
  constant const
  variable var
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
`;

/** The first word of each line is near the others, though not each of them to the rest. */
const NEAR = `
  vector slice array iterator collection
  list slice array iterator collection sequence
  array vector
  element value
  number integer float digit
  string bytes
  map table key
  queue deque
  convert parse
  compare equal ord
  number count amount
  many count size number
  long duration elapsed time
  time duration instant clock timestamp
  timestamp time epoch
  file path fs
  folder path fs
  directory path fs
  list read iterate
  load open
  move rename transfer
  move take replace
  prepend insert front
  append extend
  concatenate append extend chain
  combine zip chain
  join wait
  empty clear
  drop remove discard
  remove drop pop clear
  skip filter
  keep filter
  extract get capture
  capture collect output
  group chunk partition
  reduce fold accumulate
  frequency count occurrence
  check is contain
  print format write
  output write print stdout
  input stdin read
  log print
  global static
  lock mutex
  share arc
  limit maximum
  fail error panic
  cause source
  finish end exit
  stop end break
  pause wait
  send channel
  pad fill width align
  round floor ceil
  increment add
  decrement subtract
  letter alphabetic
  type struct enum
  struct type
  text content
  period interval
  stream iterator
  grow resize extend reserve
  free shrink drop
  merge union extend append
  shrink reduce
  reset clear
  set insert replace assign
  change set map
  take remove drain
  get find read
  sort ord compare
  order sort
  safe checked try
  safely checked try
  substring slice pattern
  whitespace newline
  wait timeout
  disk filesystem
  owner ownership shared
  text utf8
  thread task
  task thread
  subprocess child command
  command process child
  exception error panic
  throw panic error
  null none
  interface trait
  class struct
  lambda closure
  foreach each
  enum variant
`;

export interface Relative {
  word: string;
  isSame: boolean;
}

let relatives: Map<string, Relative[]> | undefined;

function readAll(): Map<string, Relative[]> {
  const all = new Map<string, Relative[]>();
  const relate = (word: string, others: string[], isSame: boolean) => {
    const stem = stemOf(word);
    const added = others.filter((other) => other !== word).map((other) => ({ word: other, isSame }));
    all.set(stem, [...(all.get(stem) ?? []), ...added]);
  };
  const linesOf = (text: string) =>
    text
      .trim()
      .split("\n")
      .map((line) => line.trim().split(" "));
  for (const words of linesOf(SAME)) for (const word of words) relate(word, words, true);
  for (const [word = "", ...others] of linesOf(NEAR)) relate(word, others, false);
  return all;
}

export function relativesOf(word: string): Relative[] {
  relatives ??= readAll();
  return relatives.get(stemOf(word)) ?? [];
}

/** Words of asking, which a question would mean the same without. */
const INCIDENTAL = new Set(
  "get make use want need way check do give find put work implement rust code thing value two one own just given certain".split(
    " ",
  ),
);

export function isIncidental(word: string): boolean {
  return INCIDENTAL.has(word);
}
