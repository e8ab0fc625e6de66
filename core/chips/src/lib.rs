//! The chips that a board can have. Only this file tells one family from another: everything else
//! asks a chip through the traits of [`mcu::describe`] and [`mcu::inspect`].
//!
//! This crate is internal to segscope, and may change in any release.

pub mod part_number;
pub mod pin_names;
mod power_on;

use avrs::{Avr, Model};
use ch32v::{Ch32v, Ch32v003};
use mcu::describe::{Description, Space};
use mcu::inspect::Inspect;
use mcu::{ChipSpec, Mcu, PinSpec};

use part_number::Package;
use pin_names::Meaning;
pub use power_on::Contents;

#[derive(Clone, Copy)]
pub enum Chip {
    Avr(&'static avrs::Model),
    /// The CH32V003.
    Ch32v,
}

impl Chip {
    pub fn all() -> impl Iterator<Item = Chip> {
        avrs::MODELS.iter().copied().map(Chip::Avr).chain([Chip::Ch32v])
    }

    /// By its name or its part number, in any letter case: `atmega8`, `ATmega8L-8PU`.
    pub fn named(name: &str) -> Option<Chip> {
        read_part_number(name).map(|(chip, _)| chip)
    }

    /// Finds a pin by any name on its pinout, or by several together: `PC5 (ADC5/SCL)`.
    pub fn pin(self, name: &str) -> Option<&'static PinSpec> {
        match pin_names::meaning(self, name) {
            Meaning::Pin(pin) | Meaning::Function(pin) => Some(pin),
            Meaning::Lookalike | Meaning::Other => None,
        }
    }

    pub fn description(self) -> &'static dyn Description {
        match self {
            Chip::Avr(model) => model,
            Chip::Ch32v => &Ch32v003,
        }
    }

    pub fn spec(self) -> &'static ChipSpec {
        self.description().spec()
    }

    pub fn flash_bytes(self) -> usize {
        self.description().memory_bytes(Space::Flash)
    }

    pub fn ram_bytes(self) -> usize {
        self.description().ram_bytes()
    }

    pub fn eeprom_bytes(self) -> usize {
        self.description().memory_bytes(Space::Eeprom)
    }
}

/// The chip and the package of a name or a part number.
pub fn read_part_number(printed: &str) -> Option<(Chip, Package)> {
    if let Some(chip) = Chip::all().find(|chip| chip.spec().name.eq_ignore_ascii_case(printed)) {
        return Some((chip, part_number::EVERY_PIN));
    }
    let tidy = part_number::tidy(printed)?;
    let avr = part_number::avr(&tidy).map(|(model, package)| (Chip::Avr(model), package));
    avr.or_else(|| Some((Chip::Ch32v, part_number::ch32v003(&tidy)?)))
}

/// The table of a chip whose fuses a board can set.
pub fn fuse_model(chip: Chip) -> Option<&'static Model> {
    match chip {
        Chip::Avr(model) => Some(model),
        Chip::Ch32v => None,
    }
}

/// The chip with its contents, just powered on.
pub fn power_on(chip: Chip, contents: &Contents) -> Core {
    match chip {
        Chip::Avr(model) => Core::Avr(Box::new(power_on::avr(model, contents))),
        Chip::Ch32v => Core::Ch32v(Box::new(power_on::ch32v003(contents))),
    }
}

impl PartialEq for Chip {
    fn eq(&self, other: &Chip) -> bool {
        self.spec().name == other.spec().name
    }
}

impl std::fmt::Debug for Chip {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.spec().name)
    }
}

/// A chip with firmware in it. A clone is a snapshot.
#[derive(Clone)]
pub enum Core {
    Avr(Box<Avr>),
    Ch32v(Box<Ch32v>),
}

impl Core {
    pub fn inspect(&self) -> &dyn Inspect {
        match self {
            Core::Avr(chip) => &**chip,
            Core::Ch32v(chip) => &**chip,
        }
    }

    pub fn inspect_mut(&mut self) -> &mut dyn Inspect {
        match self {
            Core::Avr(chip) => &mut **chip,
            Core::Ch32v(chip) => &mut **chip,
        }
    }
}

impl std::ops::Deref for Core {
    type Target = dyn Mcu;

    fn deref(&self) -> &Self::Target {
        match self {
            Core::Avr(chip) => &**chip,
            Core::Ch32v(chip) => &**chip,
        }
    }
}

impl std::ops::DerefMut for Core {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Core::Avr(chip) => &mut **chip,
            Core::Ch32v(chip) => &mut **chip,
        }
    }
}
