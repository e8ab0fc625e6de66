//! Gathers the evidence of a crash from the CPU, the stack and the flash.

use mcu::crash::{CrashLog, Evidence, Jump, Target};
use mcu::{Cycle, NoticeKind, Surroundings};

use super::Avr;
use crate::cpu::Op;

impl Avr {
    /// The evidence behind the notices of crashes.
    pub fn crashes(&self) -> &CrashLog {
        &self.faults.crashes
    }

    /// The jump, call or return at a byte address, if there is one.
    pub fn jump_at(&self, address: u32) -> Option<Jump> {
        let words = self.flash.size_words();
        let at = u16::try_from(address / 2).ok().filter(|&at| at < words)?;
        let target = match self.flash.op(at) {
            Op::Rjmp { to } | Op::Jmp { to } | Op::Rcall { to } | Op::Call { to } => {
                Target::Fixed(2 * u32::from(to % words))
            }
            Op::Ijmp | Op::Icall => Target::Pointer,
            Op::Ret | Op::Reti => Target::Return,
            _ => return None,
        };
        Some(Jump::new(address, target))
    }

    pub(super) fn crash(
        &mut self,
        kind: NoticeKind,
        message: &str,
        evidence: Evidence,
        cycle: Cycle,
        outside: &mut dyn Surroundings,
    ) {
        if self.faults.crashes.wants(kind, message) {
            let calls = self.calls_on_stack();
            self.faults.crashes.add(kind, message, evidence, calls);
        }
        self.io.notice(kind, message, cycle, outside);
    }

    /// How the CPU came to a word address.
    pub(super) fn arrival_at(&self, at: u16) -> Evidence {
        let jump = self.cpu.jump_to(at).and_then(|from| self.jump_at(2 * u32::from(from)));
        let vectors_end = self.model.vector_names.len() as u16 * self.model.vector_words;
        match jump {
            // The return from a call just before is as it should be.
            Some(jump) if jump.target == Target::Return && self.call_returning_to(at).is_some() => {
                Evidence::RanOn
            }
            Some(jump) => Evidence::Jumped(jump),
            None if at > vectors_end && self.flash.word(at - 1) != 0xFFFF => Evidence::RanOn,
            None => Evidence::Unexplained,
        }
    }

    fn calls_on_stack(&self) -> Vec<Jump> {
        let above = self.cpu.sp.wrapping_add(1).wrapping_sub(self.model.sram_start);
        let stack = self.cpu.sram().get(above.into()..).unwrap_or(self.cpu.sram());
        let returns = stack.windows(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]));
        returns.filter_map(|to| self.call_returning_to(to)).collect()
    }

    fn call_returning_to(&self, next: u16) -> Option<Jump> {
        if !(2..self.flash.size_words()).contains(&next) {
            return None;
        }
        let at = match (self.flash.op(next - 2), self.flash.op(next - 1)) {
            (Op::Call { .. }, _) => next - 2,
            // `rcall .` only makes room on the stack.
            (_, Op::Rcall { to }) if to != next => next - 1,
            (_, Op::Icall) => next - 1,
            _ => return None,
        };
        self.jump_at(2 * u32::from(at))
    }
}
