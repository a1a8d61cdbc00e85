/** What C, C++, Python, Java, JavaScript and the shell call a thing, and then the same in plain words. */
export const OTHER_LANGUAGES = `
  printf puts cout echo: print
  sprintf snprintf: format
  scanf cin getline: read line stdin
  atoi atof strtol stoi parseint parsefloat: parse string
  itoa: convert integer to string
  strlen: string length
  strcmp: compare equal
  strcat: append string
  strstr strchr indexof: find position
  lastindexof: rfind
  strtok explode: split string
  substr: get substring
  implode: join
  lstrip ltrim trimleft: trim start
  rstrip rtrim trimright chomp: trim end
  tolower tolowercase: lowercase
  toupper touppercase: uppercase
  isalpha: is alphabetic
  isalnum: is alphanumeric
  isspace: is whitespace
  zfill padstart padend ljust rjust: format width
  charat: nth char
  includes: contains
  calloc: allocate zeroed
  memset: fill
  memcmp: compare slice
  qsort: sort
  bisect bsearch: binary search
  argv argc: program arguments
  argmax: max by key
  argmin: min by key
  clz: leading zeros
  ctz: trailing zeros
  bswap: swap bytes
  pread: read at offset
  pwrite: write at offset
  ftruncate: file set length
  waitpid: wait child
  unsetenv: remove environment variable
  errno: os error
  fopen: open file
  fread: read
  fwrite: write
  fseek lseek: seek
  ftell: stream position
  fflush: flush
  popen: spawn command
  listdir readdir scandir ls: read directory
  makedirs: create directory all
  rmtree: remove directory all
  basename: path file name
  dirname: path parent
  abspath realpath: canonicalize
  pwd: current directory
  isatty: is terminal
  fmod: remainder
  divmod: divide remainder
  fabs: absolute
  typeof: type name
  instanceof isinstance dynamiccast: downcast any
  reinterpretcast: transmute
  nullptr nil: null
  uniqueptr: box
  sharedptr: rc arc
  weakptr: weak
  unorderedmap hashtable: hashmap
  unorderedset: hashset
  treemap: btreemap
  treeset: btreeset
  arraylist: vec
  stringbuilder stringbuffer: growable string
  optional nullable: option
  promise: future
  singleton: static once
  switch: match
  import: use
  interface: trait
  class: struct
  typedef: type alias
  getenv: environment variable
  lambda: closure
  foreach: for_each
  unshift: push front
  upsert setdefault defaultdict: entry or insert
  repr: debug
  tostring: to_string
  hashcode: hash
  compareto: cmp
  synchronized: mutex
  settimeout: sleep
  finalizer: drop
`;
