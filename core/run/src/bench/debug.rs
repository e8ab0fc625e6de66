//! A debugger's view of the bench, the same for every chip.
//!
//! Addresses are those of gdb and of ELF files: an AVR has its flash at 0, its data space at
//! 0x800000 and its EEPROM at 0x810000. Stopping and looking do not change the outcome of a run.

use mcu::Time;
pub use mcu::debug::{Access, AccessKind, Stop};

use super::Bench;
pub use mcu::inspect::{Instruction, Register};

impl Bench {
    /// The system clock as the firmware has set it.
    pub fn clock_hz(&self) -> f64 {
        self.chip.clock_hz()
    }

    /// Why the latest [`run_until`](Self::run_until) ended early. The next goes on from there.
    pub fn stop(&self) -> Option<Stop> {
        self.chip.inspect().traps().stop()
    }

    /// Runs one instruction or enters one interrupt; a sleeping chip may take until `limit` and
    /// give None. A watchpoint stops it before the instruction, which the next step then runs.
    pub fn step(&mut self, limit: Time) -> Option<Stop> {
        self.set_stepping(true);
        self.run_until(limit);
        self.set_stepping(false);
        self.stop()
    }

    /// Makes runs stop after the next instruction, for a step that is taken in several slices.
    pub fn set_stepping(&mut self, is_stepping: bool) {
        self.chip.inspect_mut().traps_mut().set_stepping(is_stepping);
    }

    pub fn breakpoints(&self) -> &[u32] {
        self.chip.inspect().traps().breakpoints()
    }

    /// Sets or clears one. False if no instruction can start there. In flash it costs no speed.
    pub fn set_breakpoint(&mut self, address: u32, is_set: bool) -> bool {
        self.chip.inspect_mut().set_breakpoint(address, is_set)
    }

    pub fn watchpoints(&self) -> &[Access] {
        self.chip.inspect().traps().watchpoints()
    }

    /// Sets or clears one. While any is set, the chip runs an instruction at a time.
    pub fn set_watchpoint(&mut self, watchpoint: Access, is_set: bool) {
        let others = self.watchpoints().iter().copied().filter(|other| *other != watchpoint);
        let all = others.chain(is_set.then_some(watchpoint)).collect();
        self.chip.inspect_mut().traps_mut().set_watchpoints(all);
    }

    /// Takes away all that could stop a run.
    pub fn clear_traps(&mut self) {
        for address in self.breakpoints().to_vec() {
            self.set_breakpoint(address, false);
        }
        self.chip.inspect_mut().traps_mut().set_watchpoints(Vec::new());
        self.set_stepping(false);
    }

    /// Like [`reset`](Self::reset), but breakpoints and watchpoints stay.
    pub fn restart(&mut self) {
        let traps = self.chip.inspect().traps().clone();
        self.reset();
        for &address in traps.breakpoints() {
            self.set_breakpoint(address, true);
        }
        self.chip.inspect_mut().traps_mut().set_watchpoints(traps.watchpoints().to_vec());
    }

    /// The address of the next instruction.
    pub fn pc(&self) -> u32 {
        self.chip.inspect().pc()
    }

    /// In gdb's order.
    pub fn registers(&self) -> Vec<Register> {
        self.chip.inspect().registers()
    }

    /// By its place among [`registers`](Self::registers). There is no effect beyond their end.
    pub fn set_register(&mut self, index: usize, value: u32) {
        self.chip.inspect_mut().set_register(index, value);
    }

    /// Up to `count` bytes, as far as there is memory. Reading a peripheral has no side effect.
    pub fn read_memory(&mut self, address: u32, count: usize) -> Vec<u8> {
        let addresses = (address..=u32::MAX).take(count);
        addresses.map_while(|address| self.chip.inspect().read(address, &mut self.rig)).collect()
    }

    /// A peripheral takes it as it would a store. False if there is no such memory.
    pub fn write_memory(&mut self, address: u32, bytes: &[u8]) -> bool {
        self.chip.inspect_mut().write(address, bytes, &mut self.rig)
    }

    /// None where no instruction can lie.
    pub fn disassemble(&self, address: u32) -> Option<Instruction> {
        self.chip.inspect().disassemble(address)
    }
}
