//! Motorola S-records, which Atmel Studio writes beside its HEX.

use super::memory::Memory;
use super::records::{self, DAMAGED};
use input::InputError;
use input::text::quoted;

pub fn read(file: &str, text: &str, memory: &mut Memory) -> Result<(), InputError> {
    let mut has_ended = false;
    let last_line = records::each_line(file, text, |line| {
        let [b'S' | b's', kind @ (b'0'..=b'3' | b'5'..=b'9'), ..] = *line.as_bytes() else {
            return Err(format!("{} is not an S-record; {DAMAGED}", quoted(line)));
        };
        let bytes = records::bytes(&line[2..], 1, 0xFF)?;
        has_ended = kind >= b'5';
        if !(b'1'..=b'3').contains(&kind) {
            return Ok(());
        }
        let body = bytes.get(1..bytes.len() - 1).unwrap_or_default();
        let split = body.split_at_checked(usize::from(kind - b'0') + 1);
        let (address, data) = split.ok_or(format!("the record has no address; {DAMAGED}"))?;
        memory.write(address.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)), data)
    })?;
    if has_ended { Ok(()) } else { Err(records::cut_short(file, last_line)) }
}
