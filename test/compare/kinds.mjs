// Kinds of change. Each is a module: its code, in which `«old|new»` differs between the releases, and then its uses, one
// a line, with `m` for the module. rustc says which uses break. One that ends in `// may` need not be known for certain.

export const BREAKING = {
  alias_turned_newtype: [
    "«pub type Id = u32;|pub struct Id(u32);»",
    "fn f() { let _: m::Id = 5; }",
    "fn g(id: m::Id) -> m::Id { id }",
  ],
  alias_retargeted: [
    "pub type Id = «u32|u64»; pub fn take(_: Id) {}",
    "fn f(n: u32) { m::take(n) }",
    "fn g() { m::take(1) }",
  ],
  lost_into: [
    "pub struct Metres(pub u32); «impl Into<u32> for Metres { fn into(self) -> u32 { 0 } }|»",
    "fn f() { let _: u32 = m::Metres(1).into(); }",
    "fn g(it: m::Metres) -> u32 { it.0 }",
  ],
  lost_from: [
    "pub struct Fault; «impl From<std::io::Error> for Fault { fn from(_: std::io::Error) -> Self { Fault } }|» impl From<u8> for Fault { fn from(_: u8) -> Self { Fault } }",
    "fn f(e: std::io::Error) -> m::Fault { m::Fault::from(e) }",
    "fn g(e: std::io::Error) -> m::Fault { e.into() }",
    'fn h() -> Result<(), m::Fault> { std::fs::remove_file("")?; Ok(()) }',
    "fn i(n: u8) -> m::Fault { n.into() }",
  ],
  lost_clone: [
    "«#[derive(Clone)]|» pub struct Cursor;",
    "fn f(c: m::Cursor) { c.clone(); }",
    "#[derive(Clone)] struct Holder { c: m::Cursor }",
    "fn g(all: Vec<m::Cursor>) { all.clone(); }",
    "fn h(all: &[m::Cursor]) { all.to_vec(); }",
    "fn i(c: m::Cursor) -> Option<m::Cursor> { Some(c) }",
    "struct Plain { c: m::Cursor }",
  ],
  lost_copy: [
    "#[derive(Clone«, Copy|»)] pub struct Dot;",
    "fn f(d: &m::Dot) { let e = *d; } // may",
    "fn g(d: m::Dot) { drop(d) }",
  ],
  lost_operators: [
    "«#[derive(PartialEq, Debug)]|» pub struct Tag; «impl std::ops::Add for Tag { type Output = Tag; fn add(self, _: Tag) -> Tag { Tag } }|»",
    "fn f(a: m::Tag, b: m::Tag) -> bool { a == b }",
    "fn g(a: m::Tag, b: m::Tag) { a + b; }",
    'fn h(a: m::Tag) { println!("{a:?}"); }',
    'fn i(a: m::Tag) { println!("{} {:?}", 1, a); }',
  ],
  lost_iterator: [
    "pub struct Walk; «impl Iterator for Walk { type Item = u8; fn next(&mut self) -> Option<u8> { None } }|»",
    "fn f() { for _ in m::Walk {} }",
    "fn g() { m::Walk.count(); }",
  ],
  lost_deref: [
    "pub struct Name(String); «impl std::ops::Deref for Name { type Target = str; fn deref(&self) -> &str { &self.0 } }|»",
    "fn f(n: m::Name) { n.len(); }",
    "fn g(n: &m::Name) -> &str { n }",
  ],
  unit_to_braced: [
    "pub struct Marker«;| {}»",
    "fn f() { let _ = m::Marker; }",
    "fn g(_: m::Marker) { let _ = m::Marker {}; }",
  ],
  tuple_to_braced: ["pub struct Marker«();| {}»", "fn f() { m::Marker(); }"],
  variant_form: [
    "pub enum Mode { Plain«| {}», Other }",
    "fn f() { let _ = m::Mode::Plain; }",
    "fn g() { let _ = m::Mode::Other; }",
  ],
  variant_arity: [
    "pub enum Mode { At(u8«|, u8») }",
    "fn f() { m::Mode::At(1); }",
    "fn g(it: m::Mode) { let m::Mode::At(_) = it; }",
    "fn h(it: m::Mode) { let m::Mode::At(..) = it; }",
  ],
  variant_type: [
    "pub enum Mode { At(«u8|String») }",
    "fn f() { m::Mode::At(1); }",
    "fn g(it: m::Mode) { let m::Mode::At(_) = it; }",
  ],
  unit_turned_alias: [
    "«pub struct Fast;|pub type Fast = Slow; pub struct Slow;»",
    "fn f() { let _ = m::Fast; }",
    "fn g(_: m::Fast) {}",
  ],
  struct_to_enum: ["«pub struct Shape {}|pub enum Shape { A }»", "fn f() { m::Shape {}; }", "fn g(_: m::Shape) {}"],
  new_variant: [
    "pub enum Mode { On, Off«|, Auto» }",
    "fn f(it: m::Mode) { match it { m::Mode::On => {} m::Mode::Off => {} } }",
    "fn g(it: m::Mode) { match it { m::Mode::On => {} _ => {} } }",
    "fn h(it: m::Mode) -> bool { matches!(it, m::Mode::On) }",
  ],
  no_longer_a_pair: [
    "pub fn span() -> «(u8, u8)|std::ops::Range<u8>» { loop {} } pub fn at() -> (u8, u8«|, u8») { loop {} } pub fn to() -> (u8, «u8|u16») { loop {} }",
    "fn f() { let (_, _end) = m::span(); }",
    "fn g() { let (_, _column) = m::at(); }",
    "fn h() { let (_line, _) = m::to(); }",
  ],
  new_field: [
    "#[derive(Default)] pub struct At { pub x: u8«|, pub y: u8» }",
    "fn f() { m::At { x: 1 }; }",
    "fn g() { m::At { x: 1, ..Default::default() }; }",
    "fn h(m::At { x, .. }: m::At) {}",
  ],
  non_exhaustive: [
    "«|#[non_exhaustive]» #[derive(Default)] pub struct At { pub x: u8 }",
    "fn f() { m::At { x: 1, ..Default::default() }; }",
    "fn g(m::At { x, .. }: m::At) {}",
  ],
  field_type: [
    "pub struct At { pub x: «u8|Option<u8>» }",
    "fn f(at: m::At) -> u8 { at.x }",
    "fn g() { m::At { x: 1 }; }",
    "fn h(at: m::At) { at.x.pow(2); }",
    "fn i(at: m::At) { at.x.clone(); }",
  ],
  abi: ['pub «extern "C"|» fn tick() {}', 'fn f() -> extern "C" fn() { m::tick } // may', "fn g() { m::tick() }"],
  abi_unwind: ['pub extern "C«|-unwind»" fn tick() {}', 'fn f() -> extern "C" fn() { m::tick } // may'],
  cast_of_non_exhaustive: [
    "#[non_exhaustive] pub enum Gear { Low«|, #[non_exhaustive] High» }",
    "fn f(it: m::Gear) -> u8 { it as u8 }",
  ],
  static_mut: ["pub static «mut|» LEVEL: u32 = 0;", "fn f() { unsafe { m::LEVEL = 1 } } // may"],
  now_unsafe: ["pub «|unsafe» fn poke() {}", "fn f() { m::poke() }", "fn g() { unsafe { m::poke() } }"],
  no_longer_const: ["pub «const|» fn one() -> u8 { 1 }", "const A: u8 = m::one();", "fn g() -> u8 { m::one() }"],
  arity: ["pub fn pad(_: u8«|, _: u8») {}", "fn f() { m::pad(1) }", "use m::pad;"],
  argument_type: [
    "pub fn pad(_: «&str|impl AsRef<str>») {} pub fn wide(_: «u8|u32») {}",
    'fn f() { m::pad("a") }',
    "fn g() { m::wide(1) }",
    "fn h(n: u8) { m::wide(n) }",
    "fn i() { m::wide(unknown!()) } // may",
  ],
  result_type: [
    "pub struct Die; impl Die { pub fn roll(&self) {} } pub fn make() -> «Die|Option<Die>» { todo!() }",
    "fn f() { m::make(); }",
    "fn g() { let die = m::make();",
    "  die.roll(); }",
    "fn h() -> m::Die { m::make() }",
  ],
  result_no_longer_fallible: [
    "pub fn make() -> «Option<u8>|u8» { todo!() }",
    "fn f() -> Option<u8> { Some(m::make()?) }",
  ],
  receiver: [
    "pub struct Pen; impl Pen { pub fn ink(&«|mut »self) {} }",
    "fn f(pen: &m::Pen) { pen.ink() }",
    "fn g(pen: &mut m::Pen) { pen.ink() }",
    "fn h(mut pen: m::Pen) { pen.ink() }",
  ],
  tighter_bound: ["pub fn keep<T«|: Copy»>(_: T) {}", "fn f(s: String) { m::keep(s) }", "fn g(n: u8) { m::keep(n) }"],
  no_longer_unsized: ["pub fn look<T«: ?Sized|»>(_: &T) {}", 'fn f() { m::look("a") } // may'],
  now_static: ["pub fn keep<T«|: 'static»>(_: T) {}", "fn f(s: &str) { m::keep(s) } // may"],
  type_argument_count: ["pub fn make<A«|, B»>() {}", "fn f() { m::make::<u8>() }"],
  parameter_without_default: ["pub struct Grid<T«|, U»>(T«|, U»);", "fn f(_: m::Grid<u8>) {}"],
  new_lifetime: ["pub struct View«|<'a>»(«u8|&'a u8»);", "struct Holder(m::View);", "fn g(_: m::View) {}"],
  result_borrows_more: [
    "pub fn pick<'a>(a: &'a str, b: &«|'a »str) -> &'a str { a }",
    "fn f(a: &str) -> &str { m::pick(a, &String::new()) } // may",
  ],
  other_projection: [
    "pub trait A { type Out; } pub trait B { type Out; } pub fn pick<T: A + B>(_: T) -> <T as «A|B»>::Out { todo!() }",
    "fn f<T: m::A + m::B>(it: T) -> <T as m::A>::Out { m::pick(it) }",
  ],
  captures: [
    "pub fn ticket<'a>(name: &'a str) -> impl Sized + use<«|'a»> { 0 }",
    "fn f() -> impl Sized { m::ticket(&String::new()) } // may",
  ],
  opaque_loses_trait: [
    "pub fn all() -> impl Iterator<Item = u8>« + Clone|» { 0..1 }",
    "fn f() { m::all().clone(); }",
    "fn g() { m::all().count(); }",
  ],
  no_longer_callable: ["pub fn parser() -> impl «Fn()|Copy» { || {} }", "fn f() { m::parser()(); }"],
  send: [
    "pub struct Lease(«u8|std::rc::Rc<u8>»);",
    "fn f(it: m::Lease) { std::thread::spawn(move || drop(it)); }",
    "fn g(it: m::Lease) { drop(it) }",
  ],
  sync: ["pub struct Lease(«u8|std::cell::Cell<u8>»);", "fn is<T: Sync>() {} fn f() { is::<m::Lease>() }"],
  unpin: ["pub struct Lease(«u8|std::marker::PhantomPinned»);", "fn f(it: &mut m::Lease) { std::pin::Pin::new(it); }"],
  unwind_safe: ["pub struct Lease(&'static «|mut» u8);", "fn f(it: m::Lease) -> impl std::panic::UnwindSafe { it }"],
  ref_unwind_safe: [
    "pub struct Lease(«u8|std::cell::UnsafeCell<u8>»);",
    "fn f(it: m::Lease) -> impl std::panic::RefUnwindSafe { it }",
  ],
  send_on_condition: [
    "pub struct Shared<T>(«Box|std::sync::Arc»<T>);",
    "fn is<T: Send>() {} fn f() { is::<m::Shared<std::cell::Cell<u8>>>() }",
    "fn g() { is::<m::Shared<u8>>() }",
  ],
  send_newly_on_condition: [
    "pub struct Shared<T>(«fn(T)|T»);",
    "fn is<T: Send>() {} fn f() { is::<m::Shared<*const u8>>() }",
  ],
  required_method: [
    "pub trait Drive { fn go(&self) {} «|fn stop(&self);» }",
    "struct Car; impl m::Drive for Car {}",
    "fn g(it: impl m::Drive) { it.go() }",
  ],
  lost_default: [
    "pub trait Drive { fn go(&self)« {}|;» }",
    "struct Car; impl m::Drive for Car {}",
    "struct Van; impl m::Drive for Van { fn go(&self) {} }",
  ],
  trait_method_signature: [
    "pub trait Drive { fn go(&self, _: «u8|u16») {} }",
    "struct Car; impl m::Drive for Car { fn go(&self, _: u8) {} }",
    "struct Van; impl m::Drive for Van {}",
  ],
  new_supertrait: [
    "pub trait Drive«|: Clone» {}",
    "struct Car; impl m::Drive for Car {}",
    "#[derive(Clone)] struct Van; impl m::Drive for Van {}",
  ],
  lost_supertrait: [
    "pub trait Drive«: Clone|» {}",
    "fn f<T: m::Drive>(it: T) { it.clone(); }",
    "fn g<T: m::Drive>(it: T) {}",
  ],
  newly_sealed: [
    "mod private { pub trait Seal {} } pub trait Drive«|: private::Seal» {}",
    "struct Car; impl m::Drive for Car {} // may",
  ],
  unsafe_trait: ["pub «|unsafe» trait Drive {}", "struct Car; impl m::Drive for Car {}"],
  not_dyn: ["pub trait Look { «|fn show<T>(&self, _: T) {}» }", "fn f(_: &dyn m::Look) {}", "fn g(_: impl m::Look) {}"],
  method_moved_to_trait: [
    "pub struct Car; «impl Car { pub fn honk(&self) {} }|pub trait Horn { fn honk(&self) {} } impl Horn for Car {}»",
    "fn f() { m::Car.honk() }",
    "fn g() { use m::*; Car.honk() }",
  ],
  removed_method: [
    "pub struct Car; impl Car { «pub fn stall(&self) {}|» }",
    "fn f() { m::Car.stall() }",
    "fn g() { m::Car; }",
  ],
  target_feature_for_safe: ['«|#[target_feature(enable = "avx2")]» pub fn mix() {}', "fn f() { m::mix() } // may"],
  target_baseline_for_safe: [
    '«|#[target_feature(enable = "sse2")]» pub fn mix() {}',
    "fn f() -> impl Fn() { m::mix } // may",
  ],
  discriminant: ["pub enum Gear { «Low, High|High, Low» }", "const _: () = assert!(m::Gear::Low as u8 == 0); // may"],
  written_discriminant: [
    "#[repr(u8)] pub enum Code { Stop = 1, Go = «2|3» }",
    "const _: () = assert!(m::Code::Go as u8 == 2); // may",
  ],
  no_longer_castable: ["#[non_exhaustive] pub enum Gear { Low«|, At(u8)» }", "fn f(it: m::Gear) -> u8 { it as u8 }"],
  packed: [
    "«|#[repr(packed)]» pub struct Frame { pub tag: u8, pub len: u32 }",
    "fn f(it: &m::Frame) -> &u32 { &it.len } // may",
  ],
};

