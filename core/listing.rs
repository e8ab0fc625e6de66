//! For build scripts: lists a folder as Rust source, so that a new built-in is only a new file.

// Each script uses its own share.
#![allow(dead_code)]

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::de::DeTable;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

/// Writes a slice to `file` in the build's output, from a folder at the top of the repository.
pub fn write(file: &str, folder: &str, entry: fn(&Path) -> Outcome<Option<String>>) -> Outcome<()> {
    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..").join(folder);
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(file), list(&folder, entry)?)?)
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

pub fn built_in(file: &Path) -> Outcome<Option<String>> {
    if !has_extension(file, &["toml"]) {
        return Ok(None);
    }
    let (name, summary) = (stem(file), field(file, "summary")?);
    Ok(Some(format!(
        "BuiltIn {{ name: {name:?}, summary: {summary:?}, text: include_str!({file:?}) }}"
    )))
}

pub fn field(file: &Path, key: &str) -> Outcome<String> {
    let text = fs::read_to_string(file)?;
    let table = DeTable::parse(&text).map_err(|error| error.to_string())?;
    let value = table.get_ref().get(key).and_then(|value| value.get_ref().as_str());
    Ok(value.ok_or(format!("`{key}` is missing"))?.to_owned())
}

pub fn sorted_entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>()?;
    paths.sort();
    Ok(paths)
}

pub fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|found| extensions.iter().any(|wanted| found == *wanted))
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
