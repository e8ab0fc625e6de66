//! Rules for the project's own source files.

mod circles;
mod replacing;
mod rust_imports;
mod script_imports;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// What each unit of code imports.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// Folders that hold what was built or installed.
const NOT_SOURCE: &[&str] =
    &["target", "dist", "node_modules", "web/editor/bundle", "web/compiler/site"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn read(file: &str) -> String {
    fs::read_to_string(root().join(file)).unwrap_or_else(|error| panic!("{file}: {error}"))
}

/// The files with one of `endings`, as paths from the root with `/` between their parts.
fn files(endings: &[&str]) -> Vec<String> {
    let mut found = Vec::new();
    let mut folders = vec![String::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root().join(&folder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().to_string_lossy().into_owned();
            let path = format!("{folder}{name}");
            if name.starts_with('.') || NOT_SOURCE.contains(&path.as_str()) {
                continue;
            }
            if entry.file_type().unwrap().is_dir() {
                folders.push(path + "/");
            } else if endings.iter().any(|ending| name.ends_with(ending)) {
                found.push(path);
            }
        }
    }
    assert!(!found.is_empty(), "no file ends in {endings:?}");
    found.sort();
    found
}