/** These change what a program computes, which no line of it shows. Each has an expression whose value differs. */
export const CHANGING_MEANING = {
  repr_width: ["#[repr(«u8|u32»)] pub enum Width { Narrow, Wide }", "std::mem::size_of::<m::Width>()"],
  repr_align: ["«#[repr(align(16))]|» pub struct Block { pub byte: u8 }", "std::mem::align_of::<m::Block>()"],
  repr_c_lost: ["«#[repr(C)]|» pub struct Head { pub a: u8, pub b: u32, pub c: u8 }", "std::mem::size_of::<m::Head>()"],
  repr_c_order: [
    "#[repr(C)] pub struct At { «pub x: u8, pub y: u32|pub y: u32, pub x: u8» }",
    "std::mem::offset_of!(m::At, x)",
  ],
  repr_variant_fields: [
    "#[repr(u8)] pub enum At { Xy { «x: u8, y: u8|y: u8, x: u8» } }",
    "unsafe { std::mem::transmute::<_, [u8; 3]>(m::At::Xy { x: 1, y: 2 }) }",
  ],
  repr_private_align: ["#[repr(align(«64|128»))] pub struct Padded(u8);", "std::mem::align_of::<m::Padded>()"],
  repr_private_order: [
    "#[repr(C)] pub struct At { «pub x: u8, z: u8, pub y: u32|pub y: u32, z: u8, pub x: u8» }",
    "std::mem::offset_of!(m::At, x)",
  ],
  variant_order: [
    "#[derive(PartialEq, PartialOrd)]\npub enum Rank { «Cadet(u8), Major(u8)|Major(u8), Cadet(u8)» }",
    "m::Rank::Cadet(0) < m::Rank::Major(0)",
  ],
  field_order: [
    "#[derive(PartialEq, PartialOrd)]\npub struct Day { «pub y: u8, pub d: u8|pub d: u8, pub y: u8» }",
    "m::Day { y: 1, d: 2 } < m::Day { y: 2, d: 1 }",
  ],
  exported_name: [
    '#[export_name = "«start|begin»"] pub extern "C" fn first() -> u8 { 1 } «|#[export_name = "start"] extern "C" fn second() -> u8 { 2 }»',
    '{ extern "C" { fn start() -> u8; } m::first(); unsafe { start() } }',
  ],
};

