//! What each COM does in the steps: its turns, and how it is held between them.

use super::Swing;
use super::steps::{Step, glitch_s};
use files::Board;

/// Times are summed over all of the model's frames.
#[derive(Clone, Copy, Debug, Default)]
pub struct Com {
    pub high_s: f64,
    pub low_s: f64,
    /// Whether it is selected at one level only.
    pub is_one_sided: bool,
    /// For how long it is at one end while another COM is at the other, with no telling which is meant.
    pub tied_s: f64,
    /// For how long it is selected with another COM that shares a SEG with it.
    pub shared_s: f64,
    /// For how long it is selected with an earlier COM of any kind.
    pub following_s: f64,
    /// While another COM is selected: for how long in all, floating, and at an end of the swing.
    pub idle_s: f64,
    pub floating_s: f64,
    pub at_end_s: f64,
    /// The mean voltage that it is then held at.
    pub idle_v: f64,
    /// How far that level swings against the selected COM's, as a share of the swing.
    pub idle_swing: f64,
}

impl Com {
    pub(super) fn each(board: &Board, swing: Swing, steps: &[Step], frames: usize) -> Vec<Com> {
        let whole_s: f64 = steps.iter().map(Step::seconds).sum();
        let glitches_s = glitch_s(whole_s / frames as f64) * frames as f64;
        let of = |index: usize| {
            let mut com = Com::default();
            for step in steps.iter().filter(|step| step.polarity() != 0.0) {
                if step.idles(index) {
                    com.note_idle(index, swing, step);
                } else {
                    com.note_turn(board, index, step);
                }
            }
            com.is_one_sided = com.high_s.min(com.low_s) < glitches_s;
            if com.selected_s() < glitches_s {
                com = Com { high_s: 0.0, low_s: 0.0, is_one_sided: false, ..com };
            }
            let held_s = com.idle_s - com.floating_s;
            if held_s > 0.0 {
                com.idle_v /= held_s;
                com.idle_swing /= held_s;
            }
            com
        };
        (0..board.glass.coms.len()).map(of).collect()
    }

    pub fn selected_s(&self) -> f64 {
        self.high_s + self.low_s
    }

    pub fn is_selected(&self) -> bool {
        self.selected_s() > 0.0
    }

    pub fn idles_at_an_end(&self) -> bool {
        self.is_selected()
            && (self.at_end_s > 0.2 * self.idle_s || self.tied_s > 0.5 * self.selected_s())
    }

    pub fn idles_floating(&self) -> bool {
        self.floating_s > 0.2 * self.idle_s
    }

    fn note_turn(&mut self, board: &Board, index: usize, step: &Step) {
        let (sign, seconds) = (step.signs[index], step.seconds());
        if sign > 0.0 {
            self.high_s += seconds;
        } else {
            self.low_s += seconds;
        }
        if step.is_tied(index) {
            self.tied_s += seconds;
        }
        if step.signs[..index].contains(&sign) {
            self.following_s += seconds;
        }
        let mut alike =
            (0..step.signs.len()).filter(|&com| com != index && step.signs[com] == sign);
        if alike.any(|other| share_a_seg(board, index, other)) {
            self.shared_s += seconds;
        }
    }

    fn note_idle(&mut self, index: usize, swing: Swing, step: &Step) {
        let seconds = step.seconds();
        self.idle_s += seconds;
        let Some(held_v) = step.sums.held_v(index) else {
            self.floating_s += seconds;
            return;
        };
        self.idle_v += held_v * seconds;
        self.idle_swing -= swing.level(held_v) * step.polarity() * seconds;
        if swing.is_at_end(swing.middle_v() + step.sums.firm_v(index, swing.middle_v())) {
            self.at_end_s += seconds;
        }
    }
}

fn share_a_seg(board: &Board, one: usize, other: usize) -> bool {
    let on = |com: usize| board.glass.segments.iter().filter(move |it| it.com == com);
    on(one).any(|mine| on(other).any(|theirs| theirs.seg == mine.seg))
}
