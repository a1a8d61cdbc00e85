//! Prose and code of the less usual kinds.

/// Counts the tide[^moon].
///
/// [^moon]: By the moon.
pub struct Gauge;

impl Gauge {
    /// Goes up[^slow] and down[^slow], as <sup>[above](#implementations)</sup> says.
    ///
    /// [^slow]: Over six hours.
    pub fn swing(&self) {}

    /// Takes the marks[^late] that pass[^early].
    ///
    /// [^early]: At dawn.
    /// [^late]: At dusk.
    pub fn sift<Marks, Test>(&self, marks: Marks, passes: Test, at_most: usize) -> Vec<u32>
    where
        Marks: IntoIterator<Item = u32>,
        Test: FnMut(&u32) -> bool,
    {
        marks.into_iter().filter(passes).take(at_most).collect()
    }
}

/// What the water does.
pub enum Flow {
    /// It comes in.
    Flood {
        /// Towards the land.
        knots: u8,
    },
    /// It goes out.
    Ebb {
        /// Towards the sea.
        knots: u8,
    },
}

macro_rules! buoy {
    ($name:ident) => {
        pub struct $name;
        impl $name {
            pub fn ring(&self) {}
        }
    };
}

buoy!(Bell);

/// Finds the depth.
pub fn sound(_fathoms: u8) {}
