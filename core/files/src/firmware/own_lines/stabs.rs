//! STABS, which `-g` means to older builds of avr-gcc. It does not say where inlined code is used.

use super::OwnLines;
use crate::firmware::strings::string_at;

const FUNCTION: u8 = 0x24;
const LINE: u8 = 0x44;
const MAIN_FILE: u8 = 0x64;
const INCLUDED_FILE: u8 = 0x84;
/// Any further entries are left unread.
const MAX_ENTRIES: usize = 200_000;

/// A span whose end is yet to come.
#[derive(Clone, Copy)]
struct Open {
    start: u32,
    file: usize,
    line: u32,
    is_exact: bool,
}

pub fn read(table: &[u8], strings: &[u8], lines: &mut OwnLines) {
    let (mut file, mut function, mut open) = (None, 0_u32, None::<Open>);
    for entry in table.as_chunks::<12>().0.iter().take(MAX_ENTRIES) {
        let word = |at: usize| u32::from_le_bytes(std::array::from_fn(|byte| entry[at + byte]));
        let (name, kind, line, value) = (word(0), entry[4], word(4) >> 16, word(8));
        let name = || string_at(strings, name as usize);
        match kind {
            MAIN_FILE | INCLUDED_FILE if !matches!(name(), [] | [.., b'/']) => {
                file = lines.file_index(name());
            }
            FUNCTION if !name().is_empty() => {
                function = value;
                open = None;
            }
            // A line's value is its offset, and that of a nameless function is the function's size.
            // The linker leaves a function that it has dropped at address 0.
            LINE | FUNCTION if function != 0 => {
                let start = function.saturating_add(value);
                if let Some(before) = open {
                    lines.add(before.start..start, before.file, before.line, before.is_exact);
                }
                open = match file {
                    _ if kind == FUNCTION => None,
                    Some(file) => Some(Open { start, file, line, is_exact: true }),
                    None => open.map(|before| Open { start, is_exact: false, ..before }),
                };
            }
            _ => {}
        }
    }
}
