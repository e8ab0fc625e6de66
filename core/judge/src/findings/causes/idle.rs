//! Why a COM is not at its level: how it is held, read off the circuit in the middle of a step.

use mcu::Drive;
use rig::scope::Piece;

use super::{Cause, Reason, pins};
use crate::drive::{DriveModel, Step};
use crate::findings::evidence::Evidence;
use crate::findings::wording::{Tense, Words, figure, listed, ohms, seconds, volts};
use files::board::End;
use input::value::Unit;

/// A step of this many time constants leaves no DC worth naming.
const STEP_IN_TIME_CONSTANTS: f64 = 80.0;

/// Why an idle COM is held at the wrong level. Others in the same state are named with it.
pub fn level(evidence: &Evidence, model: &DriveModel, com: usize) -> Option<Cause> {
    let own = Idle::of(evidence, model, com)?;
    if let Some(cause) = pins::swapped(evidence, own.net) {
        return Some(cause);
    }
    let reason = own.cause().reason();
    let is_alike = |other: &Idle| {
        let apart_v = (other.error_v().abs() - own.error_v().abs()).abs();
        apart_v < 0.1 * own.error_v().abs() && other.cause().reason() == reason
    };
    let all = (0..model.coms.len()).filter_map(|com| Idle::of(evidence, model, com));
    let alike: Vec<Idle> = all.filter(is_alike).collect();
    let (first, others) = alike.split_first().unwrap_or((&own, &[]));
    let others = evidence.com_names(&others.iter().map(|idle| idle.com).collect::<Vec<_>>());
    let likewise = match &others[..] {
        [] => String::new(),
        others => format!("; likewise {}", listed(others)),
    };
    let inner = first.cause();
    let (name, idle_v, right_v) = (first.name(), first.levels(), volts(first.right_v));
    let say = |tense: Tense| {
        let why = inner.words.in_tense(tense);
        let colon = if why.is_empty() { "" } else { ": " };
        let idles = tense.pick("idles", "idled");
        format!("{name} {idles} at {idle_v}, not {right_v}{colon}{why}{likewise}")
    };
    let names_it = |fix: &&String| fix.contains(name) && !others.is_empty();
    let for_all =
        inner.fix.as_ref().filter(names_it).map(|fix| format!("{fix}. Do the same for the others"));
    Some(Cause { words: Words::new(say), fix: for_all.or(inner.fix.clone()), ..inner })
}

/// A COM in the idle step in which it is held furthest from where it belongs.
struct Idle<'a> {
    evidence: &'a Evidence<'a>,
    model: &'a DriveModel,
    com: usize,
    net: usize,
    held_v: f64,
    right_v: f64,
    piece: Option<&'a Piece>,
}

impl<'a> Idle<'a> {
    fn of(evidence: &'a Evidence<'a>, model: &'a DriveModel, com: usize) -> Option<Idle<'a>> {
        let swing = model.swing;
        let right_v = |step: &Step| {
            swing.middle_v() + swing.volts() * step.polarity() * (model.theory.idle_share() - 0.5)
        };
        let steps = model.lasting_steps().filter(|step| step.idles(com) || step.is_tied(com));
        let held = steps.filter_map(|step| Some((step, step.sums.held_v(com)?)));
        let error_vs =
            |&(step, held_v): &(&Step, f64)| (held_v - right_v(step)).abs() * step.seconds();
        let (step, held_v) = held.max_by(|a, b| error_vs(a).total_cmp(&error_vs(b)))?;
        let (net, piece) = (evidence.com_nets()[com], model.piece_in(evidence.rig, step));
        let idle = Idle { evidence, model, com, net, held_v, right_v: right_v(step), piece };
        // The mean over a step has the glitches at its edges in it.
        let exact_v = idle.steady_piece().map(|piece| piece.transient.steady_v()[net]);
        Some(Idle { held_v: exact_v.unwrap_or(held_v), ..idle })
    }

    fn name(&self) -> &'a str {
        self.evidence.com_name(self.com)
    }

