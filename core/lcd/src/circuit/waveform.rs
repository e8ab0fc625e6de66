//! One voltage within a transient: its value, its extremes, and when it can cross a level.

mod square;

use mcu::Time;
use serde::{Deserialize, Serialize};

use super::Transient;

/// A voltage to look at: one node against another, or against ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Probe {
    pub plus: usize,
    pub minus: Option<usize>,
}

impl Probe {
    pub fn node(node: usize) -> Probe {
        Probe { plus: node, minus: None }
    }

    fn read(self, by_node: &[f64]) -> f64 {
        by_node[self.plus] - self.minus.map_or(0.0, |minus| by_node[minus])
    }
}

#[derive(Clone, Copy)]
pub struct Waveform<'a> {
    transient: &'a Transient,
    probe: Probe,
}

impl<'a> Waveform<'a> {
    pub(super) fn new(transient: &'a Transient, probe: Probe) -> Waveform<'a> {
        Waveform { transient, probe }
    }

    pub fn steady_v(&self) -> f64 {
        self.probe.read(self.transient.steady_v())
    }

    /// The rate and the remaining volts of each exponential at `at`.
    fn terms(&self, at: Time) -> impl Iterator<Item = (f64, f64)> {
        /// Less than this is not worth its exponential.
        const NOTHING_V: f64 = 1e-10;
        let Waveform { transient, probe } = *self;
        transient.live_modes(at).filter_map(move |(mode, rate, weight)| {
            let first_v = weight * probe.read(transient.modes().shapes.row(mode));
            (first_v.abs() > NOTHING_V).then(|| (rate, first_v * transient.remaining(rate, at)))
        })
    }

    pub fn voltage(&self, at: Time) -> f64 {
        self.terms(at).fold(self.steady_v(), |sum, (_, volts)| sum + volts)
    }

    /// ∫ V dt, of every mode however brief.
    pub fn volt_seconds(&self, from: Time, to: Time) -> f64 {
        let span_s = (to - from).seconds();
        let died = |(rate, volts): (f64, f64)| -volts * libm::expm1(-rate * span_s) / rate;
        self.steady_v() * span_s + self.terms(from).map(died).sum::<f64>()
    }

    /// The lowest and highest voltage from `from` to `to`; a peak between them is within 2 %.
    pub fn extremes(&self, from: Time, to: Time) -> (f64, f64) {
        const VISIBLE_V: f64 = 1e-3;
        let (first, last) = (self.voltage(from), self.voltage(to));
        let (mut low, mut high) = (first.min(last), first.max(last));
        let mut at = from;
        while at < to {
            let (mut above_v, mut below_v, mut fastest) = (0.0, 0.0, 0.0);
            for (rate, volts) in self.terms(at) {
                *(if volts > 0.0 { &mut above_v } else { &mut below_v }) += volts.abs();
                if volts.abs() > VISIBLE_V / 10.0 {
                    fastest = rate;
                }
            }
            let voltage = self.steady_v() + above_v - below_v;
            low = low.min(voltage);
            high = high.max(voltage);
            // Terms of one sign alone cannot turn round.
            if f64::min(above_v, below_v) < VISIBLE_V {
                break;
            }
            let step = Time::from_seconds(0.25 / fastest);
            at += step.max(Time::from_picos((at - from).picos() / 3 + 1));
        }
        (low, high)
    }

    /// Whether the voltage is above `level_v` at `at`, and a later time before which that holds.
    pub fn side_of(&self, level_v: f64, at: Time) -> (bool, Time) {
        let above = self.voltage(at) > level_v;
        let away = if above { 1.0 } else { -1.0 };
        let (mut margin_v, mut closing_v, mut closing_v_per_s) =
            (away * (self.steady_v() - level_v), 0.0, 0.0);
        for (rate, volts) in self.terms(at) {
            margin_v += away * volts;
            // Only a term on the far side from the level brings the voltage nearer as it dies.
            if away * volts > 0.0 {
                closing_v += away * volts;
                closing_v_per_s += away * volts * rate;
            }
        }
        if closing_v <= margin_v {
            return (above, Time::NEVER);
        }
        let safe_ps = margin_v / closing_v_per_s * Time::PICOS_PER_SECOND as f64;
        (above, at + Time::from_picos((safe_ps as u64).max(1)))
    }
}
