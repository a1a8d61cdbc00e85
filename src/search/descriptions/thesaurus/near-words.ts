/** The first word of each line is near the others, though they need not be near each other. */
export const NEAR_WORDS = `
  vector slice array iterator collection
  list slice array iterator collection sequence
  array vector
  element value
  number integer float digit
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
  substring find contain get range
  user interactive terminal
  jump seek
  index enumerate
  pair zip window
  at_the_same_time zip
  message_passing channel
  redirect pipe
  executable permission
  core parallelism
  every step
  satisfy predicate
  have contain
  ignore_case insensitive
  indent pretty
  go_back rewind
  top peek
  descending reverse
  unique set dedup
  duplicate dedup
  sorted ordered btree
  ordered btree
  sortable ord
  within contain
  belong contain
  nested flatten
  concurrency thread sync
  global once lazy
  measure elapsed instant
  stopwatch elapsed instant
  timer elapsed instant sleep
  overload ops operator
  template format
  interpolation format
  pretty debug alternate
  normalize canonicalize
  absolute canonicalize
  without try
  transform map
  apply map
  subtract difference
  ignore discard
  overflow checked wrapping saturating
  cpu parallelism
  shell command
  message channel
  inherit supertrait trait
  raw pointer
  exist contain
  missing insert entry
  update entry mut
  modify mut
  validate check valid
  stack push pop
  smart box rc
`;
