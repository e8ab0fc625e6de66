//! From a flaw that has been weighed to what makes it, as far as the pins and the board show that.

pub mod idle;
pub mod pins;
mod reason;
mod segs;
mod supply;
pub mod timing;

use super::evidence::Evidence;
use super::wording::{Tense, Words};
use crate::drive::DriveModel;
pub use reason::Reason;

#[derive(Clone, Debug)]
pub struct Cause {
    /// One, or more where causes add up.
    pub reasons: Vec<Reason>,
    pub words: Words,
    pub fix: Option<String>,
    /// Whether its figure comes and goes, so that the worst is the one to tell.
    pub is_fitful: bool,
    /// Whether a pull-up within the data sheet's range would remove it.
    pub suits_some_pull_up: bool,
}

impl Cause {
    pub fn new(reason: Reason, say: impl Fn(Tense) -> String, fix: impl Into<String>) -> Cause {
        Cause { fix: Some(fix.into()), ..Cause::without_fix(reason, say) }
    }

    pub fn without_fix(reason: Reason, say: impl Fn(Tense) -> String) -> Cause {
        let (reasons, words) = (vec![reason], Words::new(say));
        Cause { reasons, words, fix: None, is_fitful: false, suits_some_pull_up: false }
    }

    pub fn reason(&self) -> Reason {
        self.reasons[0]
    }
}

/// The ways in which a drive can differ from a flawless one, as one segment feels them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// Its COM is held at the wrong idle level, or is slow to get there.
    IdleLevel,
    IdleLag,
    /// Its COM does not reach the end of the span when selected.
    SelectedLevel,
    /// High and low steps differ in length.
    Polarities,
    /// Its COM has more or less than its share of the frame.
    Turns,
    /// Its SEG's level in a COM's low step is not the inverse of that in the high one.
    SegInversion,
    /// Its SEG is not at its level for all of a step.
    SegEdges,
    /// It gets a voltage while no COM is selected.
    Pause,
    /// Even a flawless drive of this span would not suit the glass.
    Supply {
        is_dark: bool,
    },
}

/// None where the evidence does not show what makes the flaw.
pub fn of_flaw(
    evidence: &Evidence,
    model: &DriveModel,
    segment: usize,
    flaw: Flaw,
) -> Option<Cause> {
    let com = evidence.board.glass.segments[segment].com;
    match flaw {
        Flaw::IdleLevel => idle::level(evidence, model, com),
        Flaw::IdleLag => idle::lag(evidence, model, com),
        Flaw::SelectedLevel => idle::selected_level(evidence, model, com),
        Flaw::Polarities => timing::polarities(evidence, model),
        Flaw::Turns => timing::turns(evidence, model),
        Flaw::SegInversion => segs::inversion(evidence, model, segment),
        Flaw::SegEdges => segs::edges(evidence, model, segment),
        Flaw::Pause => segs::pause(evidence, model, segment),
        Flaw::Supply { is_dark } => supply::cause(evidence, model, is_dark),
    }
}