    /// Where it idles, in words.
    fn levels(&self) -> String {
        let steps = self
            .model
            .lasting_steps()
            .filter(|step| step.idles(self.com) || step.is_tied(self.com));
        let mut held_v = steps.filter_map(|step| step.sums.held_v(self.com));
        match held_v.find(|other_v| (other_v - self.held_v).abs() > 0.8 * self.model.swing.volts())
        {
            Some(other_v) => format!(
                "{} and {} in turn",
                volts(other_v.min(self.held_v)),
                volts(other_v.max(self.held_v))
            ),
            None => volts(self.held_v),
        }
    }

    fn error_v(&self) -> f64 {
        self.held_v - self.right_v
    }

    /// None where PWM or dithering makes the level, so that no one moment tells of it.
    fn steady_piece(&self) -> Option<&'a Piece> {
        self.piece.filter(|piece| {
            let apart_v = piece.transient.steady_v()[self.net] - self.held_v;
            apart_v.abs() < 0.05 * self.model.swing.volts()
        })
    }

    fn drive_of(&self, piece: &Piece, net: usize) -> Drive {
        self.evidence.board.nets[net].pin.map_or(Drive::Open, |pin| piece.drives.of(pin))
    }

    /// Its words follow the COM's level and a colon.
    fn cause(&self) -> Cause {
        let survey = self.model.survey.nets[self.net];
        let pin = self.evidence.pin_name(self.net).unwrap_or_default();
        if survey.pulled_up > 0.05 && survey.pulled_down > 0.05 {
            let say = |t: Tense| format!("{pin} {} not pulled up and down for equal times", t.is);
            let fix = "Make the two halves of the dithering equally long";
            return Cause::new(Reason::UnevenDither, say, fix);
        }
        let shown = self.steady_piece().and_then(|piece| match self.drive_of(piece, self.net) {
            Drive::Low | Drive::High => Some(self.still_an_output(pin)),
            Drive::PullUp => Some(self.pulled_up(piece, pin)),
            Drive::PullDown => Some(Cause::new(
                Reason::PullLeftOn,
                |Tense { is, .. }| format!("{pin}'s pull-down {is} on while it {is} an input"),
                "Make it a floating input",
            )),
            Drive::Open => self.fed(piece).or_else(|| self.divided(piece)),
        });
        shown.unwrap_or_else(|| {
            let fix = format!("Make its bias network give {}", volts(self.right_v));
            Cause::new(Reason::IdleLevel, |_| String::new(), fix)
        })
    }

    fn still_an_output(&self, pin: &str) -> Cause {
        let say =
            |Tense { is, .. }| format!("{pin} {is} an output while another COM {is} selected");
        let fix = match self.evidence.legs(self.net).next() {
            Some(_) => "Make each COM's pin an input outside its own steps",
            None => {
                "Make each COM's pin an input outside its own steps, and add 100 kΩ from each COM \
                 to VCC and to GND"
            }
        };
        Cause::new(Reason::IdleDriven, say, fix)
    }

    /// The conductances to VCC and to GND that would hold the net as the whole circuit does.
    fn siemens(&self, piece: &Piece) -> [f64; 2] {
        let whole = 1.0 / piece.transient.ohms_at(self.net);
        let up = whole * self.held_v / self.evidence.board.vcc_v;
        [up, whole - up]
    }

    fn pulled_up(&self, piece: &Piece, pin: &str) -> Cause {
        let (board, name) = (self.evidence.board, self.name());
        let (pull_ohms, [up, down]) = (board.pins.pull_up_ohms, self.siemens(piece));
        let pull_up = ohms(pull_ohms);
        if (up * pull_ohms - 1.0).abs() > 1e-3 {
            let say = |Tense { is, .. }| format!("{pin}'s pull-up {is} on while it {is} an input");
            let fix = "Clear the pin's output bit whenever it becomes an input";
            return Cause::new(Reason::PullLeftOn, say, fix);
        }
        if down < 1e-6 * up {
            let say =
                |t: Tense| format!("{pin}'s pull-up {} no resistor to GND to work against", t.has);
            return Cause::new(
                Reason::MissingResistor,
                say,
                format!("Add {pull_up} from {name} to GND"),
            );
        }
        let (down_ohms, range) = (1.0 / down, board.chip.spec().pull);
        let say = |Tense { does, .. }| {
            format!("its {} to GND {does} not match {pin}'s pull-up of {pull_up}", ohms(down_ohms))
        };
        let fix = format!(
            "Make the resistor {pull_up}; or, since pull-ups differ from chip to chip, use two \
             equal resistors and no pull-up"
        );
        let suits_some_pull_up = (range.min_ohms..=range.max_ohms).contains(&down_ohms);
        Cause { suits_some_pull_up, ..Cause::new(Reason::PullUpMismatch, say, fix) }
    }

    /// For a COM that hangs between two pins.
    fn fed(&self, piece: &Piece) -> Option<Cause> {
        let (evidence, name) = (self.evidence, self.name());
        let feeders = evidence.feeders(self.net);
        let pin_of = |net: usize| evidence.pin_name(net).unwrap_or_default();
        let is_output = |net: usize| matches!(self.drive_of(piece, net), Drive::Low | Drive::High);
        match feeders[..] {
            [(only, value)] if is_output(only) && self.is_held_by(piece, 1.0 / value) => {
                let say = |t: Tense| format!("only {} {} wired to it", pin_of(only), t.is);
                let fix = format!("Connect a second pin to {name} through {}", ohms(value));
                Some(Cause::new(Reason::MissingResistor, say, fix))
            }
            [(a, a_ohms), (b, b_ohms)] => {
                let (a_pin, b_pin) = (pin_of(a), pin_of(b));
                let is_input = |net: &usize| self.model.survey.nets[*net].output == 0.0;
                if let Some(net) = [a, b].into_iter().find(is_input) {
                    Some(pins::never_output(evidence, net, name))
                } else if is_output(a) && self.drive_of(piece, a) == self.drive_of(piece, b) {
                    let say = |Tense { is, are, .. }| {
                        format!(
                            "{a_pin} and {b_pin} {are} at one level while another COM {is} selected"
                        )
                    };
                    let fix =
                        "Outside a COM's own steps, set one of its pins high and the other low";
                    Some(Cause::new(Reason::IdleDriven, say, fix))
                } else {
                    self.unequal([(a_pin, a_ohms), (b_pin, b_ohms)])
                }
            }
            _ => None,
        }
    }

    /// Whether a conductance is nearly all that holds it.
    fn is_held_by(&self, piece: &Piece, siemens: f64) -> bool {
        (siemens * piece.transient.ohms_at(self.net) - 1.0).abs() < 0.05
    }

    /// For a COM that resistors to the rails hold.
    fn divided(&self, piece: &Piece) -> Option<Cause> {
        let (name, [up, down]) = (self.name(), self.siemens(piece));
        if up.min(down) < 1e-6 * (up + down) && self.evidence.feeders(self.net).is_empty() {
            let (rail, value) = (if up < down { "VCC" } else { "GND" }, 1.0 / (up + down));
            let say = |t: Tense| format!("it {} no resistor to {rail}", t.has);
            let pull = self.evidence.board.chip.spec().pull;
            let suits_pull_up = up < down && (pull.min_ohms..=pull.max_ohms).contains(&value);
            let or =
                if suits_pull_up { ", or switch the pin's pull-up on while it idles" } else { "" };
            let fix = format!("Add {} from {name} to {rail}{or}", ohms(value));
            return Some(Cause::new(Reason::MissingResistor, say, fix));
        }
        let [up_ohms, down_ohms] =
            [End::Vcc, End::Ground].map(|end| self.evidence.ohms_to(self.net, end));
        let is_divider = self.is_held_by(piece, 1.0 / up_ohms + 1.0 / down_ohms);
        self.unequal([("VCC", up_ohms), ("GND", down_ohms)]).filter(|_| is_divider)
    }

    fn unequal(&self, [(a, a_ohms), (b, b_ohms)]: [(&str, f64); 2]) -> Option<Cause> {
        if (a_ohms / b_ohms - 1.0).abs() < 0.01 || !(a_ohms + b_ohms).is_finite() {
            return None;
        }
        let say = |Tense { has, .. }| {
            format!("its divider {has} {} to {a} and {} to {b}", ohms(a_ohms), ohms(b_ohms))
        };
        // The value that the board uses more often is taken for the right one.
        let resistors = &self.evidence.board.resistors;
        let uses = |value: f64| resistors.iter().filter(|part| part.value == value).count();
        let fix = match [a_ohms, b_ohms].map(uses) {
            [0, _] | [_, 0] => "Make the two sides equal".to_owned(),
            // With a third resistor, the right value depends on what the other electrodes have.
            [a_uses, b_uses] if a_uses == b_uses && self.evidence.legs(self.net).count() > 2 => {
                "Make the two sides equal".to_owned()
            }
            [a_uses, b_uses] => {
                format!(
                    "Make both resistors {}",
                    ohms(if a_uses >= b_uses { a_ohms } else { b_ohms })
                )
            }
        };
        Some(Cause::new(Reason::UnequalDivider, say, fix))
    }
}

