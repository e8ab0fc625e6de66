//! The chips that a board can have.

pub mod inspect;
pub(crate) mod part_number;
pub(crate) mod pin_names;
mod pinouts;

use avrs::{Avr, Fuses, Model};
use ch32v::Ch32v;
use mcu::{ChipSpec, Mcu, PinSet, PinSpec};

use crate::board::fuses;
use crate::{Board, Firmware};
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
    pub(crate) fn serial_outputs(self) -> PinSet {
        let name = match self {
            Chip::Avr(_) => "PD1",
            Chip::Ch32v => "PD5",
        };
        self.spec().pin(name).map_or(0, |pin| 1 << pin.number)
    }

    /// With its article, for messages.
    pub(crate) fn processor(self) -> &'static str {
        match self {
            Chip::Avr(_) => "an AVR",
            Chip::Ch32v => "a RISC-V",
        }
    }

    /// Whether `image` starts as nearly every program does: with a jump over its vectors.
    pub(crate) fn starts_program(self, image: &[u8]) -> bool {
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

/// The board's chip with the firmware in it, just powered on.
pub fn power_on(board: &Board, firmware: &Firmware) -> Core {
    match board.chip {
        Chip::Avr(model) => Core::Avr(Box::new(avr(model, board, firmware))),
        Chip::Ch32v => Core::Ch32v(Box::new(ch32v003(board, firmware))),
    }
}

fn ch32v003(board: &Board, firmware: &Firmware) -> Ch32v {
    let mut chip = Ch32v::new(board.clock_hz);
    // They fail only for an image too large, and the firmware was read for this chip.
    let _ = (chip.load_flash(firmware.flash()), chip.load_option_bytes(firmware.fuses()));
    if let Some(end) = firmware.symbols().static_data_end {
        chip.set_static_data_end(end);
    }
    chip
}

fn avr(model: &'static Model, board: &Board, firmware: &Firmware) -> Avr {
    let (fuses, clock_hz) = match board.fuses {
        Some(fuses) => (fuses, board.clock_hz),
        None => {
            let fuses = fuses_of(firmware, model);
            (fuses, model.internal_oscillator_hz(fuses).unwrap_or(board.clock_hz))
        }
    };
    let mut avr = Avr::with_fuses(model, clock_hz, fuses);
    // They fail only for an image too large, and the firmware was read for this chip.
    let _ = (avr.load_flash(firmware.flash()), avr.load_eeprom(firmware.eeprom()));
    if let Some(end) = firmware.symbols().static_data_end.and_then(|end| end.try_into().ok()) {
        avr.set_static_data_end(end);
    }
    avr
}

/// Those in the file. A bootloader on its own is taken to be started by BOOTRST.
fn fuses_of(firmware: &Firmware, model: &Model) -> Fuses {
    let mut fuses = model.default_fuses();
    let first = firmware.flash().iter().position(|&byte| byte != 0xFF).map(|first| first & !1);
    let starts_there = |&size: &usize| first == Some(model.flash_bytes - size);
    if let Some(size) = model.boot_section_sizes().iter().position(starts_there) {
        fuses::set(model, &mut fuses, "bootsz", size as u8);
        fuses::set(model, &mut fuses, "bootrst", 0);
    }
    let bytes = [&mut fuses.low, &mut fuses.high, &mut fuses.extended];
    bytes.into_iter().zip(firmware.fuses()).for_each(|(byte, given)| *byte = *given);
    fuses
}
