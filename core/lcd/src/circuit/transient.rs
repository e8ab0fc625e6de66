//! The voltages of all nodes from one change to the next: a steady part plus dying modes.

use std::rc::Rc;

use mcu::Time;

use super::matrix::add_scaled;
use super::modes::Modes;
use super::setting::Setting;
use super::{Probe, Waveform};

/// After this many time constants a mode has fallen below a billionth, and counts as gone.
pub const SETTLED: f64 = 21.0;

/// A mode that starts below this at every node is rounding noise.
const NOISE_V: f64 = 1e-12;

/// A transient apart from when it starts.
#[derive(Debug)]
pub struct Solution {
    id: u64,
    modes: Rc<Modes>,
    /// The steady voltages, how much of each mode there is at the start, and the first voltages.
    values: Box<[f64]>,
    /// From then on no mode is left.
    settling_time: Time,
}

impl Solution {
    pub(super) fn new(id: u64, setting: &Setting, start_v: &[f64]) -> Solution {
        let modes = Rc::clone(&setting.modes);
        let mut values: Box<[f64]> = [&setting.held_v, start_v, start_v].concat().into();
        let (steady_v, weights) = values[..2 * start_v.len()].split_at_mut(start_v.len());
        weights.fill(0.0);
        for (node, (start, steady)) in start_v.iter().zip(&*steady_v).enumerate() {
            add_scaled(weights, modes.excitation.row(node), start - steady);
        }
        for (mode, weight) in weights.iter_mut().enumerate() {
            if mode < modes.kept_charges {
                add_scaled(steady_v, modes.shapes.row(mode), std::mem::take(weight));
            } else if weight.abs() * modes.peaks_v[mode] < NOISE_V {
                *weight = 0.0;
            }
        }
        let slowest = weights.iter().position(|&weight| weight != 0.0);
        let settling_s = slowest.map_or(0.0, |mode| 1.01 * SETTLED / modes.rates[mode] + 1e-12);
        Solution { id, modes, values, settling_time: Time::from_seconds(settling_s) }
    }

    fn part(&self, index: usize) -> &[f64] {
        let nodes = self.modes.rates.len();
        &self.values[index * nodes..][..nodes]
    }

    pub(super) fn start_v(&self) -> &[f64] {
        self.part(2)
    }

    pub(super) fn bytes(&self) -> usize {
        80 + size_of_val(&*self.values)
    }
}

#[derive(Clone, Debug)]
pub struct Transient {
    start: Time,
    pub(super) solution: Rc<Solution>,
    is_repeat: bool,
}

impl Transient {
    pub(super) fn new(start: Time, solution: Rc<Solution>, is_repeat: bool) -> Transient {
        Transient { start, solution, is_repeat }
    }

    pub fn start(&self) -> Time {
        self.start
    }

    /// Transients of one circuit that share it are the same but for their start.
    pub fn id(&self) -> u64 {
        self.solution.id
    }

    /// Whether the circuit has lately had the same one.
    pub fn is_repeat(&self) -> bool {
        self.is_repeat
    }

    /// How long it has lasted by `at`, or else how long it took to settle.
    pub fn unsettled_time(&self, at: Time) -> Time {
        (at - self.start).min(self.solution.settling_time)
    }

    pub(super) fn modes(&self) -> &Modes {
        &self.solution.modes
    }

    /// Where each node would end up if nothing changed.
    pub fn steady_v(&self) -> &[f64] {
        self.solution.part(0)
    }

    /// Whether `node` has no resistive path to a rail.
    pub fn is_floating(&self, node: usize) -> bool {
        self.modes().floating[node]
    }

    /// The resistance from `node` to the rails, by all paths together. Infinite if it floats.
    pub fn ohms_at(&self, node: usize) -> f64 {
        let modes = self.modes();
        if modes.floating[node] { f64::INFINITY } else { modes.transfer_ohms[(node, node)] }
    }

    /// The modes that have not died by `at`: the index, rate and first weight of each.
    pub(super) fn live_modes(&self, at: Time) -> impl Iterator<Item = (usize, f64, f64)> {
        let elapsed_s = (at - self.start).seconds();
        let modes = self.modes().rates.iter().zip(self.solution.part(1)).enumerate();
        modes
            .map(|(mode, (&rate, &weight))| (mode, rate, weight))
            .take_while(move |(_, rate, _)| rate * elapsed_s < SETTLED)
            .filter(|(_, _, weight)| *weight != 0.0)
    }

    /// The share of a mode that is left at `at`.
    pub(super) fn remaining(&self, rate: f64, at: Time) -> f64 {
        if at > self.start { libm::exp(-rate * (at - self.start).seconds()) } else { 1.0 }
    }

    /// Writes the voltage of every node at `at`.
    pub fn voltages(&self, at: Time, out: &mut [f64]) {
        out.copy_from_slice(self.steady_v());
        for (mode, rate, weight) in self.live_modes(at) {
            add_scaled(out, self.modes().shapes.row(mode), weight * self.remaining(rate, at));
        }
    }

    pub fn waveform(&self, probe: Probe) -> Waveform<'_> {
        Waveform::new(self, probe)
    }

    /// The memory that it takes beyond what it shares with earlier ones.
    pub fn bytes(&self) -> usize {
        if self.is_repeat { 0 } else { self.solution.bytes() }
    }

    /// The memory of the decomposition.
    pub fn shared_bytes(&self) -> usize {
        self.modes().bytes()
    }
}
