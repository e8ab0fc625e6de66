//! Intel HEX: all six record types, in any order, and files joined end to end.

use super::memory::Memory;
use super::records::{self, DAMAGED};
use input::InputError;
use input::text::quoted;

/// Length, two of address, type and checksum.
const FRAMING_BYTES: usize = 5;

#[derive(Default)]
struct Reader {
    base: u64,
    /// Offsets wrap at 64 KiB after a segment address, and run on after a linear one.
    is_segmented: bool,
    has_ended: bool,
}

pub fn read(file: &str, text: &str, memory: &mut Memory) -> Result<(), InputError> {
    let mut reader = Reader::default();
    let last_line = records::each_line(file, text, |line| reader.line(line, memory))?;
    if reader.has_ended { Ok(()) } else { Err(records::cut_short(file, last_line)) }
}

impl Reader {
    fn line(&mut self, line: &str, memory: &mut Memory) -> Result<(), String> {
        let Some(joined) = line.strip_prefix(':') else {
            return Err(format!(
                "{} is not an Intel HEX record, which starts with a colon",
                quoted(line)
            ));
        };
        // A file without a last line end, with another joined on, has two records on a line.
        joined
            .split(':')
            .try_for_each(|digits| self.record(&records::bytes(digits, FRAMING_BYTES, 0)?, memory))
    }

    fn record(&mut self, bytes: &[u8], memory: &mut Memory) -> Result<(), String> {
        let offset = u64::from(u16::from_be_bytes([bytes[1], bytes[2]]));
        let (kind, data) = (bytes[3], &bytes[4..bytes.len() - 1]);
        self.has_ended = false;
        match (kind, data) {
            (0, _) => {
                let room = if self.is_segmented { 0x1_0000 - offset as usize } else { data.len() };
                let (first, wrapped) = data.split_at(room.min(data.len()));
                memory.write(self.base + offset, first)?;
                memory.write(self.base, wrapped)?;
            }
            (1, []) => *self = Reader { has_ended: true, ..Reader::default() },
            (2 | 4, &[high, low]) => {
                self.is_segmented = kind == 2;
                let shift = if self.is_segmented { 4 } else { 16 };
                self.base = u64::from(u16::from_be_bytes([high, low])) << shift;
            }
            // A start address. Chips start at their reset vector whatever the file says.
            (3 | 5, [_, _, _, _]) => {}
            (1..=5, _) => {
                let length = data.len();
                return Err(format!(
                    "a type {kind:02X} record cannot have {length} bytes; {DAMAGED}"
                ));
            }
            _ => return Err(format!("there is no record type {kind:02X}; {DAMAGED}")),
        }
        Ok(())
    }
}

/// Each block is a start address and bytes that do not cross a multiple of 64 KiB.
pub fn write<'a>(blocks: impl Iterator<Item = (u64, &'a [u8])>) -> String {
    let record = |kind: u8, offset: u16, data: &[u8]| {
        let mut bytes = [&[data.len() as u8], &offset.to_be_bytes()[..], &[kind], data].concat();
        bytes.push(bytes.iter().fold(0u8, |sum, byte| sum.wrapping_sub(*byte)));
        format!(":{}\n", bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
    };
    let mut text = String::new();
    for (start, bytes) in blocks.filter(|(_, bytes)| !bytes.is_empty()) {
        if start > 0 {
            text += &record(4, 0, &((start >> 16) as u16).to_be_bytes());
        }
        for (address, line) in (start..).step_by(16).zip(bytes.chunks(16)) {
            text += &record(0, address as u16, line);
        }
    }
    text + &record(1, 0, &[])
}
