//! Reads the entries from an ELF's sections.

use std::ops::Range;

use gimli::{Attribute, AttributeValue, Operation};
use input::text::printable;

use crate::entries::{DebugInfo, Entry, File, Location};
use crate::{Bytes, bytes};

type Dwarf<'a> = gimli::Dwarf<Bytes<'a>>;
type Unit<'a> = gimli::Unit<Bytes<'a>>;
type Value<'a> = AttributeValue<Bytes<'a>>;

/// Entries can share their lists and tables, so the file's size alone does not bound the work.
const MAX_STEPS: usize = 4_000_000;
const MAX_UNITS: usize = 200;
const MAX_ENTRIES: usize = 200_000;
const MAX_FILES: usize = 1_000;
const MAX_DEPTH: usize = 64;
const MAX_TABLES_BYTES: usize = 1 << 20;
const MAX_NAME_BYTES: usize = 128;
const MAX_PATH_BYTES: usize = 512;
const MAX_EXPRESSION_BYTES: usize = 256;

const NUMBERS: [gimli::DwAt; 12] = [
    gimli::DW_AT_byte_size,
    gimli::DW_AT_encoding,
    gimli::DW_AT_upper_bound,
    gimli::DW_AT_count,
    gimli::DW_AT_data_member_location,
    gimli::DW_AT_bit_size,
    gimli::DW_AT_bit_offset,
    gimli::DW_AT_data_bit_offset,
    gimli::DW_AT_address_class,
    gimli::DW_AT_call_line,
    gimli::DW_AT_declaration,
    gimli::DW_AT_artificial,
];

impl DebugInfo {
    /// As much as can be read: damaged debug information does not stop a program from running.
    /// `is_own` tells the author's paths from the toolchain's.
    pub fn read<'a>(section: &dyn Fn(&str) -> &'a [u8], is_own: fn(&str) -> bool) -> DebugInfo {
        let [forms, rows] = [".debug_abbrev", ".debug_line"].map(|name| section(name).len());
        let loaded = Dwarf::load(|id| gimli::Result::Ok(bytes(section(id.name()))));
        let Some(dwarf) = loaded.ok().filter(|_| forms.max(rows) <= MAX_TABLES_BYTES) else {
            return DebugInfo::default();
        };
        let mut reader = Reader {
            dwarf: &dwarf,
            strings: [section(".debug_str"), section(".debug_line_str")],
            is_own,
            info: DebugInfo::default(),
            first_file: 0,
            steps: 0,
        };
        let mut headers = dwarf.units();
        for _ in 0..MAX_UNITS {
            let Ok(Some(header)) = headers.next() else { break };
            reader.steps += (forms + rows) / 32;
            if reader.steps < MAX_STEPS {
                // The units after a damaged one may be sound.
                let _ = dwarf.unit(header).and_then(|unit| reader.read_unit(&unit));
            }
        }
        reader.info
    }
}

struct Reader<'a, 'b> {
    dwarf: &'b Dwarf<'a>,
    strings: [&'a [u8]; 2],
    is_own: fn(&str) -> bool,
    info: DebugInfo,
    /// The index of this unit's file number 0.
    first_file: usize,
    steps: usize,
}

impl<'a> Reader<'a, '_> {
    fn read_unit(&mut self, unit: &Unit<'a>) -> gimli::Result<()> {
        self.read_files(unit);
        let (mut cursor, mut ancestors) = (unit.entries(), Vec::new());
        while let Some(found) = cursor.next_dfs()? {
            let (index, depth) = (self.info.entries.len(), found.depth() as usize);
            self.steps += 1 + found.attrs().len();
            if self.steps >= MAX_STEPS || index >= MAX_ENTRIES || depth > MAX_DEPTH {
                break;
            }
            ancestors.truncate(depth);
            let mut entry = Entry {
                offset: found.offset().to_unit_section_offset(&unit.header).0,
                tag: found.tag(),
                index,
                parent: ancestors.last().copied(),
                end: index + 1,
                name: None,
                origin: None,
                type_offset: None,
                file: None,
                numbers: Vec::new(),
                code: Vec::new(),
                locations: Vec::new(),
                constant: None,
            };
            for attribute in found.attrs() {
                let _ = self.read_attribute(unit, attribute, &mut entry);
            }
            if self.steps < MAX_STEPS {
                entry.code = self.code(unit, found).unwrap_or_default();
            }
            self.info.entries.push(entry);
            ancestors.iter().for_each(|&ancestor| self.info.entries[ancestor].end = index + 1);
            ancestors.push(index);
        }
        Ok(())
    }

    fn read_files(&mut self, unit: &Unit<'a>) {
        self.first_file = self.info.files.len();
        let Some(header) = unit.line_program.as_ref().map(|it| it.header()) else { return };
        for number in 0..=header.file_names().len().min(MAX_FILES) {
            let text = |value| self.text(unit, value, MAX_PATH_BYTES);
            let path = header.file(number as u64).and_then(|file| {
                let folder = file.directory(header).and_then(text).unwrap_or_default();
                Some([folder, text(file.path_name())?].join(&b'/'))
            });
            let path = String::from_utf8_lossy(&path.unwrap_or_default()).replace('\\', "/");
            let name = printable(path.rsplit('/').next().unwrap_or_default());
            // avr-libc describes the chip's registers as variables of no file.
            let is_own = !name.is_empty() && (self.is_own)(&path);
            self.info.files.push(File { name, is_own });
            self.steps += 100;
        }
    }

