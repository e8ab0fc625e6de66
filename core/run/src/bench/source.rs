//! The run in terms of the author's source lines. They need an ELF with line tables.

use lcd::circuit::Probe;
use mcu::Time;

use super::stack::Place;
use super::{Bench, Checkpoints};

/// How far from a click an edge is looked for.
const EDGE_REACH: Time = Time::from_millis(200);
/// Of the supply.
const MIN_EDGE: f64 = 0.05;
const MAX_LINE_TIME: Time = Time::from_millis(2_000);

impl Bench {
    /// The line in one of `files` that is running, or that has called the code which is.
    pub fn place(&mut self, files: &[&str]) -> Option<Place> {
        let stack = self.bare_call_stack();
        let mut places = stack.frames.into_iter().filter_map(|frame| frame.place);
        let found = places.find(|place| files.contains(&place.file.as_str()));
        if found.is_some() || stack.reaches_main {
            return found;
        }
        let addresses = self.chip.inspect().callers(&mut self.rig).into_iter();
        let lines = &self.firmware.symbols().lines;
        let mut places = addresses.filter_map(|address| lines.at(address));
        let (file, line) = places.find(|(file, _)| files.contains(file))?;
        Some(Place { file: file.to_owned(), line })
    }

    /// Makes these the only breakpoints.
    pub fn break_at(&mut self, places: &[Place]) {
        let lines = &self.firmware.symbols().lines;
        let addresses = places.iter().flat_map(|place| lines.starts_of(&place.file, place.line));
        self.break_at_addresses(addresses.collect());
    }

    fn break_at_addresses(&mut self, addresses: Vec<u32>) {
        for old in self.breakpoints().to_vec().into_iter().filter(|old| !addresses.contains(old)) {
            self.set_breakpoint(old, false);
        }
        for address in addresses {
            if !self.breakpoints().contains(&address) {
                self.set_breakpoint(address, true);
            }
        }
    }

    /// Sets breakpoints on every other line of `files`, and gives the time to run until.
    pub fn prepare_line_step(&mut self, files: &[&str]) -> Time {
        let (here, pc) = (self.place(files), self.pc());
        let is_here =
            |file, line| here.as_ref().is_some_and(|at| at.file == file && at.line == line);
        let others = self.firmware.symbols().lines.statements().filter(|&(address, file, line)| {
            files.contains(&file) && !is_here(file, line) && address != pc
        });
        self.break_at_addresses(others.map(|(address, ..)| address).collect());
        self.now + MAX_LINE_TIME
    }

    /// The line that made the edge nearest to `near`, found by replaying the run up to it.
    pub fn cause_of_edge(
        &self,
        probe: Probe,
        near: Time,
        files: &[&str],
        checkpoints: &Checkpoints,
    ) -> Result<Place, &'static str> {
        let edge = self.nearest_edge(probe, near).ok_or("There is no edge near that point.")?;
        // Longer than any instruction, and than the delay of a gate.
        let before = edge - Time::from_seconds(8.0 / self.clock_hz() + 200e-9);
        let mut replay = self.clone();
        checkpoints.approach(&mut replay, before);
        replay.run_until(before);
        let mut cause =
            Err("That edge comes from a timer or from the board, not from an instruction.");
        while replay.chip.now() < edge {
            let (drives, place) = (replay.drives(), replay.place(files));
            let is_store = replay.chip.inspect().is_store_at(replay.pc());
            replay.run_until(replay.end_of_instruction());
            if is_store && replay.drives() != drives {
                cause = place.ok_or("That edge comes from code outside these files.");
            }
        }
        cause
    }

    fn nearest_edge(&self, probe: Probe, near: Time) -> Option<Time> {
        if probe.plus.max(probe.minus.unwrap_or(0)) >= self.board().nets.len() {
            return None;
        }
        let levels = self.rig.scope.pieces(near - EDGE_REACH, self.now.min(near + EDGE_REACH));
        let levels: Vec<(Time, f64)> = levels
            .map(|(piece, _)| (piece.transient.start(), piece.transient.waveform(probe).steady_v()))
            .collect();
        let edges = levels
            .windows(2)
            .filter(|pair| (pair[1].1 - pair[0].1).abs() > MIN_EDGE * self.vcc_v());
        edges.map(|pair| pair[1].0).min_by_key(|at| at.picos().abs_diff(near.picos()))
    }
}
