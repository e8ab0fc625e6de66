//! Finds each transient, or recalls it.
//!
//! A drive comes back to the same voltages in every frame. What follows from them
//! is then the same too, so recalling it changes no result.

use std::hash::BuildHasher;
use std::rc::Rc;

use mcu::Time;
use rustc_hash::FxBuildHasher;

use super::modes::ModeCache;
use super::setting::Setting;
use super::transient::Solution;
use super::{Branch, Capacitor, Transient};
use crate::memo::Memo;

/// Adding this and taking it off rounds a voltage to 58 pV. Without that, rounding noise keeps a
/// drive that never settles from repeating exactly.
const ROUNDER_V: f64 = 393_216.0;

#[derive(Clone, Debug)]
pub struct Solver {
    modes: ModeCache,
    /// By the bits of the branches' values.
    settings: Memo<Vec<u64>, Rc<Setting>>,
    /// By setting and a hash of the starting voltages.
    solutions: Memo<(u64, u64), Rc<Solution>>,
    /// By the solution before, how long that lasted, and the new setting.
    successors: Memo<(u64, Time, u64), Rc<Solution>>,
    decompositions_kept: u64,
    next_id: u64,
    key: Vec<u64>,
    start_v: Vec<f64>,
}

impl Solver {
    pub fn new(node_count: usize, capacitors: &[Capacitor]) -> Solver {
        Solver {
            modes: ModeCache::new(node_count, capacitors),
            settings: Memo::new(4 << 20),
            solutions: Memo::new(6 << 20),
            successors: Memo::new(6 << 20),
            decompositions_kept: 0,
            next_id: 0,
            key: Vec::new(),
            start_v: vec![0.0; node_count],
        }
    }

    pub fn decompositions(&self) -> u64 {
        self.modes.made()
    }

    /// With all capacitors empty.
    pub fn first(&mut self, branches: &[Branch]) -> Transient {
        let setting = self.setting(branches);
        self.solve(&setting, Time::ZERO)
    }

    pub fn next(&mut self, before: &Transient, at: Time, branches: &[Branch]) -> Transient {
        let setting = self.setting(branches);
        let key = (before.id(), before.unsettled_time(at), setting.id);
        if before.is_repeat()
            && let Some(known) = self.successors.get(&key)
        {
            return Transient::new(at, Rc::clone(known), true);
        }
        before.voltages(at, &mut self.start_v);
        self.start_v.iter_mut().for_each(|volts| *volts = (*volts + ROUNDER_V) - ROUNDER_V);
        let next = self.solve(&setting, at);
        if before.is_repeat() {
            self.successors.insert(key, Rc::clone(&next.solution), next.solution.bytes());
        }
        next
    }

    fn solve(&mut self, setting: &Setting, at: Time) -> Transient {
        let hash = |hash: u64, volts: &f64| FxBuildHasher.hash_one((hash, volts.to_bits()));
        let key = (setting.id, self.start_v.iter().fold(0, hash));
        let known = self.solutions.get(&key).filter(|known| known.start_v() == self.start_v);
        if let Some(known) = known {
            return Transient::new(at, Rc::clone(known), true);
        }
        self.next_id += 1;
        let solution = Rc::new(Solution::new(self.next_id, setting, &self.start_v));
        self.solutions.insert(key, Rc::clone(&solution), solution.bytes());
        Transient::new(at, solution, false)
    }

    fn setting(&mut self, branches: &[Branch]) -> Rc<Setting> {
        self.key.clear();
        self.key.extend(branches.iter().flat_map(|b| [b.siemens.to_bits(), b.source_v.to_bits()]));
        if let Some(known) = self.settings.get(&self.key) {
            return Rc::clone(known);
        }
        let modes = self.modes.modes(branches);
        self.let_go_of_old_modes();
        let mut injected_a = vec![0.0; self.start_v.len()];
        for branch in branches.iter().filter(|branch| branch.to.is_none()) {
            injected_a[branch.from] += branch.siemens * branch.source_v;
        }
        let mut held_v = injected_a.clone();
        modes.transfer_ohms.combine_rows(&injected_a, &mut held_v);
        self.next_id += 1;
        let setting = Rc::new(Setting { id: self.next_id, modes, held_v });
        self.settings.insert(self.key.clone(), Rc::clone(&setting), 12 * self.key.len());
        setting
    }

    /// What is recalled here would keep the decompositions alive that their own cache has dropped.
    fn let_go_of_old_modes(&mut self) {
        let kept = self.modes.kept();
        if kept < std::mem::replace(&mut self.decompositions_kept, kept) {
            self.forget();
        }
    }

    pub fn forget(&mut self) {
        self.settings.clear();
        self.solutions.clear();
        self.successors.clear();
    }
}
