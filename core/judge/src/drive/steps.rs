//! Cuts frames into steps, and tells which COMs each selects.
//!
//! An [active](activity) COM is selected, unless the drive leaves its idle COMs active too: then
//! the selected one is the odd one out.

use lcd::exposure::Exposure;
use lcd::reading;
use mcu::Time;
use rig::survey::Survey;

use super::{Swing, activity};
use files::Board;

/// What lasts less than this in a frame is a glitch between steps.
pub fn glitch_s(frame_s: f64) -> f64 {
    (0.004 * frame_s).min(200e-6)
}

pub struct Step {
    pub sums: Exposure,
    /// For each COM: 1 if it is selected high, −1 if low, and else 0.
    pub signs: Vec<f64>,
    /// Whether all electrodes are at one level.
    pub is_dead: bool,
}

impl Step {
    pub fn seconds(&self) -> f64 {
        self.sums.seconds()
    }

    pub fn middle(&self) -> Time {
        self.sums.start + Time::from_picos((self.sums.end - self.sums.start).picos() / 2)
    }

    /// The first COM that is selected.
    pub fn selected(&self) -> Option<usize> {
        self.signs.iter().position(|&sign| sign != 0.0)
    }

    /// That COM's sign, or 0.
    pub fn polarity(&self) -> f64 {
        self.selected().map_or(0.0, |com| self.signs[com])
    }

    /// Whether this COM and another are at opposite ends, and either could be the selected one.
    pub fn is_tied(&self, com: usize) -> bool {
        self.signs[com] != 0.0 && self.signs.contains(&-self.signs[com])
    }

    /// Whether another COM is selected, and this one is not.
    pub fn idles(&self, com: usize) -> bool {
        self.signs[com] == 0.0 && self.polarity() != 0.0
    }
}

/// What a COM does over the whole time.
#[derive(Clone, Copy, PartialEq)]
enum Habit {
    /// It never changes, so it is never selected.
    Still,
    /// It is inactive while others are selected.
    Rests,
    /// It is active even then.
    Restless,
}

struct Frames<'a> {
    board: &'a Board,
    swing: Swing,
    slices: &'a [&'a Exposure],
    /// For each slice, each COM's sign if it is active.
    active: Vec<f64>,
    /// The SEGs, as electrodes, whose levels are the drive's own doing.
    driven_segs: Vec<usize>,
}

pub fn cut(
    board: &Board,
    survey: &Survey,
    swing: Swing,
    is_static: bool,
    slices: &[&Exposure],
) -> Vec<Step> {
    let frames = Frames::new(board, survey, swing, is_static, slices);
    let mut choices = if is_static { frames.static_choices() } else { frames.shared_choices() };
    frames.settle_ties(&mut choices);
    let mut steps: Vec<Step> = Vec::new();
    for (index, &slice) in slices.iter().enumerate() {
        let (signs, is_dead) = (choices.signs_in(index), choices.dead[index]);
        let is_tie = choices.ties[index];
        match steps.last_mut() {
            Some(last) if last.signs == signs && last.is_dead == is_dead && !is_tie => {
                last.sums.add(slice);
            }
            _ => steps.push(Step { sums: slice.clone(), signs: signs.to_vec(), is_dead }),
        }
    }
    steps
}

/// What each slice is taken for.
struct Choices {
    com_count: usize,
    signs: Vec<f64>,
    dead: Vec<bool>,
    /// Whether two COMs are at opposite ends, and either could be the selected one.
    ties: Vec<bool>,
}

impl Choices {
    fn signs_in(&self, slice: usize) -> &[f64] {
        &self.signs[slice * self.com_count..][..self.com_count]
    }

    fn signs_in_mut(&mut self, slice: usize) -> &mut [f64] {
        &mut self.signs[slice * self.com_count..][..self.com_count]
    }
}

