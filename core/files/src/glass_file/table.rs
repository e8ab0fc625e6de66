//! Finds the COM and SEG of each cell, however the table is turned or continued.

use super::cells::{self, Separator, is_decoration};
use super::grid::{Cell, Fault, limits};
use super::headings::{self, heads_a_com, heads_a_list, is_corner};
use input::MAX_NAME_LENGTH;

pub fn read(text: &str, most_cells: usize) -> Result<Vec<Cell>, Fault> {
    let plain = cells::plain_lines(text);
    let lines = plain.iter().map(String::as_str).enumerate();
    let mut lines: Vec<_> = lines.filter(|(_, line)| !is_decoration(line)).collect();
    if matches!(lines[..], [(_, first), (_, second), _, ..] if is_title(first, second)) {
        lines.remove(0);
    }
    let [(_, top), (_, first_row), ..] = lines[..] else {
        return Err((0, "the matrix needs a header, and a row for each COM below it".into()));
    };
    let separator = Separator::of(top);
    let label = |line: &str| {
        let [mut cells, _] = separator.readings(line);
        if matches!(separator, Separator::Spaces) {
            cells = headings::rejoin(cells);
        }
        cells.first().map(|cell| cell.to_uppercase()).unwrap_or_default()
    };
    let (corner, first_label) = (label(top), label(first_row));
    let top_words = words(separator, top);
    let is_upright_list = first_label.parse::<u16>().is_ok()
        && top_words.iter().skip(1).any(|word| heads_a_list(word))
        && top_words.iter().all(|word| heads_a_list(word) || is_corner(word));
    let coms_are_columns =
        is_upright_list || !heads_a_com(&first_label) && top_words.iter().any(|c| heads_a_com(c));
    let is_header = |index: usize| {
        let own = label(lines[index].1);
        let rows_restart = lines.get(index + 1).is_some_and(|(_, next)| label(next) == first_label);
        own == corner || !coms_are_columns && rows_restart && !heads_a_com(&own)
    };

    let (mut cells, mut header, mut row_names) = (Vec::new(), Vec::new(), 0);
    let mut header_text = top;
    for (index, &(line, text)) in lines.iter().enumerate() {
        if is_header(index) {
            header = words(separator, text);
            header_text = text;
            if header.first().is_none_or(|first| !is_corner(first)) {
                // A corner of any other name shows by the rows being no longer than the header.
                let below = lines.get(index + 1).map(|(_, row)| words(separator, row).len());
                let is_electrode =
                    |name: &String| heads_a_com(name) || name.ends_with(char::is_numeric);
                if header.first().is_some_and(is_electrode) || below > Some(header.len()) {
                    header.insert(0, String::new());
                }
            }
            continue;
        }
        let row = row(separator, text, header.len())
            .or_else(|message| cells::aligned(header_text, text, header.len()).ok_or(message))
            .map_err(|message| (line, message))?;
        let mut row_name = &row[0];
        for (column_name, text) in header.iter().zip(&row).skip(1) {
            if cells.len().max(row_names) == most_cells {
                return Err((line, limits()));
            }
            // Blocks may stand side by side, each with its own column of names.
            if !column_name.is_empty() && column_name.eq_ignore_ascii_case(&header[0]) {
                row_name = text;
                row_names += 1;
                continue;
            }
            let (com, seg) =
                if coms_are_columns { (column_name, row_name) } else { (row_name, column_name) };
            // Cut just past the limit, since each is copied for every cell.
            let short = |name: &str| name.chars().take(MAX_NAME_LENGTH + 1).collect();
            cells.push(Cell { line, com: short(com), seg: short(seg), text: unbolded(text) });
        }
    }
    Ok(cells)
}

/// `Table 2: Pin assignment`, above a header that begins with `PIN`.
fn is_title(line: &str, next: &str) -> bool {
    let below = words(Separator::of(next), next);
    let names_electrodes = |words: &[String]| {
        let numbers = words.iter().filter(|word| word.ends_with(char::is_numeric));
        numbers.count() > 1 || words.iter().any(|word| heads_a_com(word))
    };
    below
        .first()
        .is_some_and(|first| first.to_ascii_uppercase().starts_with("PIN") && is_corner(first))
        && (names_electrodes(&below) || below.iter().any(|word| heads_a_list(word)))
        && !names_electrodes(&words(Separator::of(line), line))
}

/// Without Markdown's asterisks.
fn unbolded(cell: &str) -> String {
    let inner = cell.strip_prefix("**").and_then(|rest| rest.strip_suffix("**"));
    inner.filter(|inner| !inner.is_empty()).unwrap_or(cell).to_owned()
}

/// The cells of a header, where `PIN No.` is one and so is `COM 1`.
fn words(separator: Separator, line: &str) -> Vec<String> {
    let [mut usual, other] = separator.readings(line);
    let is_spaced = matches!(separator, Separator::Spaces);
    if is_spaced {
        usual = headings::rejoin(usual);
    }
    let is_numbered = |cell: &String| {
        cell.split_once(' ').is_some_and(|(stem, number)| {
            stem.chars().all(char::is_alphabetic) && number.parse::<u8>().is_ok()
        })
    };
    let has_holes = !is_spaced && usual.iter().skip(1).any(String::is_empty);
    if has_holes || is_spaced && other.last().is_some_and(is_numbered) { other } else { usual }
}

fn row(separator: Separator, line: &str, wanted: usize) -> Result<Vec<String>, String> {
    let [mut usual, other] = separator.readings(line);
    while usual.len() > wanted && usual.last().is_some_and(String::is_empty) {
        usual.pop();
    }
    // Editors strip the tabs of empty cells from the end of a line.
    if matches!(separator, Separator::Mark('\t')) && usual.len() < wanted {
        usual.resize(wanted, String::new());
    }
    let (found, columns) = (usual.len().saturating_sub(1), wanted.saturating_sub(1));
    let advice =
        if found < columns { "write - for a gap" } else { "put a name with spaces in quotes" };
    let rejoined = headings::rejoin(usual.clone());
    let fitting =
        [usual, other, rejoined].into_iter().find(|cells| cells.len() == wanted && wanted > 0);
    fitting.ok_or_else(|| format!("this row has {found} cells for {columns} columns; {advice}"))
}
