//! Capture, the slave modes, the encoder and the brake.

use super::names::*;
use super::{BREAK, TRIGGER, Timer};
use crate::{bit, get, is_set};

/// Places among the timer's pins, after CH1 to CH4.
const ETR: u32 = 4;
const BKIN: u32 = 5;
// Values of SMS; 1 to 3 are the encoder's.
const RESET_MODE: u32 = 4;
const GATED_MODE: u32 = 5;
const TRIGGER_MODE: u32 = 6;
const CLOCK_MODE: u32 = 7;
/// The value of TS that takes both edges of TI1.
const TI1_EDGES: u32 = 4;

impl Timer {
    fn slave_mode(&self) -> u32 {
        self.smcfgr & SMS
    }

    fn trigger_choice(&self) -> u32 {
        get(self.smcfgr, TS)
    }

    pub(super) fn is_encoder(&self) -> bool {
        matches!(self.slave_mode(), 1..=3)
    }

    pub(super) fn has_external_clock(&self) -> bool {
        self.is_encoder() || self.slave_mode() == CLOCK_MODE || is_set(self.smcfgr, ECE)
    }

    pub(super) fn is_enabled(&self) -> bool {
        self.ctlr1 & CEN != 0 && (self.slave_mode() != GATED_MODE || self.trigger_level())
    }

    pub(super) fn is_braking(&self) -> bool {
        is_set(self.bdtr, BKE) && bit(self.inputs, BKIN) == is_set(self.bdtr, BKP)
    }

    /// A bit for each of the timer's pins whose edges matter.
    pub fn inputs_in_use(&self) -> u32 {
        let mut used =
            u32::from(is_set(self.smcfgr, ECE)) << ETR | u32::from(is_set(self.bdtr, BKE)) << BKIN;
        for (channel, number) in self.channels.iter().zip(0..) {
            used |= [0, 1 << number, 1 << (number ^ 1), 0][get(channel.mode, CCS) as usize];
        }
        used |= if self.is_encoder() {
            0b11
        } else {
            [0, 0, 0, 0, 1, 1, 2, 1 << ETR][self.trigger_choice() as usize]
        };
        used | if is_set(self.ctlr2, TI1S) { 0b111 } else { 0 }
    }

    /// TI1 to TI4, a bit each.
    fn timer_inputs(&self) -> u32 {
        let first =
            if is_set(self.ctlr2, TI1S) { (self.inputs & 7).count_ones() } else { self.inputs };
        self.inputs & 0xE | first & 1
    }

    /// An input, through the polarity of a channel.
    fn polarised(&self, input: u32, channel: u32) -> bool {
        bit(self.timer_inputs(), input) != is_set(self.ccer, CC1P << (4 * channel))
    }

    fn etr_level(&self) -> bool {
        match get(self.smcfgr, ETPS) {
            0 => bit(self.inputs, ETR) != is_set(self.smcfgr, ETP),
            halvings => bit(self.etr_edges, halvings - 1),
        }
    }

    /// TRGI.
    fn trigger_level(&self) -> bool {
        match self.trigger_choice() {
            5 => self.polarised(0, 0),
            6 => self.polarised(1, 1),
            7 => self.etr_level(),
            // TIM2 is TIM1's ITR1, and TIM1 is TIM2's ITR0.
            choice => choice == u32::from(self.is_advanced) && self.internal_trigger,
        }
    }

    pub fn set_internal_trigger(&mut self, is_high: bool) {
        let was_high = self.trigger_level();
        self.internal_trigger = is_high;
        self.follow_trigger(was_high, self.trigger_level());
    }

    /// A level may also differ because its pin has only now come into use, which is no edge.
    pub fn set_inputs(&mut self, levels: u32, changed: u32) {
        self.inputs = levels ^ changed;
        let (before, was_triggered, was_etr) =
            (self.timer_inputs(), self.trigger_level(), self.etr_level());
        self.inputs = levels;
        if bit(changed, ETR) && bit(levels, ETR) != is_set(self.smcfgr, ETP) {
            self.etr_edges = self.etr_edges.wrapping_add(1);
        }
        let edges = before ^ self.timer_inputs();
        for number in 0..4 {
            let selection = self.channels[number as usize].mode & CCS;
            let input = if selection == 2 { number ^ 1 } else { number };
            if matches!(selection, 1 | 2) && bit(edges, input) && self.polarised(input, number) {
                self.capture_edge(number as usize);
            }
        }
        for input in 0..2 {
            if self.is_encoder() && bit(edges, input) && bit(self.slave_mode(), 1 - input) {
                let goes_down = (self.polarised(0, 0) == self.polarised(1, 1)) == (input == 0);
                self.ctlr1 = self.ctlr1 & !DIR | if goes_down { DIR } else { 0 };
                self.external_pulse();
            }
        }
        if is_set(self.smcfgr, ECE) && !was_etr && self.etr_level() {
            self.external_pulse();
        }
        if self.trigger_choice() == TI1_EDGES {
            self.follow_trigger(false, bit(edges, 0));
        } else {
            self.follow_trigger(was_triggered, self.trigger_level());
        }
        if self.is_braking() && (bit(changed, BKIN) || self.bdtr & MOE != 0) {
            self.brake();
        }
    }

    pub(super) fn brake(&mut self) {
        self.bdtr &= !MOE;
        self.raise(BREAK);
    }

    fn external_pulse(&mut self) {
        if self.is_enabled() {
            self.clock(1);
        }
    }

    fn follow_trigger(&mut self, was_high: bool, is_high: bool) {
        let (mode, rose) = (self.slave_mode(), is_high && !was_high);
        if mode >= RESET_MODE && rose || mode == GATED_MODE && was_high != is_high {
            self.raise(TRIGGER);
        }
        if !rose {
            return;
        }
        for number in 0..4 {
            if self.channels[number].mode & CCS == 3 {
                self.capture_edge(number);
            }
        }
        match mode {
            RESET_MODE => self.restart(),
            TRIGGER_MODE => self.ctlr1 |= CEN,
            CLOCK_MODE if !is_set(self.smcfgr, ECE) => self.external_pulse(),
            _ => {}
        }
    }

    fn capture_edge(&mut self, number: usize) {
        if is_set(self.ccer, CC1E << (4 * number)) {
            let channel = &mut self.channels[number];
            channel.edges_skipped = (channel.edges_skipped + 1) % (1 << get(channel.mode, ICPSC));
            if channel.edges_skipped == 0 {
                self.capture(number);
            }
        }
    }

    pub(super) fn capture(&mut self, number: usize) {
        self.channels[number].value.written = self.count;
        // An unread capture becomes an overcapture.
        self.flags |= (self.flags & 2 << number) << 8;
        self.raise(2 << number);
    }
}