/// Why a COM is slow to reach the level that it is held at.
pub fn lag(evidence: &Evidence, model: &DriveModel, com: usize) -> Option<Cause> {
    let (board, net) = (evidence.board, evidence.com_nets()[com]);
    let idle = Idle::of(evidence, model, com)?;
    let held_ohms = idle.steady_piece()?.transient.ohms_at(net);
    let parts = board.capacitors.iter().filter(|part| part.ends.contains(&End::Net(net)));
    let farads = evidence.segments_on(&[net]).len() as f64 * board.glass.segment_capacitance_f
        + board.nets[net].pin.map_or(0.0, |_| board.pins.capacitance_f)
        + parts.map(|part| part.value).sum::<f64>();
    let step_s = model.per_frame(model.theory.turn_s) / 2.0;
    let say = |Tense { has, .. }| {
        format!(
            "{} {has} {} to charge through {}: a time constant of {} in a step of {}",
            idle.name(),
            figure(farads, Unit::Farads),
            ohms(held_ohms),
            seconds(held_ohms * farads),
            seconds(step_s)
        )
    };
    let fix = format!(
        "Use resistors that make {} or less in parallel, or longer steps",
        ohms(step_s / STEP_IN_TIME_CONSTANTS / farads)
    );
    let is_slow = held_ohms.is_finite() && held_ohms * farads > step_s / STEP_IN_TIME_CONSTANTS;
    is_slow.then(|| Cause::new(Reason::SlowBias, say, fix))
}

