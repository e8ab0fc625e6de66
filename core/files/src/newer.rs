//! Tells the files of a later release from those that are merely wrong.

use input::{Document, Format, Table, TextFile};

use crate::{board, glass_file};

/// Whether a board file, the first, or a glass in it or after it has a later format than is read.
pub fn has_newer_format(files: &[TextFile]) -> bool {
    files.iter().enumerate().any(|(index, file)| {
        let format = if index == 0 { board::FORMAT } else { glass_file::FORMAT };
        let document = Document::decode(&file.name, file.text.as_bytes());
        document.is_ok_and(|document| document.peek(|top| is_newer(top, format)) == Ok(true))
    })
}

fn is_newer(table: Table, format: Format) -> bool {
    let mut glasses = ["glass", "base"].into_iter().filter_map(|key| table.get(key)?.table().ok());
    format.refuse_newer(table).is_err() || glasses.any(|glass| is_newer(glass, glass_file::FORMAT))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_newer(texts: &[&str]) -> bool {
        let file = |text: &&str| TextFile { name: "a.toml".into(), text: (*text).into() };
        has_newer_format(&texts.iter().map(file).collect::<Vec<_>>())
    }

    #[test]
    fn a_later_format_counts_wherever_it_stands_and_words_do_not() {
        assert!(is_newer(&["format = 2\nnot TOML"]));
        assert!(is_newer(&["format = 1", "format = 2"]));
        assert!(is_newer(&["[glass.base]\nformat = 2"]));
        assert!(!is_newer(&["format = 1\nchip = \"from a newer release\"", "format = 0"]));
    }
}
