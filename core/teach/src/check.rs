//! What a step asks of the simulation.

use mcu::Time;

use super::{Step, prose, segment};
use expect::bounds::Bounds;
use files::Board;
use input::InputError;
use input::Table;
use input::value::Unit;
use run::{Bench, Report, SegmentReport};

pub const KEYS: &[&str] =
    &["hint", "segments", "shows", "rms", "dc", "contrast", "frame_rate", "vcc"];
/// Long enough for the crystal and the meter to forget a knob's last position.
const SETTLING: Time = Time::from_millis(1200);

#[derive(Clone, Debug)]
pub struct Check {
    segments: Segments,
    demand: Demand,
    hint: String,
}

#[derive(Clone, Debug)]
enum Segments {
    All,
    Probed,
    Named(Vec<String>),
}

#[derive(Clone, Debug)]
enum Demand {
    Shows(String),
    Rms(Bounds),
    Dc(Bounds),
    Contrast(Bounds),
    FrameRate(Bounds),
    Vcc(Bounds),
}

impl Step {
    /// Lets a copy of the bench settle, so the answer is the same paused or in slow motion.
    /// The error gives what was measured, and the hint of the first check that fails.
    pub fn judge(&self, bench: &Bench, probed: usize) -> Result<(), String> {
        let mut bench = bench.clone();
        bench.clear_traps();
        bench.run_until(bench.now() + SETTLING);
        let report = bench.report();
        self.checks.iter().try_for_each(|check| match check.fault(&report, probed) {
            Some(fault) => Err(format!("{fault}. {}", check.hint)),
            None => Ok(()),
        })
    }
}

impl Check {
    pub fn read(table: Table, board: &Board) -> Result<Check, InputError> {
        let mut demands = Vec::new();
        demands.extend(table.get("shows").map(|item| item.name().map(Demand::Shows)));
        let mut bounded = |key, unit, demand: fn(Bounds) -> Demand| {
            demands.extend(table.get(key).map(|item| Bounds::read_size(item, unit).map(demand)));
        };
        bounded("rms", Unit::Volts, Demand::Rms);
        bounded("dc", Unit::Volts, Demand::Dc);
        bounded("contrast", Unit::Ratio, Demand::Contrast);
        bounded("frame_rate", Unit::Hertz, Demand::FrameRate);
        bounded("vcc", Unit::Volts, Demand::Vcc);
        let Ok([demand]) = <[_; 1]>::try_from(demands) else {
            return Err(table.error(format!("a check takes one of {}", KEYS[2..].join(", "))));
        };
        let segments = match table.get("segments") {
            None => Segments::All,
            Some(item) if item.name().is_ok_and(|name| name.eq_ignore_ascii_case("probed")) => {
                Segments::Probed
            }
            Some(item) => {
                let name = |item| Ok(board.glass.segments[segment(item, board)?].name.clone());
                let names = item.list().into_iter().map(name);
                Segments::Named(names.collect::<Result<_, InputError>>()?)
            }
        };
        Ok(Check { segments, demand: demand?, hint: prose(table, "hint")? })
    }

    fn fault(&self, report: &Report, probed: usize) -> Option<String> {
        let worst = |bounds: Bounds, value: fn(&SegmentReport) -> f64, say: fn(f64) -> String| {
            let chosen = report.segments.iter().enumerate().filter(|(index, segment)| match &self
                .segments
            {
                Segments::All => true,
                Segments::Probed => *index == probed,
                Segments::Named(names) => names.contains(&segment.name),
            });
            let excess = |segment: &SegmentReport| bounds.excess(value(segment));
            match chosen.map(|(_, segment)| segment).max_by(|a, b| excess(a).total_cmp(&excess(b)))
            {
                Some(segment) => (excess(segment) > 0.0)
                    .then(|| format!("Segment {} has {}", segment.name, say(value(segment)))),
                None => Some("The glass no longer has the segment to measure".into()),
            }
        };
        match self.demand {
            Demand::Shows(ref text) => match report.text.trim() {
                shown if shown == text => None,
                "" => Some("The glass is blank".into()),
                shown if shown.contains('?') => {
                    Some("The glass shows a shape that is no digit".into())
                }
                shown => Some(format!("The glass reads “{shown}”")),
            },
            Demand::Rms(bounds) => worst(bounds, |s| s.rms_v, |v| format!("{v:.2} V RMS")),
            Demand::Dc(bounds) => {
                worst(bounds, |s| s.dc_v.abs(), |v| format!("{:.0} mV of DC", v * 1e3))
            }
            Demand::Contrast(bounds) => {
                worst(bounds, |s| s.contrast, |share| format!("{:.0} % contrast", share * 100.0))
            }
            Demand::FrameRate(bounds) => match report.frame_hz {
                Some(hz) => {
                    (bounds.excess(hz) > 0.0).then(|| format!("The frame rate is {hz:.1} Hz"))
                }
                None => Some("No steady frame rate can be measured".into()),
            },
            Demand::Vcc(bounds) => {
                (bounds.excess(report.vcc_v) > 0.0).then(|| format!("VCC is {:.2} V", report.vcc_v))
            }
        }
    }
}
