//! The samples without their files, for a program that fetches those when it needs them.

use files::Board;
use run::{Firmware, Refusal};

use crate::{Sample, with_listing};

/// Every sample, those of the lessons too. It links none of their images and sources.
pub static INDEX: &[Entry] = include!(concat!(env!("OUT_DIR"), "/index.rs"));

/// Paths start at the top of the repository, or of the site.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Its `image` and `sources` are empty, so only its description and its board are of use.
    pub outline: Sample,
    pub is_for_lessons: bool,
    pub image_path: &'static str,
    pub listing_path: Option<&'static str>,
    pub source_paths: &'static [&'static str],
}

impl Entry {
    /// In any letter case.
    pub fn named(name: &str) -> Option<&'static Entry> {
        INDEX.iter().find(|entry| entry.outline.name.eq_ignore_ascii_case(name))
    }

    pub fn paths(&self) -> impl Iterator<Item = &'static str> {
        let sources = self.source_paths.iter().copied();
        [self.image_path].into_iter().chain(self.listing_path).chain(sources)
    }

    /// What [`Sample::firmware`] gives, from the contents of the files.
    pub fn firmware(
        &self,
        image: &[u8],
        listing: Option<&str>,
        board: &Board,
    ) -> Result<Firmware, Refusal> {
        Ok(with_listing(run::load_firmware(self.outline.name, image, board)?, listing))
    }
}
