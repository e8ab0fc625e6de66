//! The manual and the gallery, as `web/content` writes them and the page reads them.

use serde::{Deserialize, Serialize};

/// Where the site has the files below.
pub const FOLDER: &str = "content";
pub const MANUAL: &str = "manual.json";
pub const GALLERY: &str = "examples.json";
/// Before each heading's anchor in its `id`, which keeps those apart from the page's own.
pub const ID_PREFIX: &str = "manual-";

/// A page of the manual. Those of one group stand together.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Page {
    pub name: String,
    pub group: String,
    pub title: String,
    pub summary: String,
    pub html: String,
    pub sections: Vec<Section>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Section {
    /// 1 for the page's title.
    pub level: usize,
    pub anchor: String,
    pub heading: String,
    /// Up to the next heading, without markup.
    pub text: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Example {
    pub name: String,
    pub title: String,
    pub summary: String,
    /// The title of its board.
    pub board: String,
    /// The file's name.
    pub picture: String,
    /// What the glass reads as in the picture.
    pub text: String,
    /// For a faulty sample, what its run raised.
    pub fault: Option<Fault>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    pub level: bench::Level,
    pub code: String,
}