impl<'a> Frames<'a> {
    fn new(
        board: &'a Board,
        survey: &Survey,
        swing: Swing,
        is_static: bool,
        slices: &'a [&'a Exposure],
    ) -> Frames<'a> {
        let active = activity::of_coms(board, survey, swing, is_static, slices);
        let net = |seg: usize| survey.nets[board.electrode_nets[seg]];
        let mut driven_segs: Vec<usize> =
            (board.glass.coms.len()..board.electrode_nets.len()).collect();
        driven_segs.retain(|&seg| net(seg).floating < 0.1 && net(seg).fought < 0.01);
        // A SEG that is stuck at the other end must not hide dead time.
        let is_dead_at = |volts: f64| {
            let all_there = |slice: &&Exposure| {
                let mut electrodes = driven_segs.iter().chain(&[0]);
                electrodes.all(|&it| (slice.mean_v(it) - volts).abs() < 0.15 * swing.volts())
            };
            slices.iter().copied().filter(all_there).any(|slice| slice.seconds() > 100e-6)
        };
        if driven_segs.iter().any(|&seg| !net(seg).swings())
            && ![swing.low_v, swing.high_v].into_iter().any(is_dead_at)
        {
            let stuck = driven_segs.iter().filter(|&&seg| !net(seg).swings()).count();
            if stuck == 1 {
                driven_segs.retain(|&seg| net(seg).swings());
            }
        }
        Frames { board, swing, slices, active, driven_segs }
    }

    fn com_count(&self) -> usize {
        self.board.glass.coms.len()
    }

    fn active_in(&self, slice: usize) -> &[f64] {
        &self.active[slice * self.com_count()..][..self.com_count()]
    }

    fn seconds_where(&self, is_counted: impl Fn(usize) -> bool) -> f64 {
        let counted = (0..self.slices.len()).filter(|&slice| is_counted(slice));
        counted.map(|slice| self.slices[slice].seconds()).sum()
    }

    fn segs_are_at(&self, slice: usize, volts: f64) -> bool {
        let is_there = |&seg: &usize| {
            (self.slices[slice].mean_v(seg) - volts).abs() < 0.15 * self.swing.volts()
        };
        self.driven_segs.iter().all(is_there)
    }

    /// Where the drive means a COM to be, which a load may keep it from.
    fn aim_v(&self, slice: usize, com: usize) -> f64 {
        match self.active_in(slice)[com] {
            0.0 => self.slices[slice].mean_v(com),
            sign => self.swing.middle_v() + sign * self.swing.volts() / 2.0,
        }
    }

    fn all_selected(&self) -> Choices {
        let none = vec![false; self.slices.len()];
        let (com_count, signs) = (self.com_count(), self.active.clone());
        Choices { com_count, signs, dead: none.clone(), ties: none }
    }

    /// Blank glass looks like nothing but dead time, and has none.
    fn static_choices(&self) -> Choices {
        let is_dead = |slice: usize| {
            let com = self.active_in(slice).iter().position(|&sign| sign != 0.0);
            let com_v = com.map(|com| self.slices[slice].mean_v(com));
            com_v.is_some_and(|volts| self.swing.is_at_end(volts) && self.segs_are_at(slice, volts))
        };
        let mut choices = self.all_selected();
        let share = self.seconds_where(is_dead) / self.seconds_where(|_| true);
        if (0.05..0.9).contains(&share) {
            for slice in (0..self.slices.len()).filter(|&slice| is_dead(slice)) {
                choices.dead[slice] = true;
                choices.signs_in_mut(slice).fill(0.0);
            }
        }
        choices
    }

    fn habit(&self, com: usize) -> Habit {
        // A step in which the firmware waits must not drown the others.
        let whole_s = self.seconds_where(|_| true);
        let turn_s = (0..self.com_count())
            .map(|com| self.seconds_where(|at| self.active_in(at)[com] != 0.0));
        let turn_s = turn_s.filter(|&seconds| seconds > 0.004 * whole_s).fold(whole_s, f64::min);
        let is_active = |slice: usize| self.active_in(slice)[com] != 0.0;
        let has_active = |slice: usize| self.active_in(slice).iter().any(|&sign| sign != 0.0);
        if self.seconds_where(is_active) < glitch_s(whole_s) {
            Habit::Still
        } else if self.seconds_where(|at| !is_active(at) && has_active(at))
            > (0.03 * whole_s).min(0.25 * turn_s)
        {
            Habit::Rests
        } else {
            Habit::Restless
        }
    }

    fn shared_choices(&self) -> Choices {
        let habits: Vec<Habit> = (0..self.com_count()).map(|com| self.habit(com)).collect();
        let with = |wanted: &[Habit]| -> Vec<usize> {
            (0..habits.len()).filter(|&com| wanted.contains(&habits[com])).collect()
        };
        let (moving, resting) = (with(&[Habit::Rests, Habit::Restless]), with(&[Habit::Rests]));
        let restless = with(&[Habit::Restless]);
        let usual_sign = self.usual_sign(&restless);
        // A lone COM with a blank row cannot be told from dead time.
        let darkens_any = matches!(moving[..], [only] if self.darkens_any(only));
        let mut choices = self.all_selected();
        for slice in 0..self.slices.len() {
            let active = self.active_in(slice);
            let first = moving.first().map_or(0.0, |&com| active[com]);
            let are_alike = moving.iter().all(|&com| active[com] == first);
            let count =
                |coms: &[usize], sign: f64| coms.iter().filter(|&&com| active[com] == sign).count();
            let resting_active = resting.len() - count(&resting, 0.0);
            let (high, low) = (count(&restless, 1.0), count(&restless, -1.0));
            if are_alike {
                let com_v = self.aim_v(slice, moving.first().copied().unwrap_or(0));
                let is_alone = moving.len() == 1 && first != 0.0;
                choices.dead[slice] = self.segs_are_at(slice, com_v) && (!is_alone || darkens_any);
                if choices.dead[slice] || resting_active != 1 && !is_alone {
                    choices.signs_in_mut(slice).fill(0.0);
                    continue;
                }
            }
            let idle_sign = match high.cmp(&low) {
                std::cmp::Ordering::Less => -1.0,
                std::cmp::Ordering::Greater => 1.0,
                std::cmp::Ordering::Equal => usual_sign,
            };
            choices.ties[slice] = resting_active == 0 && high > 0 && idle_sign == 0.0;
            let signs = choices.signs_in_mut(slice);
            for &com in &restless {
                if resting_active > 0 || high + low > 1 && signs[com] == idle_sign {
                    signs[com] = 0.0;
                }
            }
        }
        choices
    }

    fn darkens_any(&self, com: usize) -> bool {
        let darkening_s = self.seconds_where(|slice| {
            self.active_in(slice)[com] != 0.0
                && !self.segs_are_at(slice, self.slices[slice].mean_v(com))
        });
        darkening_s > 0.1 * self.seconds_where(|_| true)
    }

    /// The end at which idle COMs stay, or 0 for neither. Each COM joins them there in one of its
    /// two steps, which only the SEGs tell from dead time.
    fn usual_sign(&self, coms: &[usize]) -> f64 {
        let is_usual = |&sign: &f64| {
            let volts = self.swing.middle_v() + sign * self.swing.volts() / 2.0;
            let together_s = self.seconds_where(|slice| {
                coms.iter().all(|&com| self.active_in(slice)[com] == sign)
                    && !self.segs_are_at(slice, volts)
            });
            coms.len() > 1 && together_s > 0.05 * self.seconds_where(|_| true)
        };
        [1.0, -1.0].into_iter().find(is_usual).unwrap_or(0.0)
    }

    /// Two COMs that are always opposed show one picture or its counterpart, and only the reading
    /// tells which is meant. Where it does not, both COMs stay selected.
    fn settle_ties(&self, choices: &mut Choices) {
        let tied: Vec<usize> =
            (0..self.slices.len()).filter(|&slice| choices.ties[slice]).collect();
        let (glass, com_count) = (&self.board.glass, self.com_count());
        if com_count != 2 {
            return;
        }
        let darkens = |slice: usize, com: usize, seg: usize| {
            let level = self.swing.level(self.slices[slice].mean_v(com_count + seg));
            level * self.active_in(slice)[com] < 0.0
        };
        let row = |slice: usize| -> Vec<bool> {
            (0..glass.segs.len()).map(|seg| darkens(slice, 0, seg)).collect()
        };
        let longest = |slices: &mut dyn Iterator<Item = usize>| {
            slices.max_by_key(|&slice| self.slices[slice].end - self.slices[slice].start)
        };
        let Some(one) = longest(&mut tied.iter().copied()) else { return };
        let mut others = tied.iter().copied().filter(|&slice| row(slice) != row(one));
        let Some(other) = longest(&mut others) else { return };
        let oddities = |turns: [usize; 2]| {
            let segments = glass.segments.iter();
            let dark = segments.map(|it| f64::from(darkens(turns[it.com], it.com, it.seg)));
            let text = reading::text(glass, &dark.collect::<Vec<_>>());
            (text.matches('?').count(), text.matches(char::is_alphabetic).count())
        };
        let com_of_one = match oddities([one, other]).cmp(&oddities([other, one])) {
            std::cmp::Ordering::Less => 0,
            std::cmp::Ordering::Greater => 1,
            std::cmp::Ordering::Equal => return,
        };
        for slice in tied {
            let idle = if row(slice) == row(one) { 1 - com_of_one } else { com_of_one };
            choices.signs_in_mut(slice)[idle] = 0.0;
        }
    }
}
