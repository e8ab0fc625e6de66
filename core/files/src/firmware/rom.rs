//! CodeVisionAVR's ROM files: `000000:C047` is a word address and a word. In its EEPROM files,
//! `0000:5A` is a byte address and a byte.

use super::memory::Memory;
use super::records::{self, DAMAGED};
use input::InputError;
use input::text::quoted;

pub fn is_line(line: &str) -> bool {
    fields(line).is_some()
}

pub fn read(file: &str, text: &str, memory: &mut Memory) -> Result<(), InputError> {
    let mut file_width = None;
    records::each_line(file, text, |line| match fields(line) {
        Some((address, value, width)) if *file_width.get_or_insert(width) == width => {
            memory.write(address * width as u64, &value.to_le_bytes()[..width])
        }
        _ => Err(format!("{} is cut short or not like 000000:C047; {DAMAGED}", quoted(line))),
    })?;
    Ok(())
}

/// The address, the value, and its width in bytes.
fn fields(line: &str) -> Option<(u64, u64, usize)> {
    let (address, value) = line.split_once(':')?;
    let (address, value) = (address.trim(), value.trim());
    let number = |digits: &str| {
        let is_plain = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        u64::from_str_radix(digits, 16).ok().filter(|_| is_plain)
    };
    let fits = (4..=8).contains(&address.len()) && matches!(value.len(), 2 | 4);
    fits.then_some((number(address)?, number(value)?, value.len() / 2))
}
