//! A running chip's registers and memories, in the form that a debugger takes. Addresses are gdb's.

use crate::crash::{CrashLog, Jump};
use crate::debug::Traps;
use crate::describe::Description;
use crate::unwind::Unwind;
use crate::{Drives, Notice, Pin, PinSet, Sensed, Surroundings, Time};

/// A chip with firmware in it, as a debugger sees it. No read has a side effect.
pub trait Inspect {
    /// The kind of chip that it is.
    fn description(&self) -> &'static dyn Description;

    /// The breakpoints, the watchpoints and the cause of a stop.
    fn traps(&self) -> &Traps;

    /// For watchpoints and steps. Breakpoints go through [`set_breakpoint`](Self::set_breakpoint).
    fn traps_mut(&mut self) -> &mut Traps;

    /// Sets or clears a breakpoint. False if no instruction can start there.
    fn set_breakpoint(&mut self, address: u32, is_set: bool) -> bool;

    /// The evidence behind the notices of crashes.
    fn crashes(&self) -> &CrashLog;

    /// The address of the next instruction.
    fn pc(&self) -> u32;

    /// In gdb's order.
    fn registers(&self) -> Vec<Register>;

    /// Sets one by its place among [`registers`](Self::registers), if there is such a place.
    fn set_register(&mut self, index: usize, value: u32);

    /// The byte at an address, if there is memory.
    fn read(&self, address: u32, outside: &mut dyn Surroundings) -> Option<u8>;

    /// Writes as a programmer or a store would. False where nothing can be written.
    fn write(&mut self, address: u32, bytes: &[u8], outside: &mut dyn Surroundings) -> bool;

    /// A port's directions, with a 1 for an output, and then its levels. Each comes with the name of
    /// its register.
    fn port_registers(
        &self,
        letter: char,
        outside: &mut dyn Surroundings,
    ) -> Option<[(String, u8); 2]>;

    /// The instruction at an address, if there is memory.
    fn disassemble(&self, address: u32) -> Option<Instruction>;

    /// The jump, call or return at an address, if there is one.
    fn jump_at(&self, address: u32) -> Option<Jump>;

    /// Whether the instruction at an address is known to be one that can write to a port.
    fn is_store_at(&self, _address: u32) -> bool {
        false
    }

    /// An address within each call whose return address is known to lie near the top of the stack,
    /// innermost first. Data can look like one.
    fn callers(&self, _outside: &mut dyn Surroundings) -> Vec<u32> {
        Vec::new()
    }

    /// How its call stack is followed, if that is known.
    fn unwind(&self) -> Option<&dyn Unwind> {
        None
    }
}

/// One of the processor's registers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    /// As gdb has it.
    pub name: String,
    /// Its width.
    pub bytes: usize,
    /// What it holds.
    pub value: u32,
}

/// An instruction, for people to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// As an assembler would take it.
    pub text: String,
    /// Its length.
    pub bytes: u32,
}

/// Answers questions, and lets nothing that a read sets off reach the board.
pub struct Untouched<'a>(&'a mut dyn Surroundings);

impl<'a> Untouched<'a> {
    /// For a chip to read its registers in.
    pub fn new(outside: &'a mut dyn Surroundings) -> Untouched<'a> {
        Untouched(outside)
    }
}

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
