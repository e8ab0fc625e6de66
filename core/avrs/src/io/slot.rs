//! A peripheral with its own clock.

use mcu::{Clock, Cycle, Time};

use super::{ClockSwitch, NEVER, Peripheral, Plan};

#[derive(Clone)]
pub(super) struct Slot {
    pub peripheral: Box<dyn Peripheral>,
    pub clock_switch: ClockSwitch,
    pub plan: Plan,
    /// The system cycle of the plan's alarm.
    pub alarm: Cycle,
    /// System cycles that the peripheral has missed, up to when its clock last started.
    missed: Cycle,
    /// The system cycle at which its clock stopped; `NEVER` while it runs.
    stopped_at: Cycle,
}

impl Slot {
    pub fn new(peripheral: Box<dyn Peripheral>, starts_at: Cycle) -> Slot {
        Slot {
            clock_switch: peripheral.clock_switch(),
            peripheral,
            plan: Plan::IDLE,
            alarm: NEVER,
            missed: starts_at,
            stopped_at: NEVER,
        }
    }

    pub fn is_clocked(&self) -> bool {
        self.stopped_at == NEVER
    }

    /// The peripheral's own count of cycles at a system cycle.
    pub fn own_cycle(&self, cycle: Cycle) -> Cycle {
        cycle.min(self.stopped_at) - self.missed
    }

    /// The system cycle of its next event.
    pub fn next_event(&self) -> Cycle {
        let own = if self.is_clocked() { self.plan.next_event } else { NEVER };
        own.saturating_add(self.missed).min(self.alarm)
    }

    /// Finds the cycle of the plan's alarm, which is after `edge`.
    pub fn set_alarm(&mut self, clock: &Clock, edge: Cycle) {
        self.alarm = match self.plan.alarm {
            Time::NEVER => NEVER,
            time => clock.cycle_at(time).max(edge + 1),
        };
    }

    pub fn set_clocked(&mut self, clocked: bool, cycle: Cycle) {
        if !clocked {
            self.stopped_at = self.stopped_at.min(cycle);
        } else if !self.is_clocked() {
            self.missed += cycle - self.stopped_at;
            self.stopped_at = NEVER;
        }
    }
}
