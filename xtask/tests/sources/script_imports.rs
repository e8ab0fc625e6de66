//! What TypeScript and JavaScript files import from each other.

use crate::Imports;

pub fn among(files: &[String], read: &dyn Fn(&str) -> String) -> Imports {
    let imported_by = |file: &str| {
        let is_named = |path: &str, other: &str| without_ending(other) == without_ending(path);
        let text = read(file);
        let paths = relative_imports(&text).map(|relative| beside(file, relative));
        paths
            .filter_map(|path| files.iter().find(|other| is_named(&path, other)).cloned())
            .collect()
    };
    files.iter().map(|file| (file.clone(), imported_by(file))).collect()
}

fn relative_imports(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices(['"', '\'']).filter_map(|(at, quote)| {
        let before = text[..at].trim_end_matches([' ', '(']);
        let path = text[at + 1..].split(quote).next()?;
        let is_import = before.ends_with("from") || before.ends_with("import");
        (is_import && path.starts_with('.')).then_some(path)
    })
}

fn beside(file: &str, relative: &str) -> String {
    let mut parts: Vec<&str> = file.split('/').collect();
    parts.pop();
    for part in relative.split('/').filter(|part| *part != ".") {
        if part == ".." {
            parts.pop();
        } else {
            parts.push(part);
        }
    }
    parts.join("/")
}

/// A TypeScript file is imported by the name of its JavaScript.
fn without_ending(path: &str) -> &str {
    path.trim_end_matches(".js").trim_end_matches(".ts")
}
