//! Breakpoints and watchpoints. A breakpoint is a trap in the decoded flash, so it costs no time.

use std::sync::Arc;

use mcu::Surroundings;
use mcu::debug::{Access, AccessKind, Traps};

use super::Ch32v;
use crate::cpu::{self, Kind, Op, decode};
use crate::memory::{FLASH_BYTES, FLASH_START, Flash, OPTION_START, SRAM_START};

impl Ch32v {
    /// The breakpoints, the watchpoints and the cause of a stop.
    pub fn traps(&self) -> &Traps {
        &self.traps
    }

    /// For watchpoints and steps. Breakpoints go through [`set_breakpoint`](Self::set_breakpoint).
    pub fn traps_mut(&mut self) -> &mut Traps {
        &mut self.traps
    }

    /// Sets or clears a breakpoint; one in the flash holds at both its addresses. False if no
    /// instruction can start there.
    pub fn set_breakpoint(&mut self, address: u32, is_set: bool) -> bool {
        if !address.is_multiple_of(2) || self.system.memory.instruction(address).is_none() {
            return false;
        }
        let address = flash_offset(address).unwrap_or(address);
        let others = self.traps.breakpoints().iter().copied().filter(|&other| other != address);
        let all: Vec<u32> = others.chain(is_set.then_some(address)).collect();
        let has_unplanted = all.iter().any(|&address| flash_offset(address).is_none());
        self.traps.set_breakpoints(all, has_unplanted);
        self.set_trap(address, is_set);
        true
    }

    fn set_trap(&mut self, address: u32, is_set: bool) {
        let memory = &mut self.system.memory;
        if let (Some(offset), Some(word)) = (flash_offset(address), memory.instruction(address)) {
            let op = decode(word);
            Arc::make_mut(&mut memory.flash).ops[offset as usize / 2] =
                if is_set { Op { kind: Kind::Trap, cycles: [0, 0], ..op } } else { op };
        }
    }

    pub(super) fn replace_flash(&mut self, image: &[u8]) {
        self.system.memory.flash = Flash::new(image);
        for address in self.traps.breakpoints().to_vec() {
            self.set_trap(address, true);
        }
    }

    /// Changes the flash and the option bytes as a programmer would, and all else by the widest
    /// stores that fit. False where nothing can be written.
    pub fn write(&mut self, address: u32, bytes: &[u8], outside: &mut dyn Surroundings) -> bool {
        if let Some(offset) = flash_offset(address) {
            let mut image = self.flash().to_vec();
            let Some(cells) = image[offset as usize..].get_mut(..bytes.len()) else { return false };
            cells.copy_from_slice(bytes);
            self.replace_flash(&image);
            return true;
        }
        if address < SRAM_START {
            let options = &mut self.system.memory.options;
            let cells = options.get_mut(address.wrapping_sub(OPTION_START) as usize..);
            let cells = cells.and_then(|cells| cells.get_mut(..bytes.len()));
            return cells.map(|cells| cells.copy_from_slice(bytes)).is_some();
        }
        let width = 1 << (address | bytes.len() as u32 | 4).trailing_zeros();
        bytes.chunks(width as usize).zip(0..).all(|(chunk, index)| {
            let value = chunk.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte));
            let address = address.wrapping_add(index * width);
            self.system.store(address, width, value, self.cpu.cycle, outside)
        })
    }

    /// Runs one instruction, unless the debugger wants a stop before it.
    #[cold]
    pub(super) fn execute_checked(&mut self, outside: &mut dyn Surroundings) {
        let pc = self.lowest_pc();
        if !self.traps.allows(self.cpu.cycle, pc, self.next_access()) {
            return;
        }
        let is_trapped = self.traps.breakpoints().contains(&pc);
        if is_trapped {
            self.set_trap(pc, false);
        }
        self.execute(self.cpu.cycle + 1, outside);
        if is_trapped {
            self.set_trap(pc, true);
        }
        self.note_step();
    }

    pub(super) fn note_step(&mut self) {
        self.traps.note_step(self.cpu.cycle, self.lowest_pc());
    }

    fn lowest_pc(&self) -> u32 {
        flash_offset(self.cpu.pc).unwrap_or(self.cpu.pc)
    }

    fn next_access(&self) -> Option<Access> {
        let op = decode(self.system.memory.instruction(self.cpu.pc)?);
        let kind = match op.kind {
            Kind::Lb | Kind::Lh | Kind::Lw | Kind::Lbu | Kind::Lhu => AccessKind::Read,
            Kind::Sb | Kind::Sh | Kind::Sw => AccessKind::Write,
            _ => return None,
        };
        let address = self.cpu.x[usize::from(op.rs1)].wrapping_add_signed(op.imm);
        Some(Access { address, bytes: cpu::width(op), kind })
    }
}

pub(super) fn flash_offset(address: u32) -> Option<u32> {
    Some(address & !FLASH_START).filter(|&offset| (offset as usize) < FLASH_BYTES)
}
