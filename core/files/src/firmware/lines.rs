//! Which source line each instruction comes from, by an ELF's line tables.

use std::ops::Range;

use gimli::{AttributeValue, DebugLine, DebugLineOffset, LittleEndian};

use super::stabs;
use super::strings::string_at;

/// Any further rows and files are left unread, and so is a larger table.
const MAX_ROWS: usize = 200_000;
const MAX_FILES: usize = 1_000;
const MAX_TABLE_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lines {
    /// Without their folders.
    files: Vec<String>,
    rows: Vec<Row>,
    rows_read: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Row {
    addresses: Range<u32>,
    file: usize,
    line: u32,
    /// Rows of one function share a number.
    sequence: usize,
    is_statement: bool,
}

impl Lines {
    /// As much as can be read: damaged debug information does not stop a program from running.
    pub(super) fn read<'a>(section: impl Fn(&str) -> &'a [u8], stabs: &[stabs::Row]) -> Lines {
        let (mut lines, mut rest) = (Lines::default(), section(".debug_line"));
        let strings = [section(".debug_str"), section(".debug_line_str")];
        // Table by table, not by the units that refer to them, which could all name the largest.
        while let Some(&length) = rest.first_chunk()
            && let Some(table) =
                rest.split_off(..(u32::from_le_bytes(length) as usize).saturating_add(4))
        {
            // Only a table's unit says how wide its addresses are. Some AVR tools write two bytes.
            if table.len() <= MAX_TABLE_BYTES && lines.add_table(table, 4, strings).is_err() {
                let _ = lines.add_table(table, 2, strings);
            }
        }
        lines.add_stabs(stabs);
        lines
    }

    fn add_stabs(&mut self, rows: &[stabs::Row]) {
        for function in rows.chunk_by(|a, b| a.function == b.function) {
            let sequence = self.rows.len();
            for row in function.iter().take(MAX_ROWS.saturating_sub(sequence)) {
                let Some(file) = self.file_index(row.path).filter(|_| row.line > 0) else {
                    continue;
                };
                let (addresses, line) = (row.addresses.clone(), row.line);
                self.rows.push(Row { addresses, file, line, sequence, is_statement: true });
            }
        }
    }

    fn add_table(
        &mut self,
        table: &[u8],
        address_bytes: u8,
        [strings, line_strings]: [&[u8]; 2],
    ) -> gimli::Result<()> {
        let table = DebugLine::new(table, LittleEndian);
        let mut rows = table.program(DebugLineOffset(0), address_bytes, None, None)?.rows();
        let (mut open, mut sequence, mut is_dropped) = (None::<Row>, self.rows.len(), None);
        while let Some((header, row)) = rows.next_row()?.filter(|_| self.rows_read < MAX_ROWS) {
            self.rows_read += 1;
            let address = row.address() as u32;
            // The linker leaves the rows of a function that it has dropped at address 0.
            let is_kept = !*is_dropped.get_or_insert(address == 0);
            if let Some(before) = open.take() {
                self.rows.push(Row { addresses: before.addresses.start..address, ..before });
            }
            if row.end_sequence() {
                sequence = self.rows.len();
                is_dropped = None;
            } else if let (true, Some(file), Some(line)) = (is_kept, row.file(header), row.line()) {
                let path = match file.path_name() {
                    AttributeValue::String(path) => string_at(path.slice(), 0),
                    AttributeValue::DebugStrRef(at) => string_at(strings, at.0),
                    AttributeValue::DebugLineStrRef(at) => string_at(line_strings, at.0),
                    _ => continue,
                };
                open = self.file_index(path).map(|file| Row {
                    addresses: address..address,
                    file,
                    line: line.get() as u32,
                    sequence,
                    is_statement: row.is_stmt(),
                });
            }
        }
        Ok(())
    }

    fn file_index(&mut self, path: &[u8]) -> Option<usize> {
        let name = path.rsplit(|byte| b"/\\".contains(byte)).next()?;
        let name = String::from_utf8_lossy(name).into_owned();
        if !self.files.contains(&name) && self.files.len() < MAX_FILES {
            self.files.push(name.clone());
        }
        self.files.iter().position(|known| *known == name)
    }

    pub fn has_file(&self, file: &str) -> bool {
        self.files.iter().any(|known| known == file)
    }

    /// The file and line of the instruction at a byte address.
    pub fn at(&self, address: u32) -> Option<(&str, u32)> {
        let row = self.rows.iter().find(|row| row.addresses.contains(&address))?;
        Some((&self.files[row.file], row.line))
    }

    /// The address, file and line of the start of every statement.
    pub fn statements(&self) -> impl Iterator<Item = (u32, &str, u32)> {
        let rows = self.rows.iter().filter(|row| row.is_statement);
        rows.map(|row| (row.addresses.start, self.files[row.file].as_str(), row.line))
    }

    /// Where a line's code starts, in each function that has it. A line without code stands for
    /// the next that has some.
    pub fn starts_of(&self, file: &str, line: u32) -> Vec<u32> {
        let in_file =
            self.rows.iter().filter(|row| row.is_statement && self.files[row.file] == file);
        let found = in_file.clone().map(|row| row.line).filter(|&found| found >= line).min();
        let mut rows: Vec<&Row> = in_file.filter(|row| Some(row.line) == found).collect();
        rows.dedup_by_key(|row| row.sequence);
        rows.iter().map(|row| row.addresses.start).collect()
    }
}
