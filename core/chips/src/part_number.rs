//! Part numbers as they are printed on a chip or ordered: `ATMEGA8-16PU`, `CH32V003F4P6`.

use avrs::Model;

use super::Chip;

/// How a package's legs differ from the chip's pins.
#[derive(Clone, Copy)]
pub struct Package {
    pub legs: u8,
    /// The pins that have no leg.
    pub lacks: &'static [&'static str],
    /// The groups of pins that share a leg.
    pub joins: &'static [&'static [&'static str]],
}

/// For a part number that names none, too. Its legs are never counted in a message.
const EVERY_PIN: Package = Package { legs: 0, lacks: &[], joins: &[] };
const AVR_28: Package = Package { legs: 28, lacks: &["ADC6", "ADC7"], joins: &[] };
const CH32V_SOP16: Package = Package { legs: 16, lacks: &["PC5", "PD0", "PD2", "PD3"], joins: &[] };
const CH32V_SOP8: Package = Package {
    legs: 8,
    lacks: &["PC0", "PC3", "PC5", "PC6", "PC7", "PD0", "PD2", "PD3", "PD7"],
    joins: &[&["PA1", "PD6"], &["PD1", "PD4", "PD5"]],
};

/// The longest ordering code has 18 characters.
const LONGEST: usize = 32;

pub fn read(printed: &str) -> Option<(Chip, Package)> {
    if let Some(chip) = Chip::all().find(|chip| chip.spec().name.eq_ignore_ascii_case(printed)) {
        return Some((chip, EVERY_PIN));
    }
    let lower = printed.trim().to_ascii_lowercase().replace([' ', '_', '‑', '–'], "-");
    let lower = lower.strip_suffix("-tr").unwrap_or(&lower);
    if lower.len() > LONGEST {
        return None;
    }
    if let Some(code) = lower.strip_prefix("ch32v003") {
        return Some((Chip::Ch32v, ch32v_package(code.trim_start_matches('-'))?));
    }
    // Small packages are marked MEGA328P.
    let rest = lower.strip_prefix("at").unwrap_or(lower).trim_start_matches('-');
    let rest = rest.strip_prefix("mega")?.trim_start_matches('-');
    (1..=rest.len()).rev().find_map(|end| {
        let (marking, code) = rest.split_at_checked(end)?;
        Some((Chip::Avr(Model::marked(marking)?), avr_package(code)?))
    })
}

fn ch32v_package(code: &str) -> Option<Package> {
    // The last figure is the range of temperatures.
    match code.strip_suffix(['6', '7']).unwrap_or(code) {
        "" if code.is_empty() => Some(EVERY_PIN),
        "f4p" | "f4u" | "f4" => Some(EVERY_PIN),
        "a4m" | "a4" => Some(CH32V_SOP16),
        "j4m" | "j4" => Some(CH32V_SOP8),
        _ => None,
    }
}

/// The package's letters, one for the range of temperatures, and R for a reel.
fn avr_package(code: &str) -> Option<Package> {
    // A chip itself may be marked with the range alone.
    if matches!(code, "" | "-u") {
        return Some(EVERY_PIN);
    }
    let code = code.strip_prefix('-').unwrap_or(code);
    let code = code.strip_suffix('r').unwrap_or(code);
    match code.strip_suffix(['u', 'i', 'c', 'j', 'n', 'h', 'z', 't'])? {
        "p" | "mm" => Some(AVR_28),
        "a" | "m" | "cc" => Some(EVERY_PIN),
        _ => None,
    }
}
