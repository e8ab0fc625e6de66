//! Cuts a line of a matrix into cells.

use std::ops::Range;

/// More columns than any glass has pins.
const MAX_ALIGNED: usize = 256;

#[derive(Clone, Copy)]
pub enum Separator {
    Mark(char),
    Spaces,
}

impl Separator {
    /// A header's separator holds for the rows below it.
    pub fn of(header: &str) -> Separator {
        let mark = ['|', '\t', ';', ','].into_iter().find(|&mark| header.trim().contains(mark));
        mark.map_or(Separator::Spaces, Separator::Mark)
    }

    /// The usual reading of a line, then the one to try if that has the wrong number of cells.
    pub fn readings(self, line: &str) -> [Vec<String>; 2] {
        let filled = |cells: Vec<String>| cells.into_iter().filter(|c| !c.is_empty()).collect();
        match self {
            // One space may be part of a name, where two or more part the columns.
            Separator::Spaces => [
                filled(split(line, char::is_whitespace)),
                filled(split(&line.replace("  ", "\t"), |c| c == '\t')),
            ],
            Separator::Mark(mark) => {
                let line = match line.trim().strip_prefix('|') {
                    Some(inner) => inner.strip_suffix('|').unwrap_or(inner),
                    None => line,
                };
                let cells = split(line, |c| c == mark);
                [cells.clone(), filled(cells)]
            }
        }
    }
}

/// Quotes and square brackets hold a cell together.
fn split(line: &str, is_separator: impl Fn(char) -> bool) -> Vec<String> {
    let mut closer = None;
    let cells = line.split(|c| {
        closer = match (closer, c) {
            (None, '"') => Some('"'),
            (None, '[') => Some(']'),
            _ => closer.filter(|closer| *closer != c),
        };
        closer.is_none() && is_separator(c)
    });
    cells.map(|cell| cell.trim().trim_matches(['"', '`']).trim().to_owned()).collect()
}

/// The lines of a table, without the comment marks or the drawn frame that it was copied with.
pub fn plain_lines(text: &str) -> Vec<String> {
    let is_bar = |c: char| "│┃║｜".contains(c);
    let lines: Vec<String> = text.lines().map(|line| line.replace(is_bar, "|")).collect();
    let is_commented = |mark: &&str| {
        let mut rows = lines.iter().filter(|line| !is_decoration(line));
        rows.all(|line| line.trim_start().strip_prefix(mark).is_some_and(|r| !r.starts_with('*')))
    };
    match ["//", "*", "#", ";"].into_iter().find(is_commented) {
        Some(mark) => lines.iter().map(|line| line.replacen(mark, "", 1)).collect(),
        None => lines,
    }
}

/// A row whose empty cells were left blank, if each of the others stands under one heading.
pub fn aligned(header: &str, row: &str, wanted: usize) -> Option<Vec<String>> {
    // Text from a PDF has single spaces, and lines up only by chance.
    if !header.trim().contains("  ") || !row.trim().contains("  ") || wanted > MAX_ALIGNED {
        return None;
    }
    let (headings, words) = (spans(header), spans(row));
    let ((_, name), words) = words.split_first()?;
    let columns = &headings[headings.len().checked_sub(wanted.checked_sub(1)?)?..];
    let mut cells = vec![String::new(); columns.len()];
    for (word, text) in words {
        let mut above = columns.iter().zip(&mut cells);
        let overlaps = |span: &Range<usize>| span.start < word.end && word.start < span.end;
        let (_, cell) = above.find(|((span, _), _)| overlaps(span))?;
        if !cell.is_empty() || above.next().is_some_and(|((span, _), _)| overlaps(span)) {
            return None;
        }
        cell.clone_from(text);
    }
    cells.insert(0, name.clone());
    Some(cells)
}

/// Each word of a line, and the character positions that it takes.
fn spans(line: &str) -> Vec<(Range<usize>, String)> {
    let mut start = 0;
    let words = line.split(' ').map(|word| {
        let span = start..start + word.chars().count();
        start = span.end + 1;
        (span, word)
    });
    words.filter(|(_, word)| !word.is_empty()).map(|(span, word)| (span, word.into())).collect()
}

/// A blank line, or a rule such as Markdown's `|---|:--:|`.
pub fn is_decoration(line: &str) -> bool {
    line.chars()
        .all(|c| c.is_whitespace() || "|-=+:,;_–—/*#".contains(c) || ('─'..='╿').contains(&c))
}

pub fn is_gap(cell: &str) -> bool {
    const WORDS: [&str; 9] =
        ["NC", "N.C.", "N.C", "N/C", "N/A", "N.P.", "N/P", "NO CONNECTION", "NOT CONNECTED"];
    cell.chars().all(|c| "-–—―−－─/\\_".contains(c))
        || WORDS.iter().any(|gap| gap.eq_ignore_ascii_case(cell))
}

/// `COM`, `COM1`, `Common 2`, `BP0`, `COMA`.
pub fn is_com(cell: &str) -> bool {
    let upper = cell.to_ascii_uppercase().replace(' ', "");
    let stem = upper.trim_end_matches(|c: char| c.is_ascii_digit() || "._-".contains(c));
    matches!(stem, "COM" | "COMMON" | "BP" | "BACKPLANE" | "COMA" | "COMB" | "COMC" | "COMD")
}
