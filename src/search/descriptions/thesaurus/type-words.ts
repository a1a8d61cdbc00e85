/** Plain words for std's types. A word that is a type's own name, such as "path", needs an entry only to add others. */
export const TYPE_WORDS = `
  string str text substring: String | str
  str: str | String
  integer int: i32 | u32 | i64 | u64 | usize | u8
  float double: f64 | f32
  number: i32 | u32 | f64
  boolean: bool
  character letter: char
  bytes: [u8] | Vec<u8> | [u8; _]
  chars characters: Vec<char> | Chars
  vector vec list: Vec
  array: [_; _] | Vec
  slice: [T]
  pointer ptr: *const T | *mut T
  reference ref: &T
  dictionary dict map: HashMap | BTreeMap
  set: HashSet | BTreeSet
  queue deque: VecDeque
  heap: BinaryHeap
  path: Path | PathBuf
  file: File | Path | Metadata
  folder directory dir: Path
  enum struct: _
  ip: IpAddr | Ipv4Addr
  socket: TcpStream | UdpSocket
  error: dyn std::error::Error
  iterator loop: dyn Iterator
  element item: dyn Iterator | [T]
`;
