//! TIM1 and TIM2: the counter, which jumps from one match or overflow to the next.

mod inputs;
mod names;
mod outputs;
mod registers;

use mcu::Cycle;

use crate::{NEVER, bit, get, is_set};
pub use names::CH1CVR;
use names::*;

// Events, as their flags in INTFR.
pub const UPDATE: u32 = 1 << 0;
pub const CHANNELS: u32 = 0xF << 1;
pub const COMMUTATION: u32 = 1 << 5;
pub const TRIGGER: u32 = 1 << 6;
pub const BREAK: u32 = 1 << 7;
/// Not a flag: UG, or a reset by the trigger.
const RESTART: u32 = 1 << 8;

/// A register as written, and the copy that an update loads from it.
#[derive(Clone, Copy, Default)]
struct Buffered {
    written: u32,
    active: u32,
}

#[derive(Clone, Copy, Default)]
struct Channel {
    /// Its byte of CHCTLR.
    mode: u32,
    value: Buffered,
    /// OCxREF.
    reference: bool,
    dead_cycles: Cycle,
    edges_skipped: u32,
}

impl Channel {
    fn is_output(&self) -> bool {
        self.mode & CCS == 0
    }
}

#[derive(Clone, Default)]
pub struct Timer {
    is_advanced: bool,
    ctlr1: u32,
    ctlr2: u32,
    smcfgr: u32,
    enables: u32,
    flags: u32,
    ccer: u32,
    bdtr: u32,
    burst: u32,
    burst_step: u32,
    count: u32,
    prescaler: Buffered,
    phase: Cycle,
    top: Buffered,
    /// The active copy counts down.
    repetitions: Buffered,
    channels: [Channel; 4],
    /// The levels of CH1 to CH4, ETR and BKIN, a bit each.
    inputs: u32,
    etr_edges: u32,
    internal_trigger: bool,
    /// Since the signals were last taken.
    events: u32,
    was_trigger_high: bool,
}

/// What a timer tells the other peripherals.
pub struct Signals {
    pub events: u32,
    pub dma_requests: u32,
    /// TRGO.
    pub trigger_rose: bool,
    pub trigger_is_high: bool,
}

impl Timer {
    pub fn general() -> Timer {
        Timer { top: Buffered { written: 0xFFFF, active: 0xFFFF }, ..Timer::default() }
    }

    pub fn advanced() -> Timer {
        Timer { is_advanced: true, ..Timer::general() }
    }

    pub fn interrupts(&self) -> u32 {
        self.flags & self.enables & 0xFF
    }

    fn centre_mode(&self) -> u32 {
        get(self.ctlr1, CMS)
    }

    fn counts_down(&self) -> bool {
        self.ctlr1 & DIR != 0
    }

    fn runs_from_hclk(&self) -> bool {
        self.is_enabled() && !self.has_external_clock() && self.top.active != 0
    }

    fn counts_to_event(&self) -> u32 {
        let values = self.channels.iter().filter(|c| c.is_output()).map(|c| c.value.active);
        let (count, top) = (self.count, self.top.active);
        let past_end = u32::from(self.centre_mode() == 0);
        if self.counts_down() {
            values
                .filter(|&value| value < count)
                .map(|value| count - value)
                .fold(count + past_end, u32::min)
        } else {
            let end = if count <= top { top + past_end } else { 0x1_0000 };
            values.filter(|&value| value > count).fold(end, u32::min) - count
        }
        .max(1)
    }

    pub fn wait(&self) -> Cycle {
        let dead = self.channels.iter().map(|c| c.dead_cycles).filter(|&cycles| cycles > 0);
        let counter = if self.runs_from_hclk() {
            Cycle::from(self.counts_to_event()) * Cycle::from(self.prescaler.active + 1)
                - self.phase
        } else {
            NEVER
        };
        dead.fold(counter, Cycle::min)
    }

    pub fn advance(&mut self, cycles: Cycle) {
        for channel in &mut self.channels {
            channel.dead_cycles = channel.dead_cycles.saturating_sub(cycles);
        }
        if self.runs_from_hclk() {
            self.clock(cycles);
        }
    }

