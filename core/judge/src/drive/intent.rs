//! What each segment is meant to be, from its SEG's drive in the steps that select its COM.

use mcu::Drive;
use rig::Rig;

use super::{DriveModel, Step};
use files::Board;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    Dark,
    Clear,
    /// Dark in some of its COM's steps, and clear in others.
    Torn,
    /// Its COM is never selected, or nothing drives its SEG.
    Unknown,
}

impl Intent {
    pub fn of(is_dark: bool) -> Intent {
        if is_dark { Intent::Dark } else { Intent::Clear }
    }
}

pub fn of_segments(board: &Board, rig: &Rig, model: &DriveModel) -> Vec<Intent> {
    let glass = &board.glass;
    let mut turns: Vec<Vec<&Step>> = vec![Vec::new(); glass.coms.len()];
    for step in model.lasting_steps() {
        let selected = turns.iter_mut().zip(&step.signs).filter(|(_, sign)| **sign != 0.0);
        selected.for_each(|(steps, _)| steps.push(step));
    }
    let seg_level = |step: &Step, electrode: usize| {
        let net = board.electrode_nets[electrode];
        // An output that is fought does not reach its level, but its pin still says what is meant.
        let pin = board.nets[net].pin.filter(|_| model.survey.nets[net].fought > 0.0);
        match pin.and_then(|pin| Some(model.piece_in(rig, step)?.drives.of(pin))) {
            Some(Drive::High) => 0.5,
            Some(Drive::Low) => -0.5,
            _ => model.swing.level(step.sums.mean_v(electrode)),
        }
    };
    let intents = glass.segments.iter().map(|segment| {
        let electrode = glass.coms.len() + segment.seg;
        let (mut dark_s, mut whole_s) = (0.0, 0.0);
        for step in &turns[segment.com] {
            whole_s += step.seconds();
            if model.theory.darkens(seg_level(step, electrode), step.signs[segment.com]) {
                dark_s += step.seconds();
            }
        }
        let is_afloat = model.floats_in_steps(rig, board.electrode_nets[electrode]);
        if whole_s == 0.0 || is_afloat {
            Intent::Unknown
        } else if (0.15..0.85).contains(&(dark_s / whole_s)) {
            Intent::Torn
        } else {
            Intent::of(dark_s > whole_s / 2.0)
        }
    });
    intents.collect()
}
