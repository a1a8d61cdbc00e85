//! The folders beside this file are what two releases cached of it, from an archive with no JSON.
/// Holds things.
#[derive(Clone)]
pub struct Shelf(Board);
impl Shelf {
    /// Puts a book on it.
    #[doc(alias = "stow")]
    pub fn put(&self, book: u8) -> Option<Board> { None }
}
#[derive(Clone)]
pub struct Board;
impl Board { pub fn width(&self) -> u8 { 0 } }
impl std::ops::Deref for Shelf { type Target = Board; fn deref(&self) -> &Board { &self.0 } }
pub trait Dust { fn dust(&self) {} }
impl Dust for Shelf {}
