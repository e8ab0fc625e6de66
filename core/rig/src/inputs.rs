//! The chip's input buffers: from solved voltages to bits.
//!
//! Between its two thresholds a pin reads as it did at the circuit's last change. A pin that the
//! board does not use has no node; it follows its own drive at once.

use lcd::circuit::{Probe, Transient};
use mcu::{ChipSpec, Drives, Pin, PinSet, Sensed, Thresholds, Time};

use crate::Wiring;

#[derive(Clone)]
pub struct Inputs {
    chip: &'static ChipSpec,
    thresholds: Thresholds,
    /// Each wired pin and its node.
    nodes: Vec<(Pin, usize)>,
    wired: PinSet,
    /// The wired pins' levels at the circuit's last change.
    wired_levels: PinSet,
    unwired_levels: PinSet,
    unwired_levels_before: PinSet,
    driven_at: Time,
}

impl Inputs {
    pub fn new(wiring: &Wiring, supply_v: f64) -> Inputs {
        let (chip, nodes) = (wiring.chip, wiring.wired_pins());
        Inputs {
            chip,
            thresholds: (chip.thresholds)(supply_v),
            wired: nodes.iter().fold(0, |set, (pin, _)| set | 1 << pin),
            nodes,
            wired_levels: 0,
            unwired_levels: 0,
            unwired_levels_before: 0,
            driven_at: Time::ZERO,
        }
    }

    pub fn wired(&self) -> PinSet {
        self.wired
    }

    pub fn node(&self, pin: Pin) -> Option<usize> {
        self.nodes.iter().find(|(wired, _)| *wired == pin).map(|(_, node)| *node)
    }

    pub fn set_supply(&mut self, volts: f64) {
        self.thresholds = (self.chip.thresholds)(volts);
    }

    pub fn drive_unwired(&mut self, at: Time, drives: Drives) {
        if at > self.driven_at {
            self.unwired_levels_before = self.unwired_levels;
            self.driven_at = at;
        }
        self.unwired_levels = drives.unloaded_levels(self.unwired_levels) & !self.wired;
    }

    /// Notes the levels that the node voltages at a change give.
    pub fn remember_wired(&mut self, node_v: &[f64]) {
        let high =
            |&(pin, node): &(Pin, usize)| u64::from(node_v[node] > self.threshold_v(pin)) << pin;
        self.wired_levels = self.nodes.iter().map(high).sum();
    }

    fn threshold_v(&self, pin: Pin) -> f64 {
        let was_high = self.wired_levels >> pin & 1 != 0;
        if was_high { self.thresholds.low_v } else { self.thresholds.high_v }
    }

    pub fn sense(&self, transient: &Transient, at: Time, pins: PinSet) -> Sensed {
        let (mut high, mut steady_until) = if at < self.driven_at {
            (self.unwired_levels_before, self.driven_at)
        } else {
            (self.unwired_levels, Time::NEVER)
        };
        if at < transient.start() {
            high |= self.wired_levels;
            steady_until = steady_until.min(transient.start());
        } else {
            for &(pin, node) in self.nodes.iter().filter(|(pin, _)| pins >> pin & 1 != 0) {
                let waveform = transient.waveform(Probe::node(node));
                let (is_high, until) = waveform.side_of(self.threshold_v(pin), at);
                high |= u64::from(is_high) << pin;
                steady_until = steady_until.min(until);
            }
        }
        Sensed { high: high & pins, steady_until }
    }
}