    /// Feeds the prescaler. Only the last count can be an event.
    fn clock(&mut self, pulses: Cycle) {
        let (total, divisor) = (self.phase + pulses, Cycle::from(self.prescaler.active + 1));
        self.phase = total % divisor;
        if let Some(quiet) = ((total / divisor) as u32).checked_sub(1) {
            self.count = if self.counts_down() { self.count - quiet } else { self.count + quiet };
            self.count_once();
        }
    }

    fn count_once(&mut self) {
        let (down, top) = (self.counts_down(), self.top.active);
        if self.centre_mode() != 0 {
            self.count =
                if down { self.count.saturating_sub(1) } else { (self.count + 1) & 0xFFFF };
            if if down { self.count == 0 } else { self.count == top || self.count == top + 1 } {
                self.ctlr1 ^= DIR;
                self.overflow();
            }
        } else if self.count == if down { 0 } else { top } {
            self.overflow();
            self.count = if down { self.top.active } else { 0 };
        } else {
            self.count = if down { self.count - 1 } else { (self.count + 1) & 0xFFFF };
        }
        let sets_flags = self.centre_mode() == 0 || bit(self.centre_mode(), u32::from(!down));
        for number in 0..4 {
            let channel = &self.channels[number];
            let matches = channel.is_output() && channel.value.active == self.count;
            if matches && sets_flags {
                self.raise(2 << number);
            }
            self.compare(number, matches);
        }
    }

    fn overflow(&mut self) {
        if self.repetitions.active > 0 {
            self.repetitions.active -= 1;
        } else if self.ctlr1 & UDIS == 0 {
            self.load_buffers();
            self.raise(UPDATE);
            if self.ctlr1 & OPM != 0 {
                self.ctlr1 &= !CEN;
            }
        }
    }

    fn load_buffers(&mut self) {
        let values = self.channels.iter_mut().map(|channel| &mut channel.value);
        for buffer in values.chain([&mut self.prescaler, &mut self.top, &mut self.repetitions]) {
            buffer.active = buffer.written;
        }
        if self.bdtr & AOE != 0 && !self.is_braking() {
            self.bdtr |= MOE;
        }
    }

    fn restart(&mut self) {
        if self.ctlr1 & UDIS == 0 {
            self.load_buffers();
            self.raise(if self.ctlr1 & URS == 0 { UPDATE } else { 0 });
        }
        if self.centre_mode() != 0 {
            self.ctlr1 &= !DIR;
        }
        self.phase = 0;
        self.count = if self.counts_down() { self.top.active } else { 0 };
        self.events |= RESTART;
        (0..4).for_each(|number| self.compare(number, false));
    }

    fn raise(&mut self, events: u32) {
        self.flags |= events;
        self.events |= events;
    }

    /// TRGO's level, and the events that make it pulse.
    fn trigger_output(&self) -> (bool, u32) {
        match get(self.ctlr2, MMS) {
            0 => (false, RESTART),
            1 => (self.is_enabled(), 0),
            2 => (false, UPDATE),
            3 => (false, 1 << 1),
            mode => (self.channels[mode as usize - 4].reference, 0),
        }
    }

    /// None if there is no news.
    pub fn take_signals(&mut self) -> Option<Signals> {
        let ((is_high, pulses), events) = (self.trigger_output(), std::mem::take(&mut self.events));
        let was_high = std::mem::replace(&mut self.was_trigger_high, is_high);
        if events == 0 && is_high == was_high {
            return None;
        }
        let on_update = events & !CHANNELS | if events & UPDATE != 0 { CHANNELS } else { 0 };
        Some(Signals {
            events,
            dma_requests: self.enables >> 8
                & if is_set(self.ctlr2, CCDS) { on_update } else { events },
            trigger_rose: is_high && !was_high || events & pulses != 0,
            trigger_is_high: is_high,
        })
    }

    pub fn drop_signals(&mut self) {
        (self.events, self.was_trigger_high) = (0, self.trigger_output().0);
    }
}
