//! Surroundings whose levels and voltages follow a script.

use mcu::{Compared, Drives, Level, Notice, Pin, PinSet, Sensed, Surroundings, Time, Unwired};

use super::time_of;

/// Also holds the chip to the contract's order of times.
#[derive(Clone, Default)]
pub struct Scripted {
    pub record: Unwired,
    pub supply_v: Option<f64>,
    /// Whether CKDIV8 or CLKPR may stretch a cycle, and with it the synchroniser's look back.
    pub allows_divided_clock: bool,
    /// Pins that start low, and when each changes.
    pub inputs: Vec<(Pin, Vec<Time>)>,
    /// Pins, each with a voltage from a time on.
    pub volts: Vec<(Pin, Time, f64)>,
    latest: Time,
}

impl Scripted {
    fn pass(&mut self, at: Time) {
        assert!(at >= self.latest, "time went back from {} to {at}", self.latest);
        self.latest = at;
    }
}

impl Surroundings for Scripted {
    fn drive(&mut self, at: Time, drives: Drives) {
        self.pass(at);
        self.record.drive(at, drives);
    }

    fn sense(&mut self, at: Time, pins: PinSet) -> Sensed {
        let longest_cycle = time_of(if self.allows_divided_clock { 256 } else { 1 });
        assert!(at + longest_cycle >= self.latest, "sensed too far in the past");
        self.latest = self.latest.max(at);
        let mut sensed = self.record.sense(at, pins);
        for (pin, toggles) in &self.inputs {
            let passed = toggles.partition_point(|&toggle| toggle <= at);
            sensed.high = (sensed.high & !(1 << pin) | (passed as u64 % 2) << pin) & pins;
            let next_toggle = toggles.get(passed).copied().unwrap_or(Time::NEVER);
            sensed.steady_until = sensed.steady_until.min(next_toggle);
        }
        sensed
    }

    fn voltage(&mut self, at: Time, pin: Pin) -> f64 {
        let set = self.volts.iter().rfind(|&&(known, from, _)| known == pin && from <= at);
        set.map_or_else(|| self.record.voltage(at, pin), |&(_, _, volts)| volts)
    }

    fn compare(&mut self, at: Time, plus: Level, minus: Level) -> Compared {
        let mut volts = |level| match level {
            Level::Pin(pin) => self.voltage(at, pin),
            Level::Volts(volts) => volts,
        };
        let is_above = volts(plus) > volts(minus);
        let changes = self.volts.iter().map(|&(_, from, _)| from).filter(|&from| from > at);
        Compared { is_above, steady_until: changes.min().unwrap_or(Time::NEVER) }
    }

    fn supply_v(&self) -> f64 {
        self.supply_v.unwrap_or(self.record.supply_v())
    }

    fn wired(&self) -> PinSet {
        let pins =
            self.inputs.iter().map(|input| input.0).chain(self.volts.iter().map(|set| set.0));
        pins.fold(0, |set, pin| set | 1 << pin)
    }

    fn serial_byte(&mut self, at: Time, byte: u8) {
        self.pass(at);
        self.record.serial_byte(at, byte);
    }

    fn notice(&mut self, notice: Notice) {
        self.pass(notice.at);
        self.record.notice(notice);
    }
}
