//! A timer's counter and waveform generator, in ticks of the timer's clock.
//!
//! As in the data sheet's timing diagrams, what belongs to a count (a match, TOP, BOTTOM) happens
//! on the tick that leaves it.

use super::MAX_CHANNELS;
use super::table::{Mode, Top, Waveform};

/// A set of the flags that a counter raises.
pub(super) type Raised = u8;
pub(super) const MATCH: [Raised; MAX_CHANNELS] = [1, 2];
pub(super) const OVERFLOW: Raised = 4;
pub(super) const CAPTURE: Raised = 8;

/// Two periods' worth. A look ahead that finds nothing by then asks to be repeated there.
const MARKS_LOOKED_AHEAD: usize = 12;

/// What a match does to the output. Counting down, and at BOTTOM in fast PWM, it is the reverse.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Action {
    #[default]
    Disconnected,
    Toggle,
    Clear,
    Set,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Compare {
    /// What the counter is compared with.
    pub active: u16,
    /// What the firmware last wrote.
    pub buffer: u16,
    pub action: Action,
    /// The OC latch.
    pub output: bool,
    /// It finds no match, though it may still be TOP.
    disabled: bool,
}

impl Compare {
    pub fn act_on_match(&mut self, counting_down: bool) {
        match self.action {
            Action::Toggle => self.output = !self.output,
            _ => self.take_side(!counting_down),
        }
    }

