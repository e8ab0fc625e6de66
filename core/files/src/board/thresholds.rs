//! Where the glass's thresholds came from, read off the board's files.

use super::{Board, TextFile};
use crate::{BOARDS, BuiltIn, GLASSES, glass_file};
use input::{Document, InputError, Item, Table};

/// The source of a glass's `v10` and `v90`. Where the two differ in it, that of the less certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thresholds {
    /// The user's files give both.
    Stated,
    /// Taken from a built-in glass, directly or through `base`.
    BuiltIn,
    /// Derived from the operating voltage, duty and bias.
    Rated,
    /// The defaults, since no file gives them.
    Assumed,
}

impl Board {
    /// It reads [`Board::files`] again, so keep the answer where it is needed often.
    pub fn thresholds(&self) -> Thresholds {
        let source = |key: &str| in_files(&self.files, Some("glass"), key);
        match [source("v10"), source("v90")] {
            [Ok(Thresholds::Stated), Ok(other)] | [Ok(other), Ok(_)] => other,
            _ => Thresholds::Assumed,
        }
    }

    #[doc(hidden)]
    pub fn states_segment_capacitance(&self) -> bool {
        in_files(&self.files, Some("glass"), "segment_capacitance") == Ok(Thresholds::Stated)
    }

    /// A built-in board's value is assumed, whatever its file says.
    #[doc(hidden)]
    pub fn states_pull_up(&self) -> bool {
        let is_stated = |file: &TextFile| {
            let document = Document::decode(&file.name, file.text.as_bytes())?;
            document.read(super::file::FORMAT, |top| {
                Ok(inner(top, "pins").and_then(|pins| pins.get("pull_up")).is_some())
            })
        };
        let own = self.files.first().filter(|file| BuiltIn::find(BOARDS, &file.name).is_none());
        own.is_some_and(|file| is_stated(file) == Ok(true))
    }
}

/// Each file is based on the next. The first one's glass stands `under` a key, or at its top.
fn in_files(files: &[TextFile], under: Option<&str>, key: &str) -> Result<Thresholds, InputError> {
    let Some((file, bases)) = files.split_first() else { return Ok(Thresholds::Assumed) };
    let format = if under.is_some() { super::file::FORMAT } else { glass_file::FORMAT };
    let found = Document::decode(&file.name, file.text.as_bytes())?.read(format, |top| {
        Ok(under.map_or(Some(top), |name| inner(top, name)).and_then(|glass| in_table(glass, key)))
    })?;
    match found {
        Some(_) if is_built_in(file, key) => Ok(Thresholds::BuiltIn),
        Some(source) => Ok(source),
        None => in_files(bases, None, key),
    }
}

fn in_table(glass: Table, key: &str) -> Option<Thresholds> {
    let stated = glass.get(key).map(|_| Thresholds::Stated);
    let rated = glass.get("vop").map(|_| Thresholds::Rated);
    stated.or(rated).or_else(|| in_table(inner(glass, "base")?, key))
}

fn inner<'a>(table: Table<'a>, key: &str) -> Option<Table<'a>> {
    table.get(key)?.table().ok()
}

/// The page lets a built-in file be edited, so its name alone does not tell.
fn is_built_in(file: &TextFile, key: &str) -> bool {
    let value = |text: &str| {
        let document = Document::decode(&file.name, text.as_bytes())?;
        document.read(glass_file::FORMAT, |top| top.get(key).map(Item::text).transpose())
    };
    BuiltIn::find(GLASSES, &file.name).is_some_and(|glass| value(glass.text) == value(&file.text))
}
