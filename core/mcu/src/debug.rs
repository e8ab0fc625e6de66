//! Where a debugger wants a chip to stop. Addresses are those of gdb.

use crate::Cycle;

/// What is done to memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessKind {
    /// A load.
    Read,
    /// A store, whether or not it changes the value.
    Write,
    /// In a watchpoint, either; in an instruction, both.
    Any,
}

/// An access to memory: one that an instruction makes, or one that is watched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    /// The lowest byte.
    pub address: u32,
    /// How many bytes.
    pub bytes: u32,
    /// What is done to them.
    pub kind: AccessKind,
}

impl Access {
    fn meets(&self, other: &Access) -> bool {
        let holds_start = |a: &Access, b: &Access| b.address.wrapping_sub(a.address) < a.bytes;
        (self.kind == other.kind || [self.kind, other.kind].contains(&AccessKind::Any))
            && (holds_start(self, other) || holds_start(other, self))
    }
}

/// Why a run has ended before its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The next instruction has a breakpoint.
    Breakpoint,
    /// The next instruction meets this watchpoint. It has yet to run.
    Watchpoint(Access),
    /// One instruction has run, or an interrupt has been entered.
    Step,
}

/// A chip's breakpoints and watchpoints. A run that starts from a stop goes past its cause.
#[derive(Clone, Debug, Default)]
pub struct Traps {
    breakpoints: Vec<u32>,
    watchpoints: Vec<Access>,
    has_unplanted: bool,
    is_stepping: bool,
    checks_each: bool,
    stop: Option<Stop>,
    /// The latest stop, with the cycle and the program counter at which it came.
    latest: Option<(Stop, (Cycle, u32))>,
}

impl Traps {
    /// As the chip has stored them.
    pub fn breakpoints(&self) -> &[u32] {
        &self.breakpoints
    }

    /// For the chip. `has_unplanted`: some lie where it cannot put a trap instruction.
    pub fn set_breakpoints(&mut self, addresses: Vec<u32>, has_unplanted: bool) {
        self.breakpoints = addresses;
        self.has_unplanted = has_unplanted;
        self.review();
    }

    /// Those that are set.
    pub fn watchpoints(&self) -> &[Access] {
        &self.watchpoints
    }

    /// Replaces them all.
    pub fn set_watchpoints(&mut self, watchpoints: Vec<Access>) {
        self.watchpoints = watchpoints;
        self.review();
    }

    /// Asks for a stop after the next instruction, or takes that back. Any stop ends the request.
    pub fn set_stepping(&mut self, is_stepping: bool) {
        self.is_stepping = is_stepping;
        self.review();
    }

    fn review(&mut self) {
        self.checks_each = self.is_stepping || self.has_unplanted || !self.watchpoints.is_empty();
    }

    /// Whether the chip must ask [`allows`](Self::allows) before every instruction.
    #[inline]
    pub fn checks_each(&self) -> bool {
        self.checks_each
    }

    /// Why the latest run ended early, if it did.
    #[inline]
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// For the chip, at the start of a run.
    #[inline]
    pub fn resume(&mut self) {
        self.stop = None;
    }

    /// Whether the next instruction may run. If not, the chip has stopped.
    pub fn allows(&mut self, cycle: Cycle, pc: u32, access: Option<Access>) -> bool {
        let goes_on = self.is_stepping || self.latest.is_some_and(|(_, at)| at == (cycle, pc));
        if !goes_on && self.breakpoints.contains(&pc) {
            self.halt(Stop::Breakpoint, cycle, pc);
            return false;
        }
        access.is_none_or(|access| self.allows_access(cycle, pc, access))
    }

    /// Likewise for an access that belongs to no instruction.
    pub fn allows_access(&mut self, cycle: Cycle, pc: u32, access: Access) -> bool {
        let is_known = matches!(self.latest, Some((Stop::Watchpoint(_), at)) if at == (cycle, pc));
        if !is_known && let Some(&met) = self.watchpoints.iter().find(|w| w.meets(&access)) {
            self.halt(Stop::Watchpoint(met), cycle, pc);
            return false;
        }
        true
    }

    /// For the chip, after an instruction that was checked or an interrupt's entry.
    #[inline]
    pub fn note_step(&mut self, cycle: Cycle, pc: u32) {
        if self.is_stepping {
            self.halt(Stop::Step, cycle, pc);
        }
    }

    fn halt(&mut self, stop: Stop, cycle: Cycle, pc: u32) {
        self.stop = Some(stop);
        self.latest = Some((stop, (cycle, pc)));
        self.set_stepping(false);
    }
}