    /// Gives a PWM output the level that it has while the count is above, or below, the match.
    fn take_side(&mut self, above: bool) {
        match self.action {
            Action::Clear => self.output = !above,
            Action::Set => self.output = above,
            Action::Disconnected | Action::Toggle => {}
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Counter {
    pub count: u16,
    /// ICR.
    pub capture: u16,
    pub compares: [Compare; MAX_CHANNELS],
    mode: Mode,
    max: u16,
    counting_down: bool,
    /// A write to the count blocks all matches on the next tick.
    matches_blocked: bool,
}

impl Counter {
    pub fn new(max: u16, mode: Mode) -> Counter {
        Counter {
            count: 0,
            capture: 0,
            compares: Default::default(),
            mode,
            max,
            counting_down: false,
            matches_blocked: false,
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn is_pwm(&self) -> bool {
        self.mode.waveform != Waveform::NonPwm
    }

    pub fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
        self.counting_down &= self.is_dual_slope();
        if !self.is_pwm() {
            self.latch_compares();
        }
    }

    pub fn set_count(&mut self, count: u16) {
        self.count = count;
        self.matches_blocked = true;
    }

    pub fn set_compare(&mut self, channel: usize, value: u16) {
        // With a fixed TOP, the bits above it are masked as the register is written.
        let mask = if let Top::Fixed(top) = self.mode.top { top } else { self.max };
        self.compares[channel].buffer = value & mask;
        if !self.is_pwm() {
            self.latch_compares();
        }
    }

    pub fn disable_matches(&mut self, disabled: [bool; MAX_CHANNELS]) {
        self.compares.iter_mut().zip(disabled).for_each(|(compare, off)| compare.disabled = off);
    }

    /// Counts `ticks` times. Once a state comes round again, whole periods are left out.
    pub fn advance(&mut self, mut ticks: u64) -> Raised {
        let mut raised = 0;
        let (mut earlier, mut ticks_then, mut marks) = (*self, ticks, 0_u32);
        loop {
            let plain = self.plain_ticks();
            if ticks <= plain.into() {
                self.glide(ticks as u16);
                return raised;
            }
            self.glide(plain);
            raised |= self.tick();
            ticks -= u64::from(plain) + 1;
            // Brent's cycle detection.
            marks += 1;
            if *self == earlier {
                ticks %= ticks_then - ticks;
            } else if marks.is_power_of_two() {
                earlier = *self;
                ticks_then = ticks;
            }
        }
    }

    /// No output changes, and none of `wanted` is raised, before this many ticks.
    pub fn ticks_to_event(mut self, wanted: Raised) -> u64 {
        let outputs = |counter: &Counter| counter.compares.map(|compare| compare.output);
        let before = outputs(&self);
        let mut ticks = 0;
        for _ in 0..MARKS_LOOKED_AHEAD {
            let plain = self.plain_ticks();
            self.glide(plain);
            ticks += u64::from(plain) + 1;
            if self.tick() & wanted != 0 || outputs(&self) != before {
                break;
            }
        }
        ticks
    }

    /// How many ticks from here do nothing but add one.
    pub fn plain_ticks_up(&self) -> u16 {
        if self.counting_down { 0 } else { self.plain_ticks() }
    }

    fn is_dual_slope(&self) -> bool {
        matches!(self.mode.waveform, Waveform::PhaseCorrect | Waveform::PhaseAndFrequencyCorrect)
    }

    /// A dual slope's BOTTOM is any count of zero: one that it starts from, or wraps to, as well.
    fn is_at_bottom(&self) -> bool {
        self.count == 0 && self.is_dual_slope()
    }

    fn top(&self) -> u16 {
        match self.mode.top {
            Top::Fixed(top) => top,
            Top::CompareA => self.compares[0].active,
            Top::Capture => self.capture,
        }
    }

    /// How many ticks from here do nothing but count.
    fn plain_ticks(&self) -> u16 {
        if self.matches_blocked || self.is_at_bottom() {
            return 0;
        }
        // A mark that lies behind wraps round to a distance beyond the end of the slope.
        let [a, b] = self.compares.map(|compare| compare.active);
        if self.counting_down {
            self.count.min(self.count.wrapping_sub(a)).min(self.count.wrapping_sub(b))
        } else {
            let ahead = |mark: u16| mark.wrapping_sub(self.count);
            ahead(self.max).min(ahead(self.top())).min(ahead(a)).min(ahead(b))
        }
    }

    fn glide(&mut self, ticks: u16) {
        self.count = if self.counting_down { self.count - ticks } else { self.count + ticks };
    }

    fn tick(&mut self) -> Raised {
        let blocked = std::mem::take(&mut self.matches_blocked);
        let top_is_missed = blocked && !matches!(self.mode.top, Top::Fixed(_));
        let at_bottom = self.is_at_bottom();
        self.counting_down &= !at_bottom;
        let at_top = self.count == self.top() && !self.counting_down && !top_is_missed;
        self.counting_down |= at_top && !at_bottom && self.is_dual_slope();
        let mut raised = if at_top && self.mode.top == Top::Capture { CAPTURE } else { 0 };
        for (compare, flag) in self.compares.iter_mut().zip(MATCH) {
            if compare.active == self.count && !blocked && !compare.disabled {
                compare.act_on_match(self.counting_down);
                raised |= flag;
            }
        }
        let overflows = if self.is_dual_slope() {
            self.step_dual_slope(at_top, at_bottom);
            at_bottom
        } else {
            self.step_single_slope(at_top)
        };
        if overflows { raised | OVERFLOW } else { raised }
    }

    /// Returns whether it overflows.
    fn step_single_slope(&mut self, at_top: bool) -> bool {
        let at_max = self.count == self.max;
        self.count = if at_top || at_max { 0 } else { self.count + 1 };
        if !self.is_pwm() {
            return at_max;
        }
        // A count that has missed TOP wraps from MAX without starting a new period.
        if at_top {
            self.latch_compares();
            self.compares.iter_mut().for_each(|compare| compare.take_side(false));
        }
        at_top
    }

    fn step_dual_slope(&mut self, at_top: bool, at_bottom: bool) {
        let latches_at_top = self.mode.waveform == Waveform::PhaseCorrect;
        if if latches_at_top { at_top } else { at_bottom } {
            self.latch_compares();
        }
        // The pulse stays symmetric about BOTTOM even if the match on the way up was missed.
        for compare in &mut self.compares {
            if at_bottom && compare.active == 0 {
                compare.take_side(true);
            } else if at_top && compare.active <= self.count {
                compare.take_side(compare.active < self.count);
            }
        }
        if self.counting_down {
            self.count -= 1;
        } else if !(at_top && self.top() == 0) {
            self.count = self.count.wrapping_add(1) & self.max;
        }
    }

    fn latch_compares(&mut self) {
        self.compares.iter_mut().for_each(|compare| compare.active = compare.buffer);
    }
}
