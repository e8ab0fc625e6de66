//! The cells of a matrix, each at a COM and a SEG, and how many of those there may be.

/// A line of the matrix, from 0, and what is wrong with it.
pub type Fault = (usize, String);

pub struct Cell {
    pub line: usize,
    pub com: String,
    pub seg: String,
    pub text: String,
}

pub const MAX_COMS: usize = 8;
pub const MAX_SEGS: usize = 64;

pub fn limits() -> String {
    format!("a glass has at most {MAX_COMS} COMs and {MAX_SEGS} SEGs; leave out what is not wired")
}
