//! The user's work as it is saved, apart from links and lessons.

use bench::board::TextFile;
use serde::{Deserialize, Serialize};

pub use crate::protocol::link::Slot;

/// Whose things are on the bench.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    Visitor,
    /// Changes last only as long as the tab.
    Link,
    /// Nothing is saved.
    Lesson,
}

impl Owner {
    pub fn slot(self) -> Slot {
        match self {
            Owner::Visitor => Slot::Own,
            Owner::Link | Owner::Lesson => Slot::ChangedLink,
        }
    }
}

/// This is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    pub format: u32,
    /// What last ran, as a link's fragment.
    pub link: String,
    pub sample: Option<String>,
    /// The edited board and glass files, which may not run.
    pub drafts: Vec<TextFile>,
    /// The edited source files, which may not build.
    pub code: Vec<TextFile>,
    pub shows_code: bool,
    /// For changes to a link, that link.
    pub based_on: String,
}

impl Work {
    pub const FORMAT: u32 = 1;
}

/// What a [`Slot`] holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Stored {
    #[default]
    Nothing,
    Work(Work),
    /// The work of a newer release.
    Newer,
    Unreadable,
}

/// The fields of [`Work`] that come from the editors. Files that are not edited are left out.
#[derive(Clone, Default)]
pub struct Edits {
    pub drafts: Vec<TextFile>,
    pub code: Vec<TextFile>,
    pub shows_code: bool,
}

impl Edits {
    pub fn has_files(&self) -> bool {
        !self.drafts.is_empty() || !self.code.is_empty()
    }
}
