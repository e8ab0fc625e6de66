//! DWARF: each unit's inlined calls, the outermost first, and then its line table.

use gimli::{AttributeValue, EndianSlice, LittleEndian, constants};

use super::{MAX_FILES, OwnLines};
use crate::firmware::strings::string_at;

type Bytes<'a> = EndianSlice<'a, LittleEndian>;
type Dwarf<'a> = gimli::Dwarf<Bytes<'a>>;
type Unit<'a> = gimli::Unit<Bytes<'a>>;

/// Units can share their tables, so the file's size alone does not bound the work.
const MAX_STEPS: usize = 2_000_000;
const MAX_UNITS: usize = 200;
const MAX_TABLES_BYTES: usize = 1 << 20;

pub fn read<'a>(section: impl Fn(&str) -> &'a [u8], lines: &mut OwnLines) -> gimli::Result<()> {
    let [forms, rows] = [".debug_abbrev", ".debug_line"].map(|name| section(name).len());
    if forms.max(rows) > MAX_TABLES_BYTES {
        return Ok(());
    }
    let dwarf =
        Dwarf::load(|id| gimli::Result::Ok(EndianSlice::new(section(id.name()), LittleEndian)))?;
    let mut reader = Reader { dwarf: &dwarf, lines, files: Vec::new(), steps: 0 };
    let mut headers = dwarf.units();
    for _ in 0..MAX_UNITS {
        let Some(header) = headers.next()?.filter(|_| reader.steps < MAX_STEPS) else { break };
        reader.steps += forms / 16;
        // The units after a damaged one may be sound.
        if dwarf.unit(header).and_then(|unit| reader.read_unit(&unit)).is_err() {
            reader.steps += rows / 8;
        }
    }
    Ok(())
}

struct Reader<'a, 'b> {
    dwarf: &'b Dwarf<'a>,
    lines: &'b mut OwnLines,
    /// By the unit's number for a file, its index among the own files.
    files: Vec<Option<usize>>,
    steps: usize,
}

impl<'a> Reader<'a, '_> {
    fn read_unit(&mut self, unit: &Unit<'a>) -> gimli::Result<()> {
        let Some(program) = &unit.line_program else { return Ok(()) };
        let header = program.header();
        self.steps += (header.unit_length() + unit.header.unit_length()) / 8;
        self.files.clear();
        for number in 0..=header.file_names().len().min(MAX_FILES) {
            let text =
                |value| Some(string_at(self.dwarf.attr_string(unit, value).ok()?.slice(), 0));
            let path = header.file(number as u64).and_then(|file| {
                let folder = file.directory(header).and_then(text).unwrap_or_default();
                Some([folder, text(file.path_name())?].join(&b'/'))
            });
            self.files.push(path.and_then(|path| self.lines.file_index(&path)));
            self.steps += 100;
        }
        let calls = self.read_inlined_calls(unit);
        self.read_rows(program.clone()).and(calls)
    }

    fn read_inlined_calls(&mut self, unit: &Unit<'a>) -> gimli::Result<()> {
        let mut entries = unit.entries();
        while let Some(entry) = entries.next_dfs()?.filter(|_| self.steps < MAX_STEPS) {
            self.steps += 1 + entry.attrs().len();
            let line = entry.attr_value(constants::DW_AT_call_line).and_then(|it| it.udata_value());
            let (Some(AttributeValue::FileIndex(file)), Some(line)) =
                (entry.attr_value(constants::DW_AT_call_file), line)
            else {
                continue;
            };
            if let Some(list) = entry.attr_value(constants::DW_AT_ranges) {
                self.count_ranges(unit, list)?;
            }
            let mut ranges = self.dwarf.die_ranges(unit, entry)?;
            while let Some(range) = ranges.next()?.filter(|_| self.steps < MAX_STEPS) {
                // The linker leaves code that it has dropped at address 0.
                if range.begin > 1 {
                    self.add(range.begin, range.end, file, line);
                }
                self.steps += 1;
            }
        }
        Ok(())
    }

    /// With the empty ones, which cost time though gimli passes over them.
    fn count_ranges(
        &mut self,
        unit: &Unit<'a>,
        list: AttributeValue<Bytes<'a>>,
    ) -> gimli::Result<()> {
        let Some(offset) = self.dwarf.attr_ranges_offset(unit, list)? else { return Ok(()) };
        let mut ranges = self.dwarf.raw_ranges(unit, offset)?;
        while ranges.next()?.is_some() {
            self.steps += 1;
        }
        Ok(())
    }

    fn read_rows(&mut self, program: gimli::IncompleteLineProgram<Bytes<'a>>) -> gimli::Result<()> {
        let mut rows = program.rows();
        let (mut open, mut is_dropped) = (None, None);
        while let Some((_, row)) = rows.next_row()?.filter(|_| self.steps < MAX_STEPS) {
            self.steps += 1;
            if let Some((start, file, line)) = open.take() {
                self.add(start, row.address(), file, line);
            }
            if row.end_sequence() {
                is_dropped = None;
            } else if !*is_dropped.get_or_insert(row.address() == 0) {
                open = row.line().map(|line| (row.address(), row.file_index(), line.get()));
            }
        }
        Ok(())
    }

    fn add(&mut self, start: u64, end: u64, file: u64, line: u64) {
        if let Some(&Some(file)) = self.files.get(file as usize) {
            self.lines.add(start as u32..end as u32, file, line as u32, true);
        }
    }
}
