//! Breakpoints and watchpoints. A breakpoint is a trap in the decoded flash, so it costs no time.

use std::sync::Arc;

use mcu::Surroundings;
use mcu::debug::{Access, AccessKind, Traps};

use super::Avr;
use crate::cpu::{Op, SREG, Z};
use crate::family;

impl Avr {
    /// Where data space lies among gdb's addresses, which have the flash at 0.
    pub const DATA_SPACE: u32 = family::DATA_SPACE;
    /// Where the EEPROM lies among them.
    pub const EEPROM_SPACE: u32 = family::EEPROM_SPACE;

    /// The breakpoints, the watchpoints and the cause of a stop.
    pub fn traps(&self) -> &Traps {
        &self.traps
    }

    /// For watchpoints and steps. Breakpoints go through [`set_breakpoint`](Self::set_breakpoint).
    pub fn traps_mut(&mut self) -> &mut Traps {
        &mut self.traps
    }

    /// Sets or clears a breakpoint at a byte address. False if no instruction can start there.
    pub fn set_breakpoint(&mut self, address: u32, is_set: bool) -> bool {
        if address as usize >= self.model.flash_bytes || !address.is_multiple_of(2) {
            return false;
        }
        let others = self.traps.breakpoints().iter().copied().filter(|&other| other != address);
        self.traps.set_breakpoints(others.chain(is_set.then_some(address)).collect(), false);
        self.flash.set_trap(address as usize / 2, is_set);
        true
    }

    /// After the flash has been decoded anew.
    pub(super) fn plant_breakpoints(&mut self) {
        for &address in self.traps.breakpoints() {
            self.flash.set_trap(address as usize / 2, true);
        }
    }

    /// Changes bytes of the flash, as a programmer would. False if they do not fit.
    pub fn write_flash(&mut self, address: usize, bytes: &[u8]) -> bool {
        let mut image = self.flash().to_vec();
        overwrite(&mut image, address, bytes) && self.load_flash(&image).is_ok()
    }

    /// Likewise for the EEPROM.
    pub fn write_eeprom(&mut self, address: usize, bytes: &[u8]) -> bool {
        let eeprom: &mut Vec<u8> = Arc::make_mut(&mut self.io.system_mut().eeprom);
        overwrite(eeprom, address, bytes)
    }

    /// Runs one instruction, unless the debugger wants a stop before it.
    #[cold]
    pub(super) fn run_checked(&mut self, outside: &mut dyn Surroundings) {
        let pc = self.pc();
        if !self.traps.allows(self.cpu.cycle, pc, self.next_access()) {
            return;
        }
        let is_trapped = self.traps.breakpoints().contains(&pc);
        if is_trapped {
            self.flash.set_trap(pc as usize / 2, false);
        }
        if let Some(request) = self.run_cpu(self.cpu.cycle + 1) {
            self.serve(request, outside);
        }
        if is_trapped {
            self.flash.set_trap(pc as usize / 2, true);
        }
        self.traps.note_step(self.cpu.cycle, self.pc());
    }

    /// What a call or an interrupt's entry writes.
    pub(super) fn return_address_push(&self) -> Access {
        data(self.cpu.sp.wrapping_sub(1), 2, AccessKind::Write)
    }

    fn next_access(&self) -> Option<Access> {
        use AccessKind::{Any, Read, Write};
        let (sp, byte) = (self.cpu.sp, |address, kind| data(address, 1, kind));
        let via = |pointer, offset: i16| self.cpu.pair(pointer).wrapping_add_signed(offset);
        Some(match self.flash.op(self.cpu.pc()) {
            Op::Lds { address, .. } => byte(address, Read),
            Op::Ldd { pointer, offset, .. } => byte(via(pointer, offset.into()), Read),
            Op::LdIncrement { pointer, .. } => byte(via(pointer, 0), Read),
            Op::LdDecrement { pointer, .. } => byte(via(pointer, -1), Read),
            Op::Sts { address, .. } => byte(address, Write),
            Op::Std { pointer, offset, .. } => byte(via(pointer, offset.into()), Write),
            Op::StIncrement { pointer, .. } => byte(via(pointer, 0), Write),
            Op::StDecrement { pointer, .. } => byte(via(pointer, -1), Write),
            Op::In { address, .. } | Op::Sbic { address, .. } | Op::Sbis { address, .. } => {
                byte(address.into(), Read)
            }
            Op::Out { address, .. } => byte(address.into(), Write),
            Op::Sbi { address, .. } | Op::Cbi { address, .. } => byte(address.into(), Any),
            Op::InSreg { .. } => byte(SREG, Read),
            Op::OutSreg { .. } => byte(SREG, Write),
            Op::Push { .. } => byte(sp, Write),
            Op::Pop { .. } => byte(sp.wrapping_add(1), Read),
            Op::Rcall { .. } | Op::Call { .. } | Op::Icall => self.return_address_push(),
            Op::Ret | Op::Reti => data(sp.wrapping_add(1), 2, Read),
            Op::Lpm { .. } | Op::LpmIncrement { .. } => {
                let address = u32::from(via(Z, 0)) % self.model.flash_bytes as u32;
                Access { address, bytes: 1, kind: Read }
            }
            _ => return None,
        })
    }
}

fn data(address: u16, bytes: u32, kind: AccessKind) -> Access {
    Access { address: Avr::DATA_SPACE + u32::from(address), bytes, kind }
}

fn overwrite(memory: &mut [u8], address: usize, bytes: &[u8]) -> bool {
    let cells = memory.get_mut(address..).and_then(|rest| rest.get_mut(..bytes.len()));
    cells.map(|cells| cells.copy_from_slice(bytes)).is_some()
}
