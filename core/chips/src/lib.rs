//! The chips that a board can have.

pub mod inspect;
pub mod part_number;
pub mod pin_names;
mod pinouts;

use avrs::Avr;
use ch32v::Ch32v;
use mcu::{ChipSpec, Mcu, PinSet, PinSpec};

use pin_names::Meaning;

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
        part_number::read(name).map(|(chip, _)| chip)
    }

    /// Finds a pin by any name on its pinout, or by several together: `PC5 (ADC5/SCL)`.
    pub fn pin(self, name: &str) -> Option<&'static PinSpec> {
        match pin_names::meaning(self, name) {
            Meaning::Pin(pin) | Meaning::Function(pin) => Some(pin),
            Meaning::Lookalike | Meaning::Other => None,
        }
    }

    pub fn spec(self) -> &'static ChipSpec {
        match self {
            Chip::Avr(model) => &model.spec,
            Chip::Ch32v => &ch32v::SPEC,
        }
    }

    pub fn flash_bytes(self) -> usize {
        match self {
            Chip::Avr(model) => model.flash_bytes,
            Chip::Ch32v => ch32v::FLASH_BYTES,
        }
    }

    pub fn ram_bytes(self) -> usize {
        match self {
            Chip::Avr(model) => model.sram_bytes.into(),
            Chip::Ch32v => ch32v::SRAM_BYTES,
        }
    }

    pub fn eeprom_bytes(self) -> usize {
        match self {
            Chip::Avr(model) => model.eeprom_bytes,
            Chip::Ch32v => 0,
        }
    }

    /// The pin on which the serial port sends.
    #[doc(hidden)]
    pub fn serial_outputs(self) -> PinSet {
        let name = match self {
            Chip::Avr(_) => "PD1",
            Chip::Ch32v => "PD5",
        };
        self.spec().pin(name).map_or(0, |pin| 1 << pin.number)
    }

    /// With its article, for messages.
    #[doc(hidden)]
    pub fn processor(self) -> &'static str {
        match self {
            Chip::Avr(_) => "an AVR",
            Chip::Ch32v => "a RISC-V",
        }
    }

    /// Whether `image` starts as nearly every program does: with a jump over its vectors.
    #[doc(hidden)]
    pub fn starts_program(self, image: &[u8]) -> bool {
        match (self, image) {
            (Chip::Avr(_), &[0x0C, 0x94, _, _, ..] | &[0xFF, 0xCF, ..]) => true,
            (Chip::Avr(_), &[low, high @ 0xC0..=0xCF, ..]) => {
                2 * usize::from(u16::from_le_bytes([low, high & 0x0F])) + 2 < image.len()
            }
            (Chip::Ch32v, &[a, b, c, d, ..]) => {
                let first = ch32v::disassemble(0, u32::from_le_bytes([a, b, c, d]));
                first.text.starts_with("jal zero")
                    && first.target.is_some_and(|target| (target as usize) < image.len())
            }
            _ => false,
        }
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
