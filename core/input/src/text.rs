//! Text as editors really save it.

/// The text of a file in UTF-8, UTF-16 (either order, marked or not) or Latin-1, with `\n` line
/// ends, and without byte-order marks or a closing Ctrl-Z.
pub fn decode(bytes: &[u8]) -> String {
    let text = match utf16_order(bytes) {
        Some(unit) => {
            let (pairs, _) = bytes.as_chunks::<2>();
            let characters = char::decode_utf16(pairs.iter().copied().map(unit));
            characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
        None => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            // Windows' Western code page has µ and ° where Latin-1 has them.
            Err(_) => bytes.iter().copied().map(char::from).collect(),
        },
    };
    // Files joined end to end have marks in the middle too.
    let text = text.replace('\u{feff}', "");
    let text = text.trim_end_matches(|c: char| matches!(c, '\u{1a}' | '\0') || c.is_whitespace());
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// A user's text with its control characters escaped, so that it cannot command a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default())
        } else {
            shown.push(character)
        }
    }
    shown
}

/// A user's text for a message: in backticks, cut short, and printable.
pub fn quoted(text: &str) -> String {
    const MAX_LENGTH: usize = 40;
    match text.char_indices().nth(MAX_LENGTH) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "c = \"1 µF\"\nt = \"5 °C\"";
        let windows = clean.replace('\n', "\r\n") + "\r\n";
        let marked = format!("\u{feff}{windows}");
        let wide = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        for saved in [
            marked.clone().into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            format!("{windows}\u{1a}").into_bytes(),
            windows.chars().map(|c| c as u8).collect(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(&windows, u16::to_le_bytes),
            wide(&windows, u16::to_be_bytes),
        ] {
            assert_eq!(decode(&saved), clean);
        }
    }
}
