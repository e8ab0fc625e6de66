//! The chip behind the trait through which a debugger sees any chip.

use mcu::Surroundings;
use mcu::crash::{CrashLog, Jump};
use mcu::debug::Traps;
use mcu::describe::Description;
use mcu::inspect::{Inspect, Instruction, Register, Untouched};
use mcu::unwind::Unwind;

use super::Avr;
use crate::Fuses;
use crate::cpu::Op;
use crate::family::{DATA_SPACE, EEPROM_SPACE, FUSE_SPACE, LOCK_SPACE, OFFSET, SIGNATURE_SPACE};

/// The places of the registers that follow R0 to R31.
const SREG: usize = 32;
const SP: usize = 33;
const PC: usize = 34;
const STACK_BYTES_SEARCHED: usize = 256;

impl Inspect for Avr {
    fn description(&self) -> &'static dyn Description {
        self.model
    }

    fn traps(&self) -> &Traps {
        Avr::traps(self)
    }

    fn traps_mut(&mut self) -> &mut Traps {
        Avr::traps_mut(self)
    }

    fn set_breakpoint(&mut self, address: u32, is_set: bool) -> bool {
        Avr::set_breakpoint(self, address, is_set)
    }

    fn crashes(&self) -> &CrashLog {
        Avr::crashes(self)
    }

    fn pc(&self) -> u32 {
        Avr::pc(self)
    }

    fn jump_at(&self, address: u32) -> Option<Jump> {
        Avr::jump_at(self, address)
    }

    fn registers(&self) -> Vec<Register> {
        let register = |name: &str, bytes, value| Register { name: name.to_owned(), bytes, value };
        (Avr::registers(self).into_iter().enumerate())
            .map(|(number, value)| register(&format!("r{number}"), 1, value.into()))
            .chain([register("sreg", 1, self.sreg().into())])
            .chain([register("sp", 2, self.sp().into()), register("pc", 4, self.pc())])
            .collect()
    }

    fn set_register(&mut self, index: usize, value: u32) {
        match index {
            0..SREG => self.cpu.set_reg(index as u8, value as u8),
            SREG => self.set_sreg(value as u8),
            SP => self.set_sp(value as u16),
            PC => self.set_pc(value),
            _ => {}
        }
    }

    fn read(&self, address: u32, outside: &mut dyn Surroundings) -> Option<u8> {
        let outside = &mut Untouched::new(outside);
        match (address & !OFFSET, address as u16) {
            (0, at) => self.flash().get(usize::from(at)).copied(),
            (DATA_SPACE, at) => {
                (usize::from(at) < self.data_bytes()).then(|| self.peek(at, outside))
            }
            (EEPROM_SPACE, at) => self.eeprom().get(usize::from(at)).copied(),
            (space, at) => self.fixed_bytes(space).get(usize::from(at)).copied(),
        }
    }

    fn write(&mut self, address: u32, bytes: &[u8], outside: &mut dyn Surroundings) -> bool {
        match (address & !OFFSET, address as u16) {
            (0, at) => self.write_flash(at.into(), bytes),
            (DATA_SPACE, at) if usize::from(at) + bytes.len() <= self.data_bytes() => {
                // From the top, since a 16-bit register takes its high byte first.
                for (offset, &byte) in bytes.iter().enumerate().rev() {
                    self.poke(at + offset as u16, byte, outside);
                }
                true
            }
            (EEPROM_SPACE, at) => self.write_eeprom(at.into(), bytes),
            // `load` writes them as they are.
            (space, at) => {
                self.fixed_bytes(space).get(at.into()..).is_some_and(|it| it.starts_with(bytes))
            }
        }
    }

    fn port_registers(
        &self,
        letter: char,
        outside: &mut dyn Surroundings,
    ) -> Option<[(String, u8); 2]> {
        let port = self.model.each_port().find(|port| port.letter == letter)?;
        let outside = &mut Untouched::new(outside);
        Some([
            (format!("DDR{letter}"), self.peek(port.ddr.into(), outside)),
            (format!("PORT{letter}"), self.peek(port.port.into(), outside)),
        ])
    }

    fn disassemble(&self, address: u32) -> Option<Instruction> {
        let words = self.flash().as_chunks().0.get(address as usize / 2..)?;
        let word = |index: usize| words.get(index).copied().map(u16::from_le_bytes);
        let (first, next) = (word(0)?, word(1).unwrap_or(0xFFFF));
        Some(match crate::disassemble(first, next, address & !1) {
            Some(found) => Instruction { text: found.to_string(), bytes: found.bytes },
            None => Instruction { text: format!(".word {first:#06x}"), bytes: 2 },
        })
    }

    fn is_store_at(&self, address: u32) -> bool {
        matches!(
            self.op_at(address),
            Some(
                Op::Out { .. }
                    | Op::OutSreg { .. }
                    | Op::Sbi { .. }
                    | Op::Cbi { .. }
                    | Op::Sts { .. }
                    | Op::Std { .. }
                    | Op::StIncrement { .. }
                    | Op::StDecrement { .. }
            )
        )
    }

    fn unwind(&self) -> Option<&dyn Unwind> {
        Some(self)
    }

    fn callers(&self, outside: &mut dyn Surroundings) -> Vec<u32> {
        let addresses = (DATA_SPACE + 1 + u32::from(self.sp())..).take(STACK_BYTES_SEARCHED);
        let stack: Vec<u8> = addresses.map_while(|address| self.read(address, outside)).collect();
        let follows_call = |to: u32| {
            matches!(self.op_at(to - 4), Some(Op::Call { .. }))
                || matches!(self.op_at(to - 2), Some(Op::Rcall { .. } | Op::Icall))
        };
        let returns =
            stack.windows(2).map(|pair| 2 * u32::from(u16::from_be_bytes([pair[0], pair[1]])));
        returns.filter(|&to| to >= 4 && follows_call(to)).map(|to| to - 2).collect()
    }
}

impl Avr {
    /// The instruction at a byte address, if that is in the flash.
    pub(super) fn op_at(&self, address: u32) -> Option<Op> {
        let at = u16::try_from(address / 2).ok().filter(|&at| at < self.flash.size_words())?;
        Some(self.flash.op(at))
    }

    /// The fuses, lock bits or signature, where avr-ld puts them.
    fn fixed_bytes(&self, space: u32) -> Vec<u8> {
        let Fuses { low, high, extended, lock } = self.fuses();
        match space {
            FUSE_SPACE => vec![low, high, extended],
            LOCK_SPACE => vec![lock],
            SIGNATURE_SPACE => self.model().signature.into_iter().rev().collect(),
            _ => Vec::new(),
        }
    }

    fn data_bytes(&self) -> usize {
        usize::from(self.model().sram_start) + self.sram().len()
    }
}
