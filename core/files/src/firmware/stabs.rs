//! The lines of STABS, which `-g` means to older builds of avr-gcc.

use std::ops::Range;

use super::strings::string_at;

const FUNCTION: u8 = 0x24;
const LINE: u8 = 0x44;
const MAIN_FILE: u8 = 0x64;
const INCLUDED_FILE: u8 = 0x84;
/// Any further entries are left unread.
const MAX_ENTRIES: usize = 200_000;

pub struct Row<'a> {
    pub addresses: Range<u32>,
    pub path: &'a [u8],
    pub line: u32,
    /// Where its function starts.
    pub function: u32,
}

pub fn rows<'a>(table: &[u8], strings: &'a [u8]) -> Vec<Row<'a>> {
    let (mut path, mut function, mut open) = (&[][..], 0_u32, None::<Row>);
    let mut rows = Vec::new();
    for entry in table.as_chunks::<12>().0.iter().take(MAX_ENTRIES) {
        let word = |at: usize| u32::from_le_bytes(std::array::from_fn(|byte| entry[at + byte]));
        let (name, kind, line, value) = (word(0), entry[4], word(4) >> 16, word(8));
        let name = || string_at(strings, name as usize);
        match kind {
            MAIN_FILE | INCLUDED_FILE if !matches!(name(), [] | [.., b'/']) => path = name(),
            FUNCTION if !name().is_empty() => {
                function = value;
                open = None;
            }
            // A line's value is its offset, and that of a nameless function is the function's size.
            // The linker leaves a function that it has dropped at address 0.
            LINE | FUNCTION if function != 0 && !path.is_empty() => {
                let start = function.saturating_add(value);
                if let Some(before) = open {
                    rows.push(Row { addresses: before.addresses.start..start, ..before });
                }
                open =
                    (kind == LINE).then_some(Row { addresses: start..start, path, line, function });
            }
            _ => {}
        }
    }
    rows
}
