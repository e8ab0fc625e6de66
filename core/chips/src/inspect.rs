//! Each chip's registers and memories in the form that a debugger takes.

use avrs::{Avr, Fuses};
use mcu::crash::{CrashLog, Jump};
use mcu::debug::Traps;
use mcu::{Drives, Notice, Pin, PinSet, Sensed, Surroundings, Time};

use super::Core;

const RISCV_CSRS: [(&str, u16); 6] = [
    ("mstatus", 0x300),
    ("mtvec", 0x305),
    ("mscratch", 0x340),
    ("mepc", 0x341),
    ("mcause", 0x342),
    ("mtval", 0x343),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    pub name: String,
    pub bytes: usize,
    pub value: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub text: String,
    pub bytes: u32,
}

impl Core {
    #[doc(hidden)]
    pub fn traps(&self) -> &Traps {
        match self {
            Core::Avr(chip) => chip.traps(),
            Core::Ch32v(chip) => chip.traps(),
        }
    }

    #[doc(hidden)]
    pub fn traps_mut(&mut self) -> &mut Traps {
        match self {
            Core::Avr(chip) => chip.traps_mut(),
            Core::Ch32v(chip) => chip.traps_mut(),
        }
    }

    #[doc(hidden)]
    pub fn set_breakpoint(&mut self, address: u32, is_set: bool) -> bool {
        match self {
            Core::Avr(chip) => chip.set_breakpoint(address, is_set),
            Core::Ch32v(chip) => chip.set_breakpoint(address, is_set),
        }
    }

    #[doc(hidden)]
    pub fn crashes(&self) -> &CrashLog {
        match self {
            Core::Avr(chip) => chip.crashes(),
            Core::Ch32v(chip) => chip.crashes(),
        }
    }

    #[doc(hidden)]
    pub fn jump_at(&self, address: u32) -> Option<Jump> {
        match self {
            Core::Avr(chip) => chip.jump_at(address),
            Core::Ch32v(chip) => chip.jump_at(address),
        }
    }

    #[doc(hidden)]
    pub fn pc(&self) -> u32 {
        match self {
            Core::Avr(chip) => chip.pc(),
            Core::Ch32v(chip) => chip.pc(),
        }
    }

    #[doc(hidden)]
    pub fn registers(&self) -> Vec<Register> {
        let register = |name: &str, bytes, value| Register { name: name.to_owned(), bytes, value };
        match self {
            Core::Avr(chip) => (chip.registers().into_iter().enumerate())
                .map(|(number, value)| register(&format!("r{number}"), 1, value.into()))
                .chain([register("sreg", 1, chip.sreg().into())])
                .chain([register("sp", 2, chip.sp().into()), register("pc", 4, chip.pc())])
                .collect(),
            Core::Ch32v(chip) => (ch32v::REGISTERS.into_iter().zip(chip.registers()))
                .chain([("pc", chip.pc())])
                .chain(RISCV_CSRS.map(|(name, number)| (name, chip.csr(number).unwrap_or(0))))
                .map(|(name, value)| register(name, 4, value))
                .collect(),
        }
    }

    #[doc(hidden)]
    pub fn set_register(&mut self, index: usize, value: u32) {
        match (self, index) {
            (Core::Avr(chip), 0..32) => {
                let mut values = chip.registers();
                values[index] = value as u8;
                chip.set_registers(values);
            }
            (Core::Avr(chip), 32) => chip.set_sreg(value as u8),
            (Core::Avr(chip), 33) => chip.set_sp(value as u16),
            (Core::Avr(chip), 34) => chip.set_pc(value),
            (Core::Avr(_), _) => {}
            (Core::Ch32v(chip), 0..16) => {
                let mut values = chip.registers();
                values[index] = value;
                chip.set_registers(values);
            }
            (Core::Ch32v(chip), 16) => chip.set_pc(value),
            (Core::Ch32v(chip), _) => {
                if let Some(&(_, number)) = RISCV_CSRS.get(index - 17) {
                    chip.set_csr(number, value);
                }
            }
        }
    }

