//! The second release. `before.rs` is the first.
#![feature(doc_cfg)]
use std::fmt::{Debug, Display};

/// Written another way in each release, and otherwise the same.
pub mod same {
    use super::*;
    pub struct Holder<'h, V> {
        pub held: &'h V,
    }
    impl<V> Holder<'_, V> where V: Clone {
        pub fn copy(&self) -> Self { todo!() }
        pub fn take(self, pair: (u8, u8)) {}
    }
    impl<V> Holder<'_, V> {
        pub fn pick(&self, another: &str) -> &V where V: Clone { todo!() }
    }
    impl<V> PartialEq for Holder<'_, V> {
        fn eq(&self, other: &Self) -> bool { true }
    }
    pub fn bounded<X, Y: Clone>(one: X, two: Y) where X: Display, X: Debug {}
    pub fn boxed(f: Box<dyn Sync + Fn(&str) + Send>, g: fn(&str)) {}
    pub fn first<J: Iterator>(items: J) -> Option<J::Item> { None }
    pub fn aliased() -> crate::Outcome<u8> { todo!() }
    pub const NAME: &str = "two";
    pub struct Raw(usize);
    pub use crate::elsewhere::Relocated;
    pub type Renamed = crate::elsewhere::Fresh;
    pub fn takes_renamed(it: crate::elsewhere::Fresh) {}
}

pub type Outcome<T> = Result<T, std::io::Error>;

pub mod elsewhere {
    pub struct Relocated;
    pub struct Fresh(u8);
    impl Fresh {
        pub fn turn(&self) {}
    }
}

#[derive(Debug)]
pub struct Engine(std::cell::Cell<u8>);
impl Iterator for Engine {
    type Item = u16;
    fn next(&mut self) -> Option<u16> { None }
}
impl Engine {
    pub fn new() -> Self { todo!() }
    pub fn start(&self, speed: u32) {}
    #[deprecated(since = "2.0.0", note = "use `steady` instead")]
    pub fn idle(&self) {}
    pub fn steady(&self) {}
    pub fn loosen<T: Clone>(&self, it: T) {}
    pub fn borrow(&self, text: &str) -> &str { "" }
    pub fn boost(&self) {}
}
pub trait Horn {
    fn honk(&self) {}
}
impl Horn for Engine {}

pub struct Point {
    pub x: i8,
    pub y: u8,
    pub z: u8,
}
pub struct Sealed {
    pub open: u8,
    closed: u8,
}
#[non_exhaustive]
pub struct Options {
    pub fast: bool,
    pub quiet: bool,
}

pub enum Mode {
    On,
    Level(u16),
    At { x: u8, y: u8 },
    Auto,
}
#[non_exhaustive]
pub enum Fault {
    Hot,
    #[non_exhaustive]
    Cold { by: u8, since: u8 },
    Wet,
}
#[non_exhaustive]
pub enum Closing {
    One,
}

pub trait Drive {
    type Fuel;
    const WHEELS: u8 = 2 + 2;
    fn go(&self);
    fn brake(&self);
    fn steer(&self);
    fn wave(&self) {}
}
pub trait Shared {
    fn look(&self);
    fn show<T>(&self, it: T) {}
}

#[cfg(feature = "extra")]
#[doc(cfg(feature = "extra"))]
pub fn gated() {}
pub unsafe fn risky() {}

pub mod pieces {
    /// Turns.
    pub struct Wheel;
    /// Holds the wheels.
    pub fn axle(length: u8) {}
}
pub mod net {
    /// The peer went away.
    pub enum Error {
        Closed,
    }
}
pub mod prelude {
    pub use crate::Drive;
}
