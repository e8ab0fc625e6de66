//! The built-in lessons without their text, for a program that fetches it when it needs it.

use input::InputError;

use crate::Lesson;

/// In the order of [`LESSONS`](crate::LESSONS).
pub static INDEX: &[Entry] = include!(concat!(env!("OUT_DIR"), "/index.rs"));

#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    pub step_count: usize,
    /// From the top of the repository, or of the site.
    pub path: &'static str,
}

impl Entry {
    /// Reads its file. Each step's sample is only an [outline](samples::index::Entry::outline).
    pub fn parse(&self, bytes: &[u8]) -> Result<Lesson, InputError> {
        let outlines: Vec<_> = samples::index::INDEX.iter().map(|entry| &entry.outline).collect();
        Lesson::parse_among(self.name, bytes, &outlines)
    }
}
