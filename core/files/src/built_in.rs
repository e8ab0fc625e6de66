//! The built-in boards and glasses.

pub const DEFAULT_BOARD: &str = "lcd3-atmega328p";

pub const BOARDS: &[BuiltIn] = include!(concat!(env!("OUT_DIR"), "/boards.rs"));
pub const GLASSES: &[BuiltIn] = include!(concat!(env!("OUT_DIR"), "/glasses.rs"));

/// A board, glass or lesson file, in the format that users write.
#[derive(Debug)]
pub struct BuiltIn {
    pub name: &'static str,
    pub summary: &'static str,
    pub text: &'static str,
}

impl BuiltIn {
    /// Looks in [`BOARDS`] or [`GLASSES`], in any letter case.
    pub fn find(list: &'static [BuiltIn], name: &str) -> Option<&'static BuiltIn> {
        list.iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
    }
}
