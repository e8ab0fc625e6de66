//! What a misspelt name was probably meant to be.

use super::text::quoted;

/// Of a longer name, only this many characters are compared or listed.
const MAX_LENGTH: usize = 64;

/// The known name that `typed` is a slip of, if any is near enough. It is never another pin or
/// another chip than the one typed.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = capitals(typed);
    let candidates = known.into_iter().filter(|name| !is_another(&typed, name));
    let scored = candidates.filter_map(|name| Some((distance(&typed, name)?, name)));
    scored.min_by_key(|(score, _)| *score).map(|(_, name)| name)
}

/// Whether `typed` may be a slip of a known name, even if it does not tell of which.
#[doc(hidden)]
pub fn resembles_any<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> bool {
    let typed = capitals(typed);
    known.into_iter().any(|name| distance(&typed, name).is_some())
}

fn capitals(typed: &str) -> String {
    typed.chars().take(MAX_LENGTH).flat_map(char::to_uppercase).collect()
}

/// Lower is nearer. None if it is too far for a slip.
fn distance(typed: &str, name: &str) -> Option<(usize, usize)> {
    let upper = name.to_uppercase();
    let edits = strsim::osa_distance(typed, &upper);
    let shared = typed.chars().zip(upper.chars()).take_while(|(a, b)| a == b).count();
    let is_shortened = typed.len() > 2 && upper.contains(typed);
    let is_near = edits <= typed.chars().count().div_ceil(3) || is_shortened;
    is_near.then_some((edits, usize::MAX - shared))
}

/// `PB8` is no slip of `PB0`, nor `COM5` of `COM1`, nor `lcd3-atmega32` of `lcd3-atmega328p`.
fn is_another(typed: &str, name: &str) -> bool {
    if let (Some(typed), Some(known)) = (chip_in(typed), chip_in(&name.to_uppercase())) {
        return typed != known;
    }
    let is_digit = |c: char| c.is_ascii_digit();
    let stem = name.trim_end_matches(is_digit);
    if stem.len() == name.len() || name.contains(char::is_lowercase) {
        return false;
    }
    let plain = |name: &str| name.replace(['.', '_', '-', ' '], "").replace('O', "0");
    match stem.len() {
        // A port's letter matters as much as its number.
        ..=2 => plain(typed) != plain(name),
        _ => {
            let number = &typed[typed.trim_end_matches(is_digit).len()..];
            number != &name[stem.len()..] && plain(typed) != plain(name)
        }
    }
}

/// The type of chip in a name in capitals, without the letters of its version.
fn chip_in(name: &str) -> Option<&str> {
    let start = ["MEGA", "TINY", "CH32"].into_iter().find_map(|family| name.find(family))?;
    let word = name[start..].split(|c: char| !c.is_ascii_alphanumeric()).next()?;
    Some(word.trim_end_matches(['A', 'P', 'V', 'L']))
}

/// The end of a message about an unknown name: the likely one, or else the choices.
pub fn advice<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MAX_LISTED: usize = 24;
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(typed, known.iter().copied()) {
        Some(name) => format!("did you mean {}?", quoted(name)),
        None => {
            let short = |name: &&str| name.chars().take(MAX_LENGTH).collect();
            let listed: Vec<String> = known.iter().take(MAX_LISTED).map(short).collect();
            let more = if known.len() > MAX_LISTED { ", …" } else { "" };
            format!("use one of {}{more}", listed.join(", "))
        }
    }
}
