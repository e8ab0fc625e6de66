//! Entering and leaving interrupts and exceptions.

use mcu::unwind::{Flow, Path};
use mcu::{Cycle, Surroundings};

use super::{Ch32v, State};
use crate::bit;
use crate::cpu::{MIE, MPIE, MPOP, MPPOP, SP};
use crate::peripherals::pfic::{HARD_FAULT, NMI, Vector};
use crate::peripherals::rcc::Reset;

const NESTING_DEPTH: usize = 2;
/// What the hardware saves on the stack: the registers that a function may change.
const STACKED: [usize; 10] = [1, 5, 6, 7, 10, 11, 12, 13, 14, 15];
const STACKED_BYTES: u32 = 48;
/// Assumed: before the jump to a handler, to read its address from the table, and to stack.
const ENTRY_CYCLES: Cycle = 2;
const TABLE_CYCLES: Cycle = 2;
const STACKING_CYCLES: Cycle = STACKED.len() as Cycle;

/// With its code in `mcause`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exception {
    FetchFault = 1,
    IllegalInstruction = 2,
    Breakpoint = 3,
    MisalignedLoad = 4,
    LoadFault = 5,
    MisalignedStore = 6,
    StoreFault = 7,
    Call = 11,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    vector: Vector,
    /// `mepc`, `mcause`, and MPIE with MPPOP, of the handler that this one has interrupted.
    outer: [u32; 3],
}

impl Ch32v {
    /// The interrupt that is next, if MIE lets it.
    pub(super) fn next_interrupt(&self) -> Option<Vector> {
        let pfic = &self.system.parts.pfic;
        let vector = pfic.most_urgent()?;
        let Some(current) = self.frames.last() else { return Some(vector) };
        let has_room = self.cpu.csrs.nests() && self.frames.len() < NESTING_DEPTH;
        (vector <= HARD_FAULT && vector < current.vector
            || has_room && pfic.preempts(vector, current.vector))
        .then_some(vector)
    }

    /// `is_chained` if the registers are still on the stack from the handler before.
    pub(super) fn take_interrupt(
        &mut self,
        is_chained: bool,
        outside: &mut dyn Surroundings,
    ) -> bool {
        let is_allowed =
            |&vector: &Vector| vector <= HARD_FAULT || self.cpu.csrs.mstatus & MIE != 0;
        let Some(vector) = self.next_interrupt().filter(is_allowed) else { return false };
        self.system.culprit = self.cpu.pc;
        self.enter_trap(vector, 1 << 31 | u32::from(vector), is_chained, outside);
        self.check_handler(vector, outside);
        true
    }

    #[cold]
    pub(super) fn raise(
        &mut self,
        exception: Exception,
        value: u32,
        outside: &mut dyn Surroundings,
    ) {
        self.report_exception(exception, value, outside);
        if self.frames.iter().any(|frame| matches!(frame.vector, NMI | HARD_FAULT)) {
            self.state = State::LockedUp;
            if self.system.parts.extend.resets_on_lock_up() {
                self.system.reset_request = Some(Reset::LockUp);
            }
            return;
        }
        self.cpu.csrs.mtval = value;
        self.enter_trap(HARD_FAULT, exception as u32, false, outside);
        if exception != Exception::IllegalInstruction {
            self.check_handler(HARD_FAULT, outside);
        }
    }

    fn enter_trap(
        &mut self,
        vector: Vector,
        cause: u32,
        is_chained: bool,
        outside: &mut dyn Surroundings,
    ) {
        let csrs = &mut self.cpu.csrs;
        let is_stacked = csrs.stacks_in_hardware();
        let outer = [csrs.mepc, csrs.mcause, csrs.mstatus & (MPIE | MPPOP)];
        self.frames.push(Frame { vector, outer });
        csrs.mepc = self.cpu.pc;
        csrs.mcause = cause;
        // Unlike in plain RISC-V, MIE stays set for as long as another interrupt may nest.
        let may_nest = csrs.nests() && self.frames.len() < NESTING_DEPTH;
        let enabled = csrs.mstatus & MIE;
        csrs.mstatus = if enabled != 0 { MPIE } else { 0 }
            | if may_nest { enabled } else { 0 }
            | if csrs.mstatus & MPOP != 0 { MPPOP } else { 0 }
            | if is_stacked { MPOP } else { 0 };
        self.system.parts.pfic.enter(vector);
        if is_stacked && !is_chained {
            self.stack_registers(outside);
        }
        let handler = self.find_handler(vector);
        self.cpu.cycle += ENTRY_CYCLES;
        self.cpu.jump(handler);
    }

