//! The first release. `after.rs` is the second.
#![feature(doc_cfg)]
use std::fmt::{Debug, Display};

/// Written another way in each release, and otherwise the same.
pub mod same {
    use super::*;
    pub struct Holder<'a, T> {
        pub held: &'a T,
    }
    impl<'a, T: Clone> Holder<'a, T> {
        pub fn copy(&self) -> Holder<'a, T> { todo!() }
        pub fn pick<'b>(&'b self, other: &str) -> &'b T { todo!() }
        pub fn take(mut self, (a, b): (u8, u8)) -> () {}
    }
    impl<'a, T> PartialEq<Holder<'a, T>> for Holder<'a, T> {
        fn eq(&self, other: &Self) -> bool { true }
    }
    pub fn bounded<A: Debug + Display, B>(first: A, second: B) where B: Clone {}
    pub fn boxed(f: Box<dyn Fn(&str) + Send + Sync + 'static>, g: for<'x> fn(name: &'x str)) {}
    pub fn first<I: Iterator>(items: I) -> Option<<I as Iterator>::Item> { None }
    pub fn aliased() -> Result<u8, std::io::Error> { todo!() }
    pub const NAME: &'static str = "one";
    pub struct Raw(*const u8);
    unsafe impl Send for Raw {}
    unsafe impl Sync for Raw {}
    pub struct Relocated;
    pub struct Renamed(u8);
    impl Renamed {
        pub fn turn(&self) {}
    }
    pub fn takes_renamed(it: Renamed) {}
}

pub struct Gone {
    pub field: u8,
}
impl Gone {
    pub fn vanish(&self) {}
}
impl Clone for Gone {
    fn clone(&self) -> Self { todo!() }
}

#[derive(Clone)]
pub struct Engine(u8);
impl From<Gone> for Engine {
    fn from(_: Gone) -> Self { todo!() }
}
impl Iterator for Engine {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { None }
}
impl Engine {
    pub fn new() -> Engine { todo!() }
    pub fn start(&self, speed: u8) {}
    pub fn stall(&self) {}
    pub fn idle(&self) {}
    pub fn steady(&self) {}
    pub fn loosen<T: Clone + Debug>(&self, it: T) {}
    pub fn borrow<'a>(&self, text: &'a str) -> &'a str { text }
    pub fn honk(&self) {}
}

pub struct Point {
    pub x: u8,
    pub y: u8,
}
pub struct Sealed {
    pub open: u8,
}
#[non_exhaustive]
pub struct Options {
    pub fast: bool,
}

pub enum Mode {
    On,
    Off,
    Level(u8),
    At { x: u8 },
}
#[non_exhaustive]
pub enum Fault {
    Hot,
    #[non_exhaustive]
    Cold { by: u8 },
}
pub enum Closing {
    One,
}

pub trait Drive {
    fn go(&self);
    fn brake(&self) {}
}
impl Drive for u8 {
    fn go(&self) {}
}
pub trait Shared {
    fn look(&self);
}

pub fn gated() {}
pub fn risky() {}

pub mod parts {
    /// Turns.
    pub struct Wheel;
    /// Holds the wheels.
    pub fn axle(length: u8) {}
}
pub mod text {
    /// A text was malformed.
    pub enum Error {
        Malformed,
    }
}
pub mod prelude {
    pub use crate::{Drive, Point};
}
