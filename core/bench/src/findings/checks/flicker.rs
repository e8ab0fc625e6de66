//! `flicker`: frames so slow that the eye sees them.

use crate::Level;
use crate::drive::Intent;
use crate::findings::causes::{Cause, Reason};
use crate::findings::evidence::Evidence;
use crate::findings::found::Found;
use crate::findings::wording::{Tense, Words, seconds};

pub const CODE: &str = "flicker";
/// The least that glass makers ask for.
const LEAST_HZ: f64 = 30.0;
const ADVISED_HZ: f64 = 60.0;

pub fn check(evidence: &Evidence) -> Option<Found> {
    let hz = evidence.seen.measurement.frame_hz.filter(|&hz| hz < LEAST_HZ * 0.999)?;
    let model = evidence.drive.as_ref()?;
    let mut segments: Vec<usize> = (0..model.intents.len()).collect();
    segments.retain(|&segment| model.intents[segment] == Intent::Dark);
    let symptom = Words::new(|Tense { is, .. }| {
        format!("The frame rate {is} {hz:.1} Hz, and glass flickers below {LEAST_HZ} Hz")
    });
    let (steps, dead_share) = (2 * model.theory.turns, model.theory.dead_share);
    let lengths = |hz: f64| {
        let step = seconds((1.0 - dead_share) / hz / steps as f64);
        match dead_share {
            0.02.. => format!("{step}, and {} of dead time", seconds(dead_share / hz)),
            _ => step,
        }
    };
    let say = |Tense { has, .. }| format!("A frame {has} {steps} steps of {}", lengths(hz));
    let fix = format!(
        "For {ADVISED_HZ} Hz, use steps of {}, best from a timer interrupt",
        lengths(ADVISED_HZ)
    );
    let level = if hz < LEAST_HZ / 2.0 { Level::Error } else { Level::Warning };
    let found = evidence.on_segments(CODE, level, symptom, &segments).figures(hz, LEAST_HZ, "Hz");
    Some(found.because(Cause::new(Reason::SlowSteps, say, fix)))
}
