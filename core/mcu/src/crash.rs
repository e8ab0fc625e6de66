//! What a chip saw when its firmware crashed. Addresses are byte addresses of the flash.

use crate::{Notice, NoticeKind, Time};

/// The evidence behind a [`Notice`] of a crash.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crash {
    /// What the chip's state showed.
    pub evidence: Evidence,
    /// The calls whose return addresses lay on the stack, innermost first. Data, and what earlier
    /// calls have left behind, can look like one.
    pub calls: Vec<Jump>,
}

/// What the chip's state showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// The stack has outgrown the RAM that the variables leave it.
    StackFull {
        /// How large it is.
        bytes: u32,
        /// How large it may be.
        room: u32,
    },
    /// The stack pointer is outside the RAM, and did not grow to there.
    StackMisplaced,
    /// The watchdog was not fed in time.
    Starved {
        /// The instruction that last fed it since the reset, and how long ago.
        last_fed: Option<(u32, Time)>,
        /// Whether the CPU was asleep.
        is_asleep: bool,
    },
    /// The watchdog is still on from its last reset, and has not been fed since.
    WatchdogLeftOn,
    /// An interrupt came that has no handler.
    Interrupt {
        /// As the chip's documents name it.
        name: &'static str,
        /// The instruction that enabled it.
        enabled_at: Option<u32>,
    },
    /// An instruction raised an exception that has no handler.
    Exception,
    /// The instruction is one that only other chips of the family have.
    ForeignInstruction,
    /// This jump led to the place.
    Jumped(Jump),
    /// The code before the place ran on into it.
    RanOn,
    /// Nothing shows how the CPU came to the place.
    Unexplained,
}

/// An instruction that sends the CPU elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Jump {
    /// Where it stands.
    pub from: u32,
    /// Where it leads.
    pub target: Target,
}

/// Where a jump or call leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// To an address that is part of the instruction.
    Fixed(u32),
    /// To the address in a register.
    Pointer,
    /// To a return address.
    Return,
}

impl Jump {
    /// The instruction at `from`.
    pub fn new(from: u32, target: Target) -> Jump {
        Jump { from, target }
    }
}

/// A chip's crashes, each under the kind and message of its notice.
#[derive(Clone, Debug, Default)]
pub struct CrashLog(Vec<(NoticeKind, String, Crash)>);

impl CrashLog {
    const MAX_OF_A_KIND: usize = 16;

    /// For the chip: whether this one is new, and there is room for it.
    pub fn wants(&self, kind: NoticeKind, message: &str) -> bool {
        let mut alike = self.0.iter().filter(|(known, ..)| *known == kind);
        alike.clone().count() < Self::MAX_OF_A_KIND && alike.all(|(_, known, _)| known != message)
    }

    /// For the chip.
    pub fn add(&mut self, kind: NoticeKind, message: &str, evidence: Evidence, calls: Vec<Jump>) {
        self.0.push((kind, message.to_owned(), Crash { evidence, calls }));
    }

    /// None for a notice that tells of no crash.
    pub fn behind(&self, notice: &Notice) -> Option<&Crash> {
        let mut all = self.0.iter();
        Some(&all.find(|(kind, message, _)| *kind == notice.kind && *message == notice.message)?.2)
    }
}