export const HARMLESS = {
  open_variant_gains_field: [
    "pub enum Mode { #[non_exhaustive] At«|(u8)» }",
    "fn f(it: m::Mode) { let m::Mode::At { .. } = it; }",
  ],
  target_baseline: ['«|#[target_feature(enable = "sse2")]» pub unsafe fn mix() {}', "fn f() { unsafe { m::mix() } }"],
  opaque_repr: ["«#[repr(transparent)]|» pub struct Key(u8);", "fn f(_: m::Key) {}"],
  sealed_additions: [
    "mod private { pub trait Seal {} } pub «unsafe|» trait Coin: private::Seal«| + Send» { const STEP: u8« = 1|»; «|fn weight(&self);» }",
    "fn f<T: m::Coin>() -> u8 { T::STEP }",
  ],
  sealed_by_hidden: [
    "#[doc(hidden)] pub trait Seal {} pub trait Note: Seal { «|fn weight(&self);» }",
    "fn f(_: impl m::Note) {}",
  ],
  sealed_by_blanket: [
    "pub trait More: Iterator { fn twice<T«: Clone|»>(&self, _: T) {} } impl<I: Iterator + ?Sized> More for I {}",
    "fn f() { use m::More; (0..1).twice(1) }",
  ],
  async_for_future: [
    "pub «async fn fetch() -> u8|fn fetch() -> impl std::future::Future<Output = u8>» { «0|async { 0 }» } pub «fn store() -> impl std::future::Future<Output = u8>|async fn store() -> u8» { «async { 0 }|0» }",
    "async fn f() -> u8 { m::fetch().await + m::store().await }",
  ],
  parameter_with_default: [
    "pub struct Queue<T«|, const N: usize = 8»>(pub T); impl<T«|, const N: usize»> Queue<T«|, N»> { pub fn len(&self) {} } pub trait Sink<T«|, U = ()»> {}",
    "fn f(queue: m::Queue<u8>) -> u8 { queue.len(); queue.0 }",
    "struct Drain; impl m::Sink<u8> for Drain {}",
  ],
  general_impl: [
    "pub struct Row<T>(pub T); «impl<T: PartialEq> PartialEq for Row<T> { fn eq(&self, _: &Self)|impl<T: PartialEq<U>, U> PartialEq<Row<U>> for Row<T> { fn eq(&self, _: &Row<U>)» -> bool { true } }",
    "fn f(a: m::Row<u8>, b: m::Row<u8>) -> bool { a == b }",
  ],
  into_turned_from: [
    "pub struct Metres; «impl Into<u32> for Metres { fn into(self)|impl From<Metres> for u32 { fn from(_: Metres)» -> u32 { 0 } }",
    "fn f() -> u32 { m::Metres.into() }",
  ],
  from_bound_turned_into: [
    "pub fn set<T>(_: T) where «u8: TryFrom<T>, <u8 as TryFrom<T>>::Error|T: TryInto<u8>, <T as TryInto<u8>>::Error»: std::fmt::Debug {}",
    "fn f() { m::set(1u32) }",
  ],
  struct_turned_alias: [
    "«pub struct Tray(u32); impl Tray|pub type Tray = Holder<u32>; pub struct Holder<T>(T); impl<T> Holder<T>» { pub fn count(&self) -> usize { 1 } }",
    "fn f(tray: m::Tray) -> usize { tray.count() }",
  ],
  no_inline: [
    "mod errors { pub struct TooLong; } «|#[doc(no_inline)]» pub use errors::TooLong;",
    "fn f() { m::TooLong; }",
  ],
  no_inline_from_root: [
    "mod errors { pub struct TooLong; } «|#[doc(no_inline)]» pub use self::errors::TooLong;",
    "use m::TooLong;",
  ],
  hidden: [
    "«|#[doc(hidden)]» pub fn blank() {} pub struct Pen; impl Pen { «|#[doc(hidden)]» pub fn ink(&self) {} } pub enum Mode { On, «|#[doc(hidden)]» Off }",
    "fn f() { m::blank(); m::Pen.ink(); }",
    "fn g(it: m::Mode) { match it { m::Mode::On => {} m::Mode::Off => {} } }",
  ],
  bound_that_holds: [
    "pub fn keep<T: Copy«| + Clone + Sized»>(_: T) «|where u8: Copy, Option<T>: Clone» {}",
    "fn f<T: Copy>(it: T) { m::keep(it) }",
  ],
  looser_bound: ["pub fn keep<T: «Copy|Clone»>(_: T) {}", "fn f() { m::keep(1) }"],
  impl_trait_named: ["pub fn keep«(_: impl Clone)|<T: Clone>(_: T)» {}", "fn f() { m::keep(1) }"],
  concrete_for_opaque: [
    "pub fn all() -> «impl Iterator<Item = u8>|std::ops::Range<u8>» { 0..1 }",
    "fn f() -> Vec<u8> { m::all().collect() }",
  ],
  fewer_captures: ["pub fn stub<'a>(name: &'a str) -> impl Sized + use<«'a|»> { 0 }", 'fn f() { m::stub("a"); }'],
  method_of_prelude_trait: [
    "pub struct Down; «impl Down { pub fn next(&mut self) -> Option<u8> { None } }|» impl Iterator for Down { type Item = u8; fn next(&mut self) -> Option<u8> { None } }",
    "fn f() -> Option<u8> { m::Down.next() }",
  ],
  auto_impl_unwritten: [
    "pub struct Token(u8); «impl std::panic::UnwindSafe for Token {} unsafe impl Send for Token {}|»",
    "fn f(it: m::Token) -> impl std::panic::UnwindSafe + Send { it }",
  ],
  safer_and_const: ["pub «unsafe|const» fn one() -> u8 { 1 }", "fn f() { unsafe { m::one(); } }"],
  appended_variant: [
    "#[non_exhaustive] pub enum Gear { Low, High«|, Top» }",
    "const _: () = assert!(m::Gear::High as u8 == 1);",
  ],
  reordered_without_order: [
    "pub struct At { «pub x: u8, pub y: u8|pub y: u8, pub x: u8» }",
    "fn f() { m::At { x: 1, y: 2 }; }",
  ],
  private_form: ["pub struct Key«(u8);| { n: u8 }»", "fn f(_: m::Key) {}"],
};
