//! Keeps a number and its unit on one line, without changing the text.

use yew::prelude::*;

const UNITS: [&str; 13] =
    ["V", "A", "Hz", "s", "Ω", "F", "%", "°C", "B", "iB", "bytes", "cycles", "baud"];

pub fn unbroken(text: &str) -> Html {
    let pieces = pieces(text).into_iter().map(|(piece, is_quantity)| {
        html! { if is_quantity { <span class="quantity">{piece}</span> } else { {piece} } }
    });
    pieces.collect()
}

fn is_unit(word: &str) -> bool {
    let word = word.split([',', '.', ';', ':', ')', '/', '?', '!']).next().unwrap_or(word);
    let bare = word.strip_prefix(['p', 'n', 'µ', 'm', 'k', 'K', 'M']).unwrap_or(word);
    UNITS.contains(&word) || UNITS.contains(&bare)
}

/// The text in order, with whether each piece is a number and its unit.
fn pieces(text: &str) -> Vec<(String, bool)> {
    let mut pieces = Vec::new();
    let mut plain = String::new();
    let mut words = text.split(' ').peekable();
    while let Some(word) = words.next() {
        let is_number = word.ends_with(|c: char| c.is_ascii_digit());
        match words.next_if(|next| is_number && is_unit(next)) {
            Some(unit) => {
                pieces.push((std::mem::take(&mut plain), false));
                pieces.push((format!("{word} {unit}"), true));
            }
            None => plain.push_str(word),
        }
        plain.extend(words.peek().map(|_| ' '));
    }
    pieces.push((plain, false));
    pieces
}

#[test]
fn only_numbers_with_units_are_held_together() {
    let text = "COM1 sees −3.00 V, through 100 kΩ in 4 steps of 5 ms.";
    let pieces = pieces(text);
    let held: Vec<_> = pieces.iter().filter(|piece| piece.1).map(|piece| &piece.0).collect();
    assert_eq!(held, ["−3.00 V,", "100 kΩ", "5 ms."]);
    assert_eq!(pieces.into_iter().map(|piece| piece.0).collect::<String>(), text);
}
