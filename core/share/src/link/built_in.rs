//! A built-in board or glass travels whole, but without its comments, which come back on arrival
//! if the file is still the same there.

use files::{BOARDS, BuiltIn, GLASSES};
use input::TextFile;

fn original(name: &str) -> Option<&'static str> {
    Some(BuiltIn::find(BOARDS, name).or(BuiltIn::find(GLASSES, name))?.text)
}

pub fn shortened(file: &TextFile) -> String {
    match original(&file.name).filter(|text| text.lines().eq(file.text.lines())) {
        Some(text) => bare(text),
        None => file.text.clone(),
    }
}

pub fn restored(file: TextFile) -> TextFile {
    match original(&file.name).filter(|text| bare(text) == file.text) {
        Some(text) => TextFile { text: text.to_owned(), ..file },
        None => file,
    }
}

/// No built-in file has a `#` in a string. A blank line in one parts the blocks of a matrix.
fn bare(text: &str) -> String {
    let mut is_in_string = false;
    let kept = text.lines().filter_map(|line| {
        is_in_string ^= line.contains("\"\"\"");
        let line = line.split('#').next().unwrap_or_default().trim_end();
        let is_needed = is_in_string || !line.is_empty() && !line.starts_with("summary");
        is_needed.then(|| line.replace(" = ", "=") + "\n")
    });
    kept.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use files::Board;

    #[test]
    fn every_built_in_board_means_the_same_without_its_comments() {
        for built_in in BOARDS {
            let board = Board::built_in(built_in.name).unwrap();
            let short = |file: &TextFile| TextFile { text: shortened(file), ..file.clone() };
            let files: Vec<_> = board.files.iter().map(short).collect();
            assert!(files.iter().all(|file| !file.text.contains("summary")));
            assert_eq!(
                Board { files: board.files.clone(), ..Board::from_files(&files).unwrap() },
                board
            );
        }
    }
}
