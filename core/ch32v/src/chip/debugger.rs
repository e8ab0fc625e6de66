//! The chip behind the trait through which a debugger sees any chip.

use mcu::Surroundings;
use mcu::crash::{CrashLog, Jump};
use mcu::debug::Traps;
use mcu::describe::Description;
use mcu::inspect::{Inspect, Instruction, Register, Untouched};
use mcu::unwind::{Unwind, find_caller};

use super::Ch32v;
use crate::cpu::{Kind, csr};
use crate::describe::Ch32v003;
use crate::disassemble::REGISTERS;
use crate::is_set;
use crate::peripherals::gpio;

/// The program counter's place, between x0 to x15 and the CSRs.
const PC: usize = REGISTERS.len();
const MAX_CALLERS: usize = 16;

impl Inspect for Ch32v {
    fn description(&self) -> &'static dyn Description {
        &Ch32v003
    }

    fn traps(&self) -> &Traps {
        Ch32v::traps(self)
    }

    fn traps_mut(&mut self) -> &mut Traps {
        Ch32v::traps_mut(self)
    }

    fn set_breakpoint(&mut self, address: u32, is_set: bool) -> bool {
        Ch32v::set_breakpoint(self, address, is_set)
    }

    fn crashes(&self) -> &CrashLog {
        Ch32v::crashes(self)
    }

    fn pc(&self) -> u32 {
        Ch32v::pc(self)
    }

    fn jump_at(&self, address: u32) -> Option<Jump> {
        Ch32v::jump_at(self, address)
    }

    fn registers(&self) -> Vec<Register> {
        (REGISTERS.into_iter().zip(Ch32v::registers(self)))
            .chain([("pc", self.pc())])
            .chain(csr::SHOWN.map(|(name, number)| (name, self.csr(number).unwrap_or(0))))
            .map(|(name, value)| Register { name: name.to_owned(), bytes: 4, value })
            .collect()
    }

    fn set_register(&mut self, index: usize, value: u32) {
        match index {
            0..PC => {
                let mut values = Ch32v::registers(self);
                values[index] = value;
                self.set_registers(values);
            }
            PC => self.set_pc(value),
            _ => {
                if let Some(&(_, number)) = csr::SHOWN.get(index - PC - 1) {
                    self.set_csr(number, value);
                }
            }
        }
    }

    fn read(&self, address: u32, outside: &mut dyn Surroundings) -> Option<u8> {
        let word = self.peek(address, &mut Untouched::new(outside))?;
        Some(word.to_le_bytes()[address as usize % 4])
    }

    fn write(&mut self, address: u32, bytes: &[u8], outside: &mut dyn Surroundings) -> bool {
        Ch32v::write(self, address, bytes, outside)
    }

    fn port_registers(
        &self,
        letter: char,
        outside: &mut dyn Surroundings,
    ) -> Option<[(String, u8); 2]> {
        let (.., base) = gpio::PORTS.into_iter().find(|&(known, ..)| known == letter)?;
        let outside = &mut Untouched::new(outside);
        let config = self.peek(base + gpio::CFGLR, outside)?;
        let outputs = (0..8).map(|bit| u8::from(is_set(config, gpio::MODE << (4 * bit))) << bit);
        let levels = self.peek(base + gpio::OUTDR, outside)? as u8;
        Some([("CFGLR".to_owned(), outputs.sum()), ("OUTDR".to_owned(), levels)])
    }

    fn unwind(&self) -> Option<&dyn Unwind> {
        Some(self)
    }

    fn is_store_at(&self, address: u32) -> bool {
        self.op_at(address).is_some_and(|op| matches!(op.kind, Kind::Sb | Kind::Sh | Kind::Sw))
    }

    fn callers(&self, _: &mut dyn Surroundings) -> Vec<u32> {
        let caller = |of: &_| find_caller(self, of, &|_| false);
        let callers = std::iter::successors(caller(&self.activation()), caller).take(MAX_CALLERS);
        callers.map(|caller| caller.pc - if caller.is_calling { 2 } else { 0 }).collect()
    }

    fn disassemble(&self, address: u32) -> Option<Instruction> {
        let found = Ch32v::disassemble(self, address)?;
        Some(Instruction { text: found.text, bytes: found.bytes })
    }
}
