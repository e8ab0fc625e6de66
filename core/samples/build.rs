//! Lists the samples.

#[path = "../listing.rs"]
mod listing;

use std::fmt::Write;
use std::fs;
use std::path::Path;

use listing::{Outcome, field, has_extension, sorted_entries, stem};

const FOLDER: &str = "firmware-samples";

fn main() -> Outcome<()> {
    listing::write("samples.rs", FOLDER, |folder| sample(folder, false))?;
    listing::write("lesson_samples.rs", FOLDER, |folder| sample(folder, true))?;
    listing::write("listings.rs", FOLDER, lines)
}

fn sample(folder: &Path, for_lessons: bool) -> Outcome<Option<String>> {
    let description = folder.join("sample.toml");
    let name = stem(folder);
    if !description.is_file() || name.starts_with("lesson-") != for_lessons {
        return Ok(None);
    }
    let image = folder.join(format!("{name}.hex"));
    let mut code = format!("Sample {{ name: {name:?}, image: include_bytes!({image:?}), ");
    for key in ["title", "summary", "board"] {
        write!(code, "{key}: {:?}, ", field(&description, key)?)?;
    }
    let own_board = fs::read_to_string(folder.join("board.toml")).ok();
    write!(code, "own_board: {own_board:?}, raises: {:?}, ", field(&description, "raises").ok())?;
    let shared = field(&description, "uses").map(|name| folder.with_file_name("shared").join(name));
    code += "sources: &[";
    for file in sorted_entries(folder)?.into_iter().chain(shared) {
        if has_extension(&file, &["ino", "c", "cpp", "h", "S", "ld"]) {
            let name = file.file_name().unwrap_or_default();
            write!(code, "SourceFile {{ name: {name:?}, text: include_str!({file:?}) }},")?;
        }
    }
    Ok(Some(code + "] }"))
}

fn lines(folder: &Path) -> Outcome<Option<String>> {
    let name = stem(folder);
    let file = folder.join(format!("{name}.lines"));
    Ok(file.is_file().then(|| format!("({name:?}, include_str!({file:?}))")))
}