    #[doc(hidden)]
    pub fn read(&self, address: u32, outside: &mut dyn Surroundings) -> Option<u8> {
        let outside = &mut Untouched(outside);
        match self {
            Core::Avr(chip) => match (address & !0xFFFF, address as u16) {
                (0, at) => chip.flash().get(usize::from(at)).copied(),
                (Avr::DATA_SPACE, at) => {
                    (usize::from(at) < data_bytes(chip)).then(|| chip.peek(at, outside))
                }
                (Avr::EEPROM_SPACE, at) => chip.eeprom().get(usize::from(at)).copied(),
                (space, at) => fixed_bytes(chip, space).get(usize::from(at)).copied(),
            },
            Core::Ch32v(chip) => {
                Some(chip.peek(address, outside)?.to_le_bytes()[address as usize % 4])
            }
        }
    }

    #[doc(hidden)]
    pub fn write(&mut self, address: u32, bytes: &[u8], outside: &mut dyn Surroundings) -> bool {
        match self {
            Core::Avr(chip) => match (address & !0xFFFF, address as u16) {
                (0, at) => chip.write_flash(at.into(), bytes),
                (Avr::DATA_SPACE, at) if usize::from(at) + bytes.len() <= data_bytes(chip) => {
                    // From the top, since a 16-bit register takes its high byte first.
                    for (offset, &byte) in bytes.iter().enumerate().rev() {
                        chip.poke(at + offset as u16, byte, outside);
                    }
                    true
                }
                (Avr::EEPROM_SPACE, at) => chip.write_eeprom(at.into(), bytes),
                // `load` writes them as they are.
                (space, at) => fixed_bytes(chip, space)
                    .get(at.into()..)
                    .is_some_and(|it| it.starts_with(bytes)),
            },
            Core::Ch32v(chip) => chip.write(address, bytes, outside),
        }
    }

    #[doc(hidden)]
    pub fn disassemble(&self, address: u32) -> Option<Instruction> {
        match self {
            Core::Avr(chip) => {
                let words = chip.flash().as_chunks().0.get(address as usize / 2..)?;
                let word = |index: usize| words.get(index).copied().map(u16::from_le_bytes);
                let (first, next) = (word(0)?, word(1).unwrap_or(0xFFFF));
                Some(match avrs::disassemble(first, next, address & !1) {
                    Some(found) => Instruction { text: found.to_string(), bytes: found.bytes },
                    None => Instruction { text: format!(".word {first:#06x}"), bytes: 2 },
                })
            }
            Core::Ch32v(chip) => chip
                .disassemble(address)
                .map(|found| Instruction { text: found.text, bytes: found.bytes }),
        }
    }
}

/// The fuses, lock bits or signature, where avr-ld puts them.
fn fixed_bytes(chip: &Avr, space: u32) -> Vec<u8> {
    let Fuses { low, high, extended, lock } = chip.fuses();
    match space {
        0x82_0000 => vec![low, high, extended],
        0x83_0000 => vec![lock],
        0x84_0000 => chip.model().signature.into_iter().rev().collect(),
        _ => Vec::new(),
    }
}

fn data_bytes(chip: &Avr) -> usize {
    usize::from(chip.model().sram_start) + chip.sram().len()
}

/// Answers questions, and lets nothing that a read sets off reach the board.
struct Untouched<'a>(&'a mut dyn Surroundings);

impl Surroundings for Untouched<'_> {
    fn drive(&mut self, _: Time, _: Drives) {}

    fn sense(&mut self, at: Time, pins: PinSet) -> Sensed {
        self.0.sense(at, pins)
    }

    fn voltage(&mut self, at: Time, pin: Pin) -> f64 {
        self.0.voltage(at, pin)
    }

    fn supply_v(&self) -> f64 {
        self.0.supply_v()
    }

    fn temperature_c(&self) -> f64 {
        self.0.temperature_c()
    }

    fn wired(&self) -> PinSet {
        self.0.wired()
    }

    fn serial_byte(&mut self, _: Time, _: u8) {}

    fn notice(&mut self, _: Notice) {}
}
