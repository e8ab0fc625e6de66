//! The chips, and what a debugger sees of them.

use std::fmt::{Debug, Display};
use std::ops::{Deref, DerefMut};

use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn(bench::debug::Access) -> mcu::debug::Access = |same| same;
const _: fn(bench::debug::AccessKind) -> mcu::debug::AccessKind = |same| same;
const _: fn(bench::debug::Stop) -> mcu::debug::Stop = |same| same;

implements! { bench::debug::Instruction: Clone, Debug, PartialEq, Eq, Send, Sync }
all_fields! { bench::debug::Instruction { text: String, bytes: u32 } }

implements! { bench::debug::Register: Clone, Debug, PartialEq, Eq, Send, Sync }
all_fields! { bench::debug::Register { name: String, bytes: usize, value: u32 } }

implements! { bench::ports::Port:
    Clone, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::ports::Port {
    letter: char, nets: [Option<usize>; 8], registers: [(String, u8); 2],
} }

implements! { bench::Chip: Clone, Copy, PartialEq, Debug, Send, Sync }
all_variants! { bench::Chip { Avr(a: &'static avrs::Model), Ch32v } }
fn chip_all() -> impl Iterator<Item = bench::Chip> {
    bench::Chip::all()
}
const _: fn(&str) -> Option<bench::Chip> = bench::Chip::named;
const _: fn(bench::Chip) -> &'static mcu::ChipSpec = bench::Chip::spec;
const _: fn(bench::Chip) -> usize = bench::Chip::flash_bytes;
const _: fn(bench::Chip) -> usize = bench::Chip::ram_bytes;
const _: fn(bench::Chip) -> usize = bench::Chip::eeprom_bytes;

implements! { bench::Core: Clone, Deref<Target = dyn mcu::Mcu>, DerefMut, Send, Sync }
all_variants! { bench::Core { Avr(a: Box<avrs::Avr>), Ch32v(a: Box<ch32v::Ch32v>) } }

const _: fn(&bench::Board, &bench::Firmware) -> bench::Core = bench::power_on;

implements! { ch32v::Ch32v: Clone, mcu::Mcu, Send, Sync }
const _: fn(&ch32v::Ch32v) -> &mcu::debug::Traps = ch32v::Ch32v::traps;
const _: fn(&mut ch32v::Ch32v) -> &mut mcu::debug::Traps = ch32v::Ch32v::traps_mut;
const _: fn(&mut ch32v::Ch32v, u32, bool) -> bool = ch32v::Ch32v::set_breakpoint;
const _: fn(&mut ch32v::Ch32v, u32, &[u8], &mut dyn mcu::Surroundings) -> bool =
    ch32v::Ch32v::write;
const _: fn(&mut ch32v::Ch32v, u32) = ch32v::Ch32v::set_static_data_end;
const _: fn(&mut ch32v::Ch32v, &mut dyn mcu::Surroundings) = ch32v::Ch32v::step;
const _: fn(&ch32v::Ch32v) -> u32 = ch32v::Ch32v::pc;
const _: fn(&mut ch32v::Ch32v, u32) = ch32v::Ch32v::set_pc;
const _: fn(&ch32v::Ch32v) -> [u32; 16] = ch32v::Ch32v::registers;
const _: fn(&mut ch32v::Ch32v, [u32; 16]) = ch32v::Ch32v::set_registers;
const _: fn(&ch32v::Ch32v, u16) -> Option<u32> = ch32v::Ch32v::csr;
const _: fn(&mut ch32v::Ch32v, u16, u32) = ch32v::Ch32v::set_csr;
const _: fn(&ch32v::Ch32v) -> bool = ch32v::Ch32v::is_asleep;
const _: fn(&ch32v::Ch32v) -> &[u8] = ch32v::Ch32v::flash;
const _: fn(&ch32v::Ch32v) -> &[u8] = ch32v::Ch32v::sram;
const _: fn(&ch32v::Ch32v, u32) -> Option<ch32v::Disassembly> = ch32v::Ch32v::disassemble;
const _: fn(&ch32v::Ch32v, u32, &mut dyn mcu::Surroundings) -> Option<u32> = ch32v::Ch32v::peek;
const _: fn(&mut ch32v::Ch32v, u32, u32, &mut dyn mcu::Surroundings) -> bool = ch32v::Ch32v::poke;
const _: fn(u32) -> ch32v::Ch32v = ch32v::Ch32v::new;
const _: fn(&mut ch32v::Ch32v, &[u8]) -> Result<(), ch32v::ImageTooBig> = ch32v::Ch32v::load_flash;
const _: fn(&mut ch32v::Ch32v, &[u8]) -> Result<(), ch32v::ImageTooBig> =
    ch32v::Ch32v::load_option_bytes;

implements! { ch32v::Disassembly: Clone, Debug, PartialEq, Eq, Send, Sync }
all_fields! { ch32v::Disassembly { text: String, bytes: u32, target: Option<u32> } }

implements! { ch32v::ImageTooBig:
    Clone, Copy, Debug, PartialEq, Eq, std::error::Error, Display, Send, Sync,
}
all_fields! { ch32v::ImageTooBig { bytes: usize, room: usize } }
