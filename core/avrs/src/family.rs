//! The conventions of avr-gcc, avr-libc and avr-gdb.

use mcu::describe::{Family, Location, Space};

/// Where avr-ld and gdb put each memory. The flash is at 0.
pub(crate) const DATA_SPACE: u32 = 0x80_0000;
pub(crate) const EEPROM_SPACE: u32 = 0x81_0000;
pub(crate) const FUSE_SPACE: u32 = 0x82_0000;
pub(crate) const LOCK_SPACE: u32 = 0x83_0000;
pub(crate) const SIGNATURE_SPACE: u32 = 0x84_0000;
/// The bits of an address that are the offset in its memory.
pub(crate) const OFFSET: u32 = 0xFFFF;

const EM_AVR: u16 = 83;

pub(crate) struct MegaAvr;

impl Family for MegaAvr {
    fn elf_machine(&self) -> u16 {
        EM_AVR
    }

    fn starts_program(&self, image: &[u8]) -> bool {
        match *image {
            // JMP, or an RJMP to itself.
            [0x0C, 0x94, _, _, ..] | [0xFF, 0xCF, ..] => true,
            // RJMP.
            [low, high @ 0xC0..=0xCF, ..] => {
                2 * usize::from(u16::from_le_bytes([low, high & 0x0F])) + 2 < image.len()
            }
            _ => false,
        }
    }

    fn start_of(&self, space: Space) -> u64 {
        match space {
            Space::Eeprom => EEPROM_SPACE.into(),
            Space::Fuses => FUSE_SPACE.into(),
            Space::Signature => SIGNATURE_SPACE.into(),
            _ => 0,
        }
    }

    fn locate(&self, address: u64) -> Location {
        let offset = address & u64::from(OFFSET);
        match u32::try_from(address - offset) {
            Ok(EEPROM_SPACE) => Location::In(Space::Eeprom, offset),
            Ok(FUSE_SPACE) => Location::In(Space::Fuses, offset),
            Ok(SIGNATURE_SPACE) => Location::In(Space::Signature, offset),
            // RAM, the lock bits, and what tools keep beyond them: simavr's settings at 0x910000.
            Ok(DATA_SPACE..0x100_0000) => Location::Unwritten,
            _ => Location::Plain,
        }
    }

    fn fuses_name(&self) -> &'static str {
        "fuses"
    }

    fn static_data_end(&self, symbol: &[u8], value: u32) -> Option<u32> {
        value.checked_sub(DATA_SPACE).filter(|_| symbol == b"_end")
    }

    fn handler(&self, interrupt: &str, _is_linked: &dyn Fn(&str) -> bool) -> String {
        format!("ISR({interrupt}_vect)")
    }

    fn flash_constant(&self) -> &'static str {
        "PROGMEM or F()"
    }

    fn watchdog_advice(&self) -> &'static str {
        "Call wdt_reset()"
    }

    fn foreign_instruction_advice(&self) -> &'static str {
        "Build it and its libraries for the board's chip, or change the board's chip"
    }

    fn gdb_stops_after_access(&self) -> bool {
        true
    }
}
