//! The headings of a matrix's rows and columns, and the electrodes that they name.

use super::Printed;
use super::cells::{is_com, is_gap};
use super::grid::Cell;
use input::MAX_NAME_LENGTH;

/// What heads the pins' numbers.
const CORNERS: [&str; 11] =
    ["", "PIN", "PINS", "PINNO", "PINNUMBER", "LCDPIN", "PAD", "PADNO", "SEG", "NO", "引脚"];
/// What heads the segments where static glass is printed as a list of pins.
const LISTS: [&str; 13] = [
    "SEG",
    "SEGMENT",
    "SEGMENTS",
    "SYM",
    "SYMBOL",
    "NAME",
    "PINNAME",
    "FUNCTION",
    "SIGNAL",
    "DESCRIPTION",
    "ASSIGNMENT",
    "CONNECTION",
    "DISPLAY",
];

pub fn is_corner(heading: &str) -> bool {
    CORNERS.contains(&&*letters(heading))
}

pub fn heads_a_list(heading: &str) -> bool {
    LISTS.contains(&&*letters(heading))
}

pub fn heads_a_com(heading: &str) -> bool {
    is_com(electrode(heading))
}

fn letters(heading: &str) -> String {
    heading.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_uppercase).collect()
}

/// Puts each electrode's name in place of its heading, and lists the headings that this changes.
pub fn tidy(cells: &mut Vec<Cell>) -> Vec<Printed> {
    let mut printed = take_second_header(cells);
    // The only row of a table that has a COM among its cells is a list, whatever it is called.
    let is_list = cells.iter().all(|cell| cell.com == cells[0].com && !heads_a_com(&cell.com))
        && cells.iter().any(|cell| is_com(&cell.text) && cell.text != cell.com);
    let mut replace = |heading: &mut String, name: String| {
        let spaceless = heading.replace(' ', "");
        if name != *heading && printed.iter().all(|known| known.heading != spaceless) {
            printed.push(Printed { heading: spaceless, electrode: name.replace(' ', "") });
        }
        *heading = name;
    };
    let names = names(cells);
    let name = |heading: &str| {
        let found = names.iter().find(|(known, _)| known == heading);
        found.map_or(heading, |(_, name)| name).to_owned()
    };
    for cell in cells {
        let com = if is_list || heads_a_list(&cell.com) { "COM".into() } else { name(&cell.com) };
        let seg = name(&cell.seg);
        replace(&mut cell.com, com);
        replace(&mut cell.seg, seg);
    }
    printed
}

/// Each heading, and the name of its electrode.
fn names(cells: &[Cell]) -> Vec<(String, String)> {
    let mut named: Vec<(&str, &str)> = Vec::new();
    for heading in cells.iter().flat_map(|cell| [&cell.com, &cell.seg]) {
        if named.iter().all(|(known, _)| known != heading) {
            named.push((heading, electrode(heading)));
        }
    }
    // Where only the pin's number tells two headings apart, it stays in their names.
    let unique = named.iter().map(|&(heading, name)| {
        let is_twin =
            |&(other, its): &(&str, &str)| its == name && letters(other) != letters(heading);
        (heading.to_owned(), if named.iter().any(is_twin) { heading } else { name }.to_owned())
    });
    unique.collect()
}

/// Removes a row or column that only gives each SEG another name, as `SEG0` under `PIN 5` does.
fn take_second_header(cells: &mut Vec<Cell>) -> Vec<Printed> {
    let is_in_it = |cell: &Cell| is_corner(&cell.com) || heads_a_list(&cell.com);
    let is_segs_name = |text: &str| is_pin_number(text) || is_electrode(text) && !is_com(text);
    let mut texts = cells.iter().filter(|cell| is_in_it(cell)).map(|cell| cell.text.as_str());
    if !texts.all(|text| is_segs_name(text) || is_com(text) || is_gap(text))
        || !cells.iter().any(|cell| heads_a_com(&cell.com))
    {
        return Vec::new();
    }
    let names = cells.iter().filter(|cell| is_in_it(cell) && is_segs_name(&cell.text));
    let printed = names
        .map(|cell| Printed {
            heading: seg_name(&cell.text).replace(' ', ""),
            electrode: seg_name(electrode(&cell.seg)).replace(' ', ""),
        })
        .collect();
    cells.retain(|cell| !is_in_it(cell));
    printed
}