/// Unequal resistors from two pins move all of a loaded COM's levels, not only the idle one.
pub fn unequal_feed(evidence: &Evidence, model: &DriveModel, com: usize) -> Option<Cause> {
    let [(_, one), (_, other)] = evidence.feeders(evidence.com_nets()[com])[..] else {
        return None;
    };
    let are_far_apart = one.max(other) > 1.2 * one.min(other);
    level(evidence, model, com)
        .filter(|cause| are_far_apart && cause.reason() == Reason::UnequalDivider)
}

/// Why a selected COM falls short of the end of the swing.
pub fn selected_level(evidence: &Evidence, model: &DriveModel, com: usize) -> Option<Cause> {
    let (swing, net, name) = (model.swing, evidence.com_nets()[com], evidence.com_name(com));
    let steps = model.lasting_steps().filter(|step| step.signs[com] != 0.0);
    let held = steps.filter_map(|step| Some((step, step.sums.held_v(com)?)));
    let (step, held_v) =
        held.min_by(|a, b| swing.level(a.1).abs().total_cmp(&swing.level(b.1).abs()))?;
    let right_v = swing.middle_v() + step.signs[com] * swing.volts() / 2.0;
    if (held_v - right_v).abs() < 0.02 * swing.volts() {
        return lag(evidence, model, com);
    }
    if let Some(cause) = unequal_feed(evidence, model, com) {
        return Some(cause);
    }
    let steady_v = model.piece_in(evidence.rig, step)?.transient.steady_v()[net];
    let say = |tense: Tense| {
        let (reaches, held, right) =
            (tense.pick("reaches", "reached"), volts(held_v), volts(right_v));
        format!("When selected, {name} {reaches} {held}, not {right}")
    };
    let fix = "Make what drives it much stiffer than the resistors that hold it";
    ((steady_v - held_v).abs() < 0.01 * swing.volts())
        .then(|| Cause::new(Reason::WeakCom, say, fix))
}
