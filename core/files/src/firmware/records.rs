//! What the text formats share: lines of hexadecimal records.

use input::InputError;
use input::text::quoted;

pub const DAMAGED: &str = "the file is damaged, export it again";

pub fn is_comment(line: &str) -> bool {
    [";", "//", "# "].iter().any(|mark| line.starts_with(mark))
}

/// Hands over each line that is not blank or a comment, and gives the number of the last.
pub fn each_line(
    file: &str,
    text: &str,
    mut read: impl FnMut(&str) -> Result<(), String>,
) -> Result<usize, InputError> {
    let mut last = 1;
    for (line, number) in text.lines().zip(1..) {
        let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{1a}');
        if !line.is_empty() && !is_comment(line) {
            last = number;
            read(line).map_err(|message| InputError::at_line(file, number, message))?;
        }
    }
    Ok(last)
}

pub fn cut_short(file: &str, last_line: usize) -> InputError {
    let message = "the file is cut short: it has no end-of-file record; copy or export it again";
    InputError::at_line(file, last_line, message)
}

/// The bytes of a record, if its length and checksum are right. It has `framing` bytes more than
/// its first byte says, and they add up to `sum`.
pub fn bytes(text: &str, framing: usize, sum: u8) -> Result<Vec<u8>, String> {
    let digit = |c: char| {
        let wrong = || format!("{} is not a hexadecimal digit; {DAMAGED}", quoted(&c.to_string()));
        c.to_digit(16).map(|digit| digit as u8).ok_or_else(wrong)
    };
    let digits: Vec<u8> =
        text.chars().filter(|c| !c.is_whitespace()).map(digit).collect::<Result<_, _>>()?;
    let bytes: Vec<u8> = digits.chunks_exact(2).map(|pair| pair[0] << 4 | pair[1]).collect();
    let wanted = 2 * (framing + usize::from(bytes.first().copied().unwrap_or(0)));
    if digits.len() != wanted {
        let fault = if digits.len() < wanted { "cut short" } else { "too long" };
        let found = digits.len();
        return Err(format!(
            "the record is {fault}: it has {found} digits, not {wanted}; {DAMAGED}"
        ));
    }
    let excess = bytes.iter().fold(0u8, |total, byte| total.wrapping_add(*byte)).wrapping_sub(sum);
    if excess != 0 {
        let stated = bytes[bytes.len() - 1];
        let right = stated.wrapping_sub(excess);
        return Err(format!("checksum is {stated:02X}, the bytes give {right:02X}; {DAMAGED}"));
    }
    Ok(bytes)
}
