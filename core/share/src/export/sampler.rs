//! Picks the moments between which straight lines follow every net's voltage.

use std::fmt;

use lcd::circuit::Transient;
use mcu::Time;

/// A line may stray by this area over its length, which bounds the error in DC and RMS.
const ERROR_VOLT_SECONDS: f64 = 1e-7;
const MIN_ERROR_V: f64 = 1e-3;
const GREATEST_ERROR_V: f64 = 25e-3;
const FIRST_STEP_PS: u64 = 1 << 10;
const MAX_STEP_PS: u64 = 1 << 62;

pub struct Sample<'a> {
    pub at: Time,
    /// Whether the circuit changes here, or the export starts or ends.
    pub is_corner: bool,
    volts: &'a [f64],
}

impl Sample<'_> {
    pub fn of(&self, net: usize) -> Volts {
        Volts((self.volts[net] * 1e4).round() as i64)
    }
}

/// In steps of 0.1 mV. It prints in volts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Volts(i64);

impl Volts {
    pub fn value(self) -> f64 {
        self.0 as f64 / 1e4
    }
}

impl fmt::Display for Volts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        match size % 10_000 {
            0 => write!(f, "{sign}{}", size / 10_000),
            fraction => write!(f, "{sign}{}.{fraction:04}", size / 10_000),
        }
    }
}

/// Its steps count from a transient's start and take no notice of its end, which is not yet known.
pub struct Sampler {
    from: Time,
    /// The start of the transient being sampled.
    transient: Option<Time>,
    next_at: Time,
    step_ps: u64,
    here_v: Vec<f64>,
    middle_v: Vec<f64>,
    there_v: Vec<f64>,
}

impl Sampler {
    pub fn new(nets: usize, from: Time) -> Sampler {
        let [here_v, middle_v, there_v] = std::array::from_fn(|_| vec![0.0; nets]);
        Sampler { from, transient: None, next_at: from, step_ps: 1, here_v, middle_v, there_v }
    }

    /// The transient's next sample, if that comes before `end`.
    pub fn next(&mut self, transient: &Transient, end: Time) -> Option<Sample<'_>> {
        let is_corner = self.transient != Some(transient.start());
        let at = if is_corner { transient.start().max(self.from) } else { self.next_at };
        if at >= end {
            return None;
        }
        if is_corner {
            self.transient = Some(transient.start());
            self.step_ps = FIRST_STEP_PS;
        }
        transient.voltages(at, &mut self.here_v);
        while self.step_ps > 1 && !self.is_straight(transient, at, self.step_ps) {
            self.step_ps /= 2;
        }
        while self.step_ps < MAX_STEP_PS && self.is_straight(transient, at, 2 * self.step_ps) {
            self.step_ps *= 2;
        }
        self.next_at = at + Time::from_picos(self.step_ps);
        Some(Sample { at, is_corner, volts: &self.here_v })
    }

    pub fn last(&mut self, transient: &Transient, at: Time) -> Sample<'_> {
        transient.voltages(at, &mut self.here_v);
        Sample { at, is_corner: true, volts: &self.here_v }
    }

    /// A dying exponential strays from its chord by at most twice what it does in the middle.
    fn is_straight(&mut self, transient: &Transient, at: Time, step_ps: u64) -> bool {
        let step = Time::from_picos(step_ps);
        let error_v = (ERROR_VOLT_SECONDS / step.seconds()).clamp(MIN_ERROR_V, GREATEST_ERROR_V);
        transient.voltages(at + Time::from_picos(step_ps / 2), &mut self.middle_v);
        transient.voltages(at + step, &mut self.there_v);
        let mut nets = self.here_v.iter().zip(&self.middle_v).zip(&self.there_v);
        nets.all(|((here, middle), there)| (here + there - 2.0 * middle).abs() <= 0.9 * error_v)
    }
}
