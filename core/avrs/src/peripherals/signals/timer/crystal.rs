//! The watch crystal, and what crosses between its clock and the system's.

use std::collections::VecDeque;

use mcu::{Clock, Cycle, Time};

use super::MAX_CHANNELS;
use super::counter::Raised;
use super::{Timer, TimerTable};
use crate::io::{Bits, Context, NEVER, Registers, Write};

const CRYSTAL_HZ: u32 = 32_768;
/// A write reaches the timer at the second rising edge of TOSC1.
const LATCH_EDGES: Cycle = 2;
/// A flag reaches the CPU one period of the crystal and this many cycles after its cause.
const FLAG_SYNC_CYCLES: f64 = 3.0;

/// The timer's side of the border between the two clocks.
#[derive(Clone)]
pub(super) struct Crystal {
    clock: Clock,
    /// The crystal's edges that fell in power-down or standby.
    pub missed: Cycle,
    pub is_stopped: bool,
    /// The control registers as far as they have come across.
    pub latched: Registers,
    /// Writes on their way in: the edge that latches each, and its update-busy flag.
    pub writes: VecDeque<(Cycle, Write, Bits)>,
    /// Flags on their way out, and when each arrives.
    pub flags: VecDeque<(Time, Raised)>,
    /// The count that the CPU reads during this period of the crystal, if not the true one.
    pub stale_count: Option<(Cycle, u8)>,
    /// The count when the I/O clock stopped.
    pub count_at_sleep: Option<u8>,
    /// The period of the crystal in which the CPU last entered one of the timer's interrupts.
    pub served_in: Option<Cycle>,
}

impl Crystal {
    pub fn new(registers: &Registers) -> Crystal {
        Crystal {
            clock: Clock::new(CRYSTAL_HZ, 1),
            missed: 0,
            is_stopped: false,
            latched: registers.clone(),
            writes: VecDeque::new(),
            flags: VecDeque::new(),
            stale_count: None,
            count_at_sleep: None,
            served_in: None,
        }
    }

    /// The latest edge at or before `time`.
    pub fn edge_at(&self, time: Time) -> Cycle {
        self.clock.cycle_at(time + Time::from_picos(1)) - 1 - self.missed
    }

    pub fn time_of(&self, edge: Cycle) -> Time {
        let never = edge == NEVER || self.is_stopped;
        if never { Time::NEVER } else { self.clock.time_of(edge + self.missed) }
    }

    pub fn run(&mut self, timer: &mut Timer, chip: &mut Context) {
        if !self.is_stopped {
            let now = self.edge_at(chip.time());
            while let Some(&(edge, write, busy)) = self.writes.front().filter(|it| it.0 <= now) {
                self.count_to(edge, timer, chip);
                self.writes.pop_front();
                self.latched[write.address] = write.value;
                timer.apply(write, edge, &mut self.latched);
                timer.counter.disable_matches(self.disabled_matches(timer.table));
                chip.registers.set(busy, false);
            }
            self.count_to(now, timer, chip);
            timer.report_reserved_mode(chip);
        }
        while let Some((_, raised)) = self.flags.pop_front_if(|it| it.0 <= chip.time()) {
            timer.raise(raised, chip.registers);
        }
    }

    fn count_to(&mut self, end: Cycle, timer: &mut Timer, chip: &Context) {
        let sync_time = Time::from_seconds(FLAG_SYNC_CYCLES / chip.shared.clock.hz());
        // Only the flags of the last two edges can still be on their way.
        for edge in end.saturating_sub(2).max(timer.counted_to + 1)..=end {
            let raised = timer.count_to(edge);
            if raised != 0 {
                self.flags.push_back((self.time_of(edge + 1) + sync_time, raised));
            }
        }
    }

    /// A compare unit is off while a write to its register, or to the count, is under way.
    pub fn disabled_matches(&self, table: &TimerTable) -> [bool; MAX_CHANNELS] {
        let is_busy = |address| self.writes.iter().any(|it| it.1.address == address);
        std::array::from_fn(|index| {
            table.channels.get(index).is_some_and(|it| is_busy(it.compare) || is_busy(table.count))
        })
    }

    pub fn send(&mut self, write: Write, busy: Bits, edge: Cycle, chip: &mut Context) {
        if let Some(earlier) = self.writes.iter_mut().find(|it| it.1.address == write.address) {
            earlier.1 = write;
            chip.misuse("the firmware writes a Timer2 register whose update-busy flag is set");
        } else {
            self.writes.push_back((edge + LATCH_EDGES, write, busy));
            chip.registers.set(busy, true);
        }
    }

    /// The bit stays set until the reset is through, which is assumed to take as long as a write.
    pub fn send_prescaler_reset(
        &mut self,
        write: Write,
        bit: Bits,
        edge: Cycle,
        chip: &mut Context,
    ) {
        self.writes.push_back((edge + LATCH_EDGES, write, bit));
        chip.registers.set(bit, true);
    }

    pub fn warn_of_slow_clock(chip: &mut Context) {
        if chip.shared.clock.hz() <= 4.0 * f64::from(CRYSTAL_HZ) {
            chip.misuse(
                "the system clock is too slow for Timer2's watch crystal; a real chip needs more \
                 than four times its 32.768 kHz",
            );
        }
    }

    pub fn warn_of_early_sleep(&self, timer: &Timer, chip: &mut Context) {
        let channels = timer.table.channels.iter().zip(self.disabled_matches(timer.table));
        if channels.into_iter().any(|(it, off)| off && chip.registers.is_set(it.interrupt.enable)) {
            chip.misuse(
                "the firmware sleeps before its write to Timer2 is through, so a real chip may \
                 never get the compare interrupt",
            );
        }
        if self.served_in == Some(timer.counted_to) {
            chip.misuse(
                "the firmware sleeps again in the crystal period of a Timer2 interrupt, so a real \
                 chip may repeat the interrupt or fail to wake",
            );
        }
    }
}