    fn read_attribute(
        &mut self,
        unit: &Unit<'a>,
        attribute: &Attribute<Bytes<'a>>,
        entry: &mut Entry,
    ) -> Option<()> {
        let (name, raw) = (attribute.name(), attribute.raw_value());
        let reference = match raw {
            Value::UnitRef(at) => entry_offset(unit, at),
            Value::DebugInfoRef(at) => Some(at.0),
            _ => None,
        };
        match name {
            _ if self.steps >= MAX_STEPS => {}
            gimli::DW_AT_name => {
                let text = self.text(unit, raw, MAX_NAME_BYTES)?;
                self.steps += text.len() / 8;
                entry.name = Some(printable(&String::from_utf8_lossy(text)));
            }
            gimli::DW_AT_abstract_origin | gimli::DW_AT_specification => entry.origin = reference,
            gimli::DW_AT_type => entry.type_offset = reference,
            gimli::DW_AT_decl_file | gimli::DW_AT_call_file => {
                let index = self.first_file.checked_add(number(unit, raw)?.try_into().ok()?);
                entry.file = index.filter(|&index| index < self.info.files.len());
            }
            gimli::DW_AT_location | gimli::DW_AT_frame_base => {
                entry.locations = self.locations(unit, attribute.value()).ok()?;
            }
            gimli::DW_AT_const_value => {
                let constant = match (raw, self.text(unit, raw, MAX_PATH_BYTES)) {
                    (Value::Block(block), _) => block.to_vec(),
                    (_, Some(text)) => [text, &[0]].concat(),
                    _ => number(unit, raw)?.to_le_bytes().to_vec(),
                };
                self.steps += constant.len() / 8;
                entry.constant = Some(constant);
            }
            _ if NUMBERS.contains(&name) && entry.number(name).is_none() => {
                entry.numbers.push((name, number(unit, raw)?));
            }
            _ => {}
        }
        Some(())
    }

    /// Cut short, since any number of entries may name a string that never ends.
    fn text(&self, unit: &Unit<'a>, value: Value<'a>, limit: usize) -> Option<&'a [u8]> {
        let rest = match value {
            Value::String(text) => text.slice(),
            Value::DebugStrRef(at) => self.strings[0].get(at.0..)?,
            Value::DebugLineStrRef(at) => self.strings[1].get(at.0..)?,
            Value::DebugStrOffsetsIndex(index) => {
                self.strings[0].get(self.dwarf.string_offset(unit, index).ok()?.0..)?
            }
            _ => return None,
        };
        rest[..rest.len().min(limit)].split(|&byte| byte == 0).next()
    }

    fn code(
        &mut self,
        unit: &Unit<'a>,
        entry: &gimli::DebuggingInformationEntry<Bytes<'a>>,
    ) -> gimli::Result<Vec<Range<u32>>> {
        // Empty ranges cost time, though gimli passes over them.
        if let Some(list) = entry.attr_value(gimli::DW_AT_ranges)
            && let Some(offset) = self.dwarf.attr_ranges_offset(unit, list)?
        {
            let mut raw = self.dwarf.raw_ranges(unit, offset)?;
            while raw.next()?.is_some() {
                self.steps += 1;
            }
        }
        let (mut ranges, mut code) = (self.dwarf.die_ranges(unit, entry)?, Vec::new());
        while let Some(range) = ranges.next()?.filter(|_| self.steps < MAX_STEPS) {
            self.steps += 8;
            // The linker leaves code that it has dropped at address 0.
            if range.begin > 1 {
                code.push(range.begin as u32..range.end as u32);
            }
        }
        Ok(code)
    }

    fn locations(&mut self, unit: &Unit<'a>, value: Value<'a>) -> gimli::Result<Vec<Location>> {
        let location = |code, expression: gimli::Expression<Bytes>| {
            let expression =
                Some(expression.0.slice()).filter(|it| it.len() <= MAX_EXPRESSION_BYTES);
            let expression = expression.unwrap_or_default().to_vec();
            Location { code, expression, encoding: unit.encoding() }
        };
        if let Value::Exprloc(expression) = value {
            return Ok(vec![location(None, expression)]);
        }
        let mut all = Vec::new();
        let Some(offset) = self.dwarf.attr_locations_offset(unit, value)? else { return Ok(all) };
        let mut raw = self.dwarf.raw_locations(unit, offset)?;
        while raw.next()?.is_some() {
            self.steps += 1;
        }
        let mut list = self.dwarf.locations(unit, offset)?;
        while let Some(found) = list.next()?.filter(|_| self.steps < MAX_STEPS) {
            self.steps += 8 + found.data.0.len() / 8;
            all.push(location(Some(found.range.begin as u32..found.range.end as u32), found.data));
        }
        Ok(all)
    }
}

fn entry_offset(unit: &Unit, within: gimli::UnitOffset) -> Option<usize> {
    unit.header.offset().0.checked_add(within.0)
}

fn number<'a>(unit: &Unit<'a>, raw: Value<'a>) -> Option<i64> {
    match raw {
        Value::Sdata(value) => Some(value),
        Value::Flag(is_set) => is_set.then_some(1),
        // DWARF 2 gives a member's offset as an expression.
        Value::Block(mut block) => match Operation::parse(&mut block, unit.encoding()).ok()? {
            Operation::PlusConstant { value } => Some(value as i64),
            _ => None,
        },
        _ => raw.udata_value().map(|value| value as i64),
    }
}
