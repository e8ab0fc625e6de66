//! The CH32V003: an RV32EC core and its peripherals, behind [`mcu::Mcu`].
//!
//! Registers and bits carry the names of WCH's CH32V003 Reference Manual, version 1.7, and of
//! its QingKeV2 Microprocessor Manual, version 1.3. A bit's or a field's name is its mask.
//!
//! This crate is internal to segscope, and may change in any release.

#![warn(missing_docs)]

mod chip;
mod cpu;
mod describe;
mod disassemble;
mod family;
mod handlers;
mod memory;
mod peripherals;
mod pinout;
mod spec;
mod system;

pub use chip::{Ch32v, ImageTooBig};
pub use describe::Ch32v003;
pub use disassemble::{Disassembly, REGISTERS, disassemble};
pub use memory::{FLASH_BYTES, FLASH_START, OPTION_BYTES, OPTION_START, SRAM_BYTES, SRAM_START};
pub use spec::SPEC;

/// The mask of a register's bits from `highest` down to `lowest`.
const fn bits(highest: u32, lowest: u32) -> u32 {
    u32::MAX >> (31 - highest) & u32::MAX << lowest
}

/// The number that the bits of `mask` hold.
const fn get(register: u32, mask: u32) -> u32 {
    (register & mask) >> mask.trailing_zeros()
}

/// `number` in the place of the bits of `mask`.
const fn put(number: u32, mask: u32) -> u32 {
    number << mask.trailing_zeros() & mask
}

/// Whether any bit of `mask` is set.
const fn is_set(register: u32, mask: u32) -> bool {
    register & mask != 0
}

/// For a field whose place is computed: `width` bits of `value`, from bit `low` up.
const fn field(value: u32, low: u32, width: u32) -> u32 {
    value >> low & ((1 << width) - 1)
}

const fn bit(value: u32, number: u32) -> bool {
    value >> number & 1 != 0
}

/// The wait for an event that is not coming.
const NEVER: mcu::Cycle = mcu::Cycle::MAX;
