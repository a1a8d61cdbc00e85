//! An orchard, with [`Tree`] and [`shed::Spade`], but no [`Forest`].

use std::collections::HashMap as Map;
use std::fmt::{self, Display};

/// A tree that bears [`Fruit`].
///
/// [`Self::prune`], [`Tree::prune()`], [`Self::age`], [`TryFrom`], [`pick`], [`crate::Tree`], [`Fruit::Pear`],
/// [`Fruit::Apple::sweet`], [`Vec<T>`], [`Vec::<u8>::new`], [`Map`], [`Map::insert`], [`Option::Some`], [`None`],
/// [`str::len`], [`u8::MAX`], [`prim@char`], [`slice::sort`], [`true`], [`&`], [`fmt`], [`fmt::Result`], [`Display::fmt`],
/// [`Clone`], [`derive@Clone`], [`vec!`], [`println`], [`std::vec!`], [`mod@std::vec`], [`core::iter::Iterator::map`],
/// [`harvest()`], [`mod@harvest`], [`struct@Tree`], [`Grow::grow`], [`Tree::grow`], [`Sapling::prune`], [`water!`],
/// [a string](String), [the same][String], [a reference], [formats](std::fmt#usage), [`drop`], [`Result::Ok`].
///
/// These are no links: [a b], [1, 2], `[Tre]`, \[Tre\], [site](https://example.com), [x](../y.html), a[i + 1].
///
/// It has [`Tree::clone`] by a derive.
///
/// [a reference]: std::sync::Arc
#[derive(Clone)]
pub struct Tree {
    /// In years, as [`Self::prune`] needs.
    pub age: u8,
}

/// [`Tre`]
/// [`HashMap`]
/// [`Tree::prnue`]
/// [`Fruit::Plum`]
/// [`Vec::psuh`]
/// [`std::colections`]
/// [`shed::Rake`]
/// [text](Missing)
/// [text][gone]
/// [`harvest`]
/// [`enum@Tree`]
/// [`Grow::shrink`]
/// [`T`]
/// [`Spade`]
/// [by reference]
///
/// [by reference]: crate::Nowhere
pub fn faults<T>() {}

pub type Sapling = Tree;

pub enum Fruit {
    /// Not a [`Self::Pear`], nor a [`Self::Peer`].
    Apple { sweet: bool },
    Pear,
}

pub trait Grow {
    /// See [`Self::grow`].
    fn grow(&self) {}
}

impl Grow for Tree {}

impl Tree {
    /**
     * Cuts it back, whatever its [`Self::age`].
     *
     * Not [`Self::fell`].
     */
    pub fn prune(&mut self) {}

    #[doc = "Waters it with [`water!`] and [`Hose`]."]
    pub fn tend(&self) {}
}

pub fn pick() {}
mod pick {}

pub fn harvest() {}
pub mod harvest {}

#[macro_export]
macro_rules! water {
    () => {};
}

pub mod shed {
    //! Holds the [`Spade`], and no [`Tree`].

    /// For a [`super::Tree`].
    pub struct Spade;
}

/// Read from outside, so [`Tree`] is here and [`Ladder`] is not.
pub mod loft {
    pub struct Ladder;
}

pub mod generated {
    macro_rules! tool {
        ($name:ident) => {
            pub struct $name;
            impl $name {
                pub fn swing() {}
            }
        };
    }
    tool!(Axe);

    /// [`Axe`] and [`Axe::swing`] come from a macro.
    pub struct Block;
}