/// A SEG that is headed `3` is `PIN3`.
pub fn seg_name(heading: &str) -> String {
    if heading.parse::<u16>().is_ok() { format!("PIN{heading}") } else { heading.to_owned() }
}

/// `COM1` of `10 - COM1`, `COM1 (pin 10)`, `COM1:` or `**COM1**`.
fn electrode(heading: &str) -> &str {
    if heading.chars().nth(MAX_NAME_LENGTH).is_some() {
        return heading;
    }
    let is_mark = |c: char| " -–—:=/().,*".contains(c);
    let bare = heading.trim_matches(['*', ':', ' ']);
    let splits = bare.match_indices(is_mark).map(|(at, _)| bare.split_at(at));
    let mut halves = splits.map(|(a, b)| (a.trim_matches(is_mark), b.trim_matches(is_mark)));
    let named = halves.find_map(|halves| match halves {
        (pin, name) if is_pin_number(pin) && is_electrode(name) => Some(name),
        // In COM 1 and COM-1 the number is the COM's.
        (name, pin) if is_pin_number(pin) && is_electrode(name) => {
            Some(name).filter(|name| name.ends_with(char::is_numeric) || bare.contains('('))
        }
        _ => None,
    });
    named.unwrap_or(if bare.is_empty() { heading } else { bare })
}

fn is_pin_number(text: &str) -> bool {
    let upper = text.to_ascii_uppercase();
    upper.strip_prefix("PIN").unwrap_or(&upper).trim().parse::<u16>().is_ok()
}

fn is_electrode(name: &str) -> bool {
    is_com(name) || letters(name).trim_end_matches(|c: char| c.is_ascii_digit()) == "SEG"
}

/// Makes one cell again of each heading that was cut at its spaces: `PIN No.`, `10 - COM1`.
pub fn rejoin(words: Vec<String>) -> Vec<String> {
    let is_one_of = |word: &str, list: &[&str]| list.iter().any(|w| w.eq_ignore_ascii_case(word));
    let is_dash = |word: &str| is_one_of(word, &["-", "–", "—", ":", "="]);
    let (mut cells, mut rest) = (Vec::new(), &words[..]);
    while let [first, others @ ..] = rest {
        let (cell, taken) = match others {
            [pin, ..] if cells.is_empty() && is_one_of(first, &["LCD"]) && is_corner(pin) => {
                rest = others;
                continue;
            }
            [word, ..]
                if is_one_of(word, &["NO", "NO.", "#", "NUMBER"])
                    && (cells.is_empty() || is_one_of(first, &["PIN"])) =>
            {
                (first.clone(), 2)
            }
            [word, ..] if is_one_of(first, &["PIN"]) && is_one_of(word, &["NAME"]) => {
                (word.clone(), 2)
            }
            [dash, name, ..] if is_pin_number(first) && is_dash(dash) && is_electrode(name) => {
                (rest[..3].join(" "), 3)
            }
            [pin, ..] if pin.starts_with('(') && electrode(&rest[..2].join(" ")) == first => {
                (rest[..2].join(" "), 2)
            }
            [pin, number, ..]
                if is_one_of(pin, &["(PIN"]) && number.ends_with(')') && is_electrode(first) =>
            {
                (rest[..3].join(" "), 3)
            }
            _ => (first.clone(), 1),
        };
        cells.push(cell);
        rest = &rest[taken..];
    }
    cells
}