    fn find_handler(&mut self, vector: Vector) -> u32 {
        if let Some(address) = self.system.parts.pfic.table_free_address(vector) {
            return address;
        }
        let mtvec = self.cpu.csrs.mtvec;
        let offset = if bit(mtvec, 0) { 4 * u32::from(vector) } else { 0 };
        let entry = (mtvec & !3).wrapping_add(offset);
        if mtvec & 3 != 3 {
            return entry;
        }
        self.cpu.cycle += TABLE_CYCLES;
        self.system.memory.read(entry, 4).unwrap_or(entry)
    }

    fn stack_registers(&mut self, outside: &mut dyn Surroundings) {
        let top = self.cpu.x[SP as usize];
        for (slot, register) in (1..).zip(STACKED) {
            self.system.memory.write(top.wrapping_sub(4 * slot) & !3, 4, self.cpu.x[register]);
        }
        let bottom = top.wrapping_sub(STACKED_BYTES);
        self.cpu.x[SP as usize] = bottom;
        self.cpu.cycle += STACKING_CYCLES;
        if bottom < self.cpu.stack_floor && top >= self.cpu.stack_floor {
            self.report_stack(outside);
        }
    }

    fn unstack_registers(&mut self) {
        let top = self.cpu.x[SP as usize].wrapping_add(STACKED_BYTES);
        for (slot, register) in (1..).zip(STACKED) {
            let saved = self.system.memory.read(top.wrapping_sub(4 * slot) & !3, 4);
            self.cpu.x[register] = saved.unwrap_or(0);
        }
        self.cpu.x[SP as usize] = top;
        self.cpu.cycle += STACKING_CYCLES;
    }

    /// What an MRET would do to a path that looks for a function's caller.
    pub(super) fn follow_mret(&self, path: &mut Path) -> Flow {
        let (csrs, left) = (&self.cpu.csrs, path.at.interrupts);
        let (pc, is_stacked) = match self.frames.len().checked_sub(left) {
            None | Some(0) => return Flow::Lost,
            Some(_) if left == 0 => (csrs.mepc, csrs.mstatus & MPOP != 0),
            Some(inner) => (self.frames[inner].outer[0], csrs.stacks_in_hardware()),
        };
        path.at.pc = pc;
        if is_stacked {
            let top = path.at.registers[SP as usize].wrapping_add(STACKED_BYTES);
            for (slot, register) in (1..).zip(STACKED) {
                path.load(register, top.wrapping_sub(4 * slot) & !3, self);
            }
            path.at.registers[SP as usize] = top;
        }
        Flow::Resume
    }

    /// MRET. Start-up code also uses it outside any trap, to reach `main`.
    pub(super) fn leave_trap(&mut self, outside: &mut dyn Surroundings) {
        self.cpu.jump(self.cpu.csrs.mepc);
        let csrs = &mut self.cpu.csrs;
        let is_stacked = csrs.mstatus & MPOP != 0;
        let restored = if csrs.mstatus & MPIE != 0 { MIE } else { 0 }
            | if csrs.mstatus & MPPOP != 0 { MPOP } else { 0 };
        csrs.mstatus = restored | MPIE;
        let frame = self.frames.pop();
        if let Some(Frame { vector, outer: [mepc, mcause, mstatus] }) = frame {
            if !self.frames.is_empty() {
                csrs.mepc = mepc;
                csrs.mcause = mcause;
                csrs.mstatus = restored | mstatus;
            }
            self.system.parts.pfic.leave(vector);
        }
        if is_stacked {
            if csrs.stacks_in_hardware() && self.take_interrupt(true, outside) {
                return;
            }
            self.unstack_registers();
        }
        if frame.is_some() && self.frames.is_empty() && self.system.parts.pfic.sleeps_on_exit() {
            // A WFI, whatever WFITOWFE says.
            self.sleep(false, outside);
        }
    }
}
