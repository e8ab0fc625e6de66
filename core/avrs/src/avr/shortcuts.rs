//! Leaves out rounds of delay loops and polling loops. Nothing but the speed shows it.

use mcu::{Cycle, Surroundings};

use super::Avr;
use crate::cpu::{Countdown, Request};

/// A probe for a polling loop costs time, so the pause after it doubles while none is found.
const MIN_PAUSE: Cycle = 128;
const MAX_PAUSE: Cycle = 1 << 16;
/// The most instructions in a round of a polling loop.
const MAX_ROUND: usize = 192;
/// Skipping fewer cycles does not pay for the probe.
const WORTHWHILE_CYCLES: Cycle = 256;

/// The cycles that shortcuts have passed over since power-on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skipped {
    /// In loops that count down to zero.
    pub delay_cycles: Cycle,
    /// In loops that change nothing while they wait.
    pub polling_cycles: Cycle,
}

#[derive(Clone, Default)]
pub(super) struct Shortcuts {
    skipped: Skipped,
    next_probe: Cycle,
    pause: Cycle,
}

impl Shortcuts {
    pub fn pause_from(&mut self, cycle: Cycle) {
        self.next_probe = cycle.saturating_add(self.pause);
    }
}

impl Avr {
    /// Switches off, or on again, the skipping of loops and the forecasts of I/O registers.
    ///
    /// The chip does the same either way, which is what this is there to test.
    pub fn set_shortcuts(&mut self, are_on: bool) {
        self.cpu.takes_shortcuts = are_on;
        self.io.forecasts.clear();
    }

    /// How much the shortcuts have left out.
    pub fn skipped(&self) -> Skipped {
        self.shortcuts.skipped
    }

    /// Runs towards `horizon`, and stops sooner after a request or for the next probe.
    #[inline]
    pub(super) fn run_freely(&mut self, horizon: Cycle, outside: &mut dyn Surroundings) {
        let probe_at = self.shortcuts.next_probe.max(self.cpu.cycle);
        let mut stop_at = horizon;
        if horizon.saturating_sub(probe_at) > WORTHWHILE_CYCLES && self.cpu.takes_shortcuts {
            if probe_at == self.cpu.cycle {
                return self.probe(horizon, outside);
            }
            stop_at = probe_at;
        }
        match self.run_cpu(stop_at) {
            Some(Request::Trap) => self.run_checked(outside),
            Some(Request::Countdown) => self.skip_countdown(horizon),
            Some(request) => self.serve(request, outside),
            None => {}
        }
    }

    /// The loop is read again, since it may have been rewritten or have got a breakpoint.
    fn skip_countdown(&mut self, horizon: Cycle) {
        if let Some(countdown) =
            Countdown::at(self.cpu.unwrapped_pc(), |at| self.flash.runnable(at))
        {
            self.shortcuts.skipped.delay_cycles += countdown.skip(&mut self.cpu, horizon);
            // A probe here would only step through the rest of the delay.
            if self.cpu.cycle > self.shortcuts.next_probe {
                self.shortcuts.pause_from(self.cpu.cycle);
            }
        }
    }

    #[inline(never)]
    fn probe(&mut self, horizon: Cycle, outside: &mut dyn Surroundings) {
        let skipped = self.skip_polling(horizon, outside).unwrap_or(0);
        let shortcuts = &mut self.shortcuts;
        shortcuts.skipped.polling_cycles += skipped;
        let pause = if skipped < WORTHWHILE_CYCLES { 2 * shortcuts.pause } else { 0 };
        shortcuts.pause = pause.clamp(MIN_PAUSE, MAX_PAUSE);
        shortcuts.pause_from(self.cpu.cycle);
    }

    /// Runs single instructions until the CPU is as it was. Each further round must then do the
    /// same, for as long as its reads give the same. Gives the cycles skipped.
    fn skip_polling(&mut self, horizon: Cycle, outside: &mut dyn Surroundings) -> Option<Cycle> {
        let start = self.cpu.clone();
        let mut steady_until = horizon;
        for _ in 0..MAX_ROUND {
            steady_until = steady_until.min(self.step_without_effect(outside)?);
            if self.cpu.cycle >= steady_until || self.due_interrupt().is_some() {
                return None;
            }
            if self.cpu.repeats(&start) {
                let round_cycles = self.cpu.cycle - start.cycle;
                let cycles = (steady_until - self.cpu.cycle) / round_cycles * round_cycles;
                self.cpu.postpone(cycles);
                return Some(cycles);
            }
        }
        None
    }

    /// Runs one instruction. If it changes nothing beyond the CPU, gives the cycle before which
    /// it would read the same.
    fn step_without_effect(&mut self, outside: &mut dyn Surroundings) -> Option<Cycle> {
        // With no forecast, each read comes here as a request.
        self.io.forecasts.clear();
        let Some(request) = self.run_cpu(self.cpu.cycle + 1) else { return Some(Cycle::MAX) };
        let last_cycle = self.cpu.cycle.saturating_sub(1);
        match request {
            Request::Trap => self.run_checked(outside),
            _ => self.serve(request, outside),
        }
        let address = match request {
            Request::Load { address, .. } => address,
            Request::SkipIf { address, .. } => address.into(),
            _ => return None,
        };
        match self.cpu.peripheral_address(address) {
            Some(_) => Some(self.io.forecasts.get(address)?.next_change(last_cycle)),
            None => Some(Cycle::MAX),
        }
    }
}
