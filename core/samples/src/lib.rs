//! The built-in sample firmware.
//!
//! This crate is internal to segscope, and may change in any release.

pub mod index;

use files::{Board, Symbols};
use input::InputError;
use input::TextFile;
use run::Firmware;

pub const SAMPLES: &[Sample] = include!(concat!(env!("OUT_DIR"), "/samples.rs"));
/// Those named `lesson-`, which need a lesson's knobs and so stay out of the lists.
pub const LESSON_SAMPLES: &[Sample] = include!(concat!(env!("OUT_DIR"), "/lesson_samples.rs"));
/// The name of each sample that has a listing of its functions and lines, and that listing.
const LISTINGS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/listings.rs"));

#[derive(Debug)]
pub struct Sample {
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    /// The built-in board it is written for.
    pub board: &'static str,
    /// A board file of its own, in place of that one.
    pub own_board: Option<&'static str>,
    /// For a faulty sample, the code of the finding that it is there to show.
    pub raises: Option<&'static str>,
    /// An Intel HEX file.
    pub image: &'static [u8],
    pub sources: &'static [SourceFile],
}

#[derive(Debug)]
pub struct SourceFile {
    pub name: &'static str,
    pub text: &'static str,
}

impl Sample {
    /// In any letter case.
    pub fn named(name: &str) -> Option<&'static Sample> {
        SAMPLES.iter().chain(LESSON_SAMPLES).find(|sample| sample.name.eq_ignore_ascii_case(name))
    }

    pub fn load_board(&self) -> Result<Board, InputError> {
        let missing = || InputError::new(self.name, format!("there is no board {}", self.board));
        match self.own_board {
            Some(text) => Board::parse(&format!("{}.toml", self.name), text.as_bytes()),
            None => Board::built_in(self.board).ok_or_else(missing),
        }
    }

    /// Its board's file, then the glass files.
    pub fn board_files(&self) -> Result<Vec<TextFile>, InputError> {
        Ok(self.load_board()?.files)
    }

    /// The sample's own board, and its image.
    pub fn load(&self) -> Result<(Board, Firmware), InputError> {
        let board = self.load_board()?;
        let firmware = self.firmware(&board)?;
        Ok((board, firmware))
    }

    /// Its image for any board. That of a faulty sample knows its functions and source lines.
    pub fn firmware(&self, board: &Board) -> Result<Firmware, InputError> {
        let firmware = Firmware::load(self.name, self.image, board)?;
        let listing = LISTINGS.iter().find(|(name, _)| *name == self.name);
        Ok(with_listing(firmware, listing.map(|(_, listing)| *listing)))
    }
}

fn with_listing(firmware: Firmware, listing: Option<&str>) -> Firmware {
    match listing {
        Some(listing) => firmware.image().clone().with_symbols(Symbols::of_listing(listing)).into(),
        None => firmware,
    }
}
