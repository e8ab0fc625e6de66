//! Lists the built-in boards, glasses, samples and lessons, so that a new one is only a new file.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::de::DeTable;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let here = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("boards.rs"), list(&here.join("boards"), built_in)?)?;
    fs::write(out.join("glasses.rs"), list(&here.join("glasses"), built_in)?)?;
    let samples = here.join("../../firmware-samples");
    fs::write(out.join("samples.rs"), list(&samples, |folder| sample(folder, false))?)?;
    fs::write(out.join("lesson_samples.rs"), list(&samples, |folder| sample(folder, true))?)?;
    fs::write(out.join("listings.rs"), list(&samples, listing)?)?;
    fs::write(out.join("lessons.rs"), list(&here.join("../../lessons"), built_in)?)?;
    Ok(())
}

fn list(folder: &Path, entry: fn(&Path) -> Outcome<Option<String>>) -> Outcome<String> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut code = String::from("&[");
    for path in sorted_entries(folder)? {
        if let Some(entry) = entry(&path).map_err(|error| format!("{}: {error}", path.display()))? {
            writeln!(code, "{entry},")?;
        }
    }
    Ok(code + "]")
}

fn built_in(file: &Path) -> Outcome<Option<String>> {
    if !has_extension(file, &["toml"]) {
        return Ok(None);
    }
    let (name, summary) = (stem(file), field(file, "summary")?);
    Ok(Some(format!(
        "BuiltIn {{ name: {name:?}, summary: {summary:?}, text: include_str!({file:?}) }}"
    )))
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

fn listing(folder: &Path) -> Outcome<Option<String>> {
    let name = stem(folder);
    let file = folder.join(format!("{name}.lines"));
    Ok(file.is_file().then(|| format!("({name:?}, include_str!({file:?}))")))
}

fn field(file: &Path, key: &str) -> Outcome<String> {
    let text = fs::read_to_string(file)?;
    let table = DeTable::parse(&text).map_err(|error| error.to_string())?;
    let value = table.get_ref().get(key).and_then(|value| value.get_ref().as_str());
    Ok(value.ok_or(format!("`{key}` is missing"))?.to_owned())
}

fn sorted_entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>()?;
    paths.sort();
    Ok(paths)
}

fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|found| extensions.iter().any(|wanted| found == *wanted))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
