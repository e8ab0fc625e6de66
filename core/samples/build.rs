//! Lists the samples.

#[path = "../listing.rs"]
mod listing;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use listing::{Outcome, field, has_extension, sorted_entries, stem};

const FOLDER: &str = "firmware-samples";
const DESCRIPTION: &str = "sample.toml";

fn main() -> Outcome<()> {
    listing::write("samples.rs", FOLDER, |folder| sample(folder, false))?;
    listing::write("lesson_samples.rs", FOLDER, |folder| sample(folder, true))?;
    listing::write("index.rs", FOLDER, index_entry)?;
    listing::write("listings.rs", FOLDER, lines)
}

fn sample(folder: &Path, for_lessons: bool) -> Outcome<Option<String>> {
    if !is_sample(folder) || is_for_lessons(folder) != for_lessons {
        return Ok(None);
    }
    let image = own_file(folder, "hex");
    let mut code = format!("Sample {{ {} image: include_bytes!({image:?}), ", outline(folder)?);
    code += "sources: &[";
    for file in sources(folder)? {
        let name = file.file_name().unwrap_or_default();
        write!(code, "SourceFile {{ name: {name:?}, text: include_str!({file:?}) }},")?;
    }
    Ok(Some(code + "] }"))
}

fn index_entry(folder: &Path) -> Outcome<Option<String>> {
    if !is_sample(folder) {
        return Ok(None);
    }
    let listing = Some(own_file(folder, "lines")).filter(|file| file.is_file());
    Ok(Some(format!(
        "Entry {{ outline: Sample {{ {} image: &[], sources: &[] }}, is_for_lessons: {}, \
         image_path: {:?}, listing_path: {:?}, source_paths: &{:?} }}",
        outline(folder)?,
        is_for_lessons(folder),
        from_the_top(&own_file(folder, "hex")),
        listing.as_deref().map(from_the_top),
        sources(folder)?.iter().map(|file| from_the_top(file)).collect::<Vec<_>>(),
    )))
}

/// The fields of a `Sample` but for its image and sources.
fn outline(folder: &Path) -> Outcome<String> {
    let description = folder.join(DESCRIPTION);
    let mut code = format!("name: {:?}, ", stem(folder));
    for key in ["title", "summary", "board"] {
        write!(code, "{key}: {:?}, ", field(&description, key)?)?;
    }
    let own_board = fs::read_to_string(folder.join("board.toml")).ok();
    write!(code, "own_board: {own_board:?}, raises: {:?},", field(&description, "raises").ok())?;
    Ok(code)
}

fn sources(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let uses = field(&folder.join(DESCRIPTION), "uses");
    let shared = uses.map(|name| folder.with_file_name("shared").join(name));
    let files = sorted_entries(folder)?.into_iter().chain(shared);
    Ok(files.filter(|file| has_extension(file, &["ino", "c", "cpp", "h", "S", "ld"])).collect())
}

fn is_sample(folder: &Path) -> bool {
    folder.join(DESCRIPTION).is_file()
}

fn is_for_lessons(folder: &Path) -> bool {
    stem(folder).starts_with("lesson-")
}

fn own_file(folder: &Path, extension: &str) -> PathBuf {
    folder.join(format!("{}.{extension}", stem(folder)))
}

/// With `/` on every system, since it is also an address.
fn from_the_top(file: &Path) -> String {
    let folder = stem(file.parent().unwrap_or(file));
    format!("{FOLDER}/{folder}/{}", file.file_name().unwrap_or_default().display())
}

fn lines(folder: &Path) -> Outcome<Option<String>> {
    let name = stem(folder);
    let file = own_file(folder, "lines");
    Ok(file.is_file().then(|| format!("({name:?}, include_str!({file:?}))")))
}
