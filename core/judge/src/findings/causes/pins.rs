//! Causes that lie in a pin's set-up or in its wire.

use super::{Cause, Reason};
use crate::findings::evidence::Evidence;
use crate::findings::wording::{Tense, ohms};
use files::board::End;

/// A resistor of up to this many ohms joins two nets, and does not merely load them.
const SHORT_OHMS: f64 = 500.0;

/// For the pin on `net`, which should drive `electrode`.
pub fn never_output(evidence: &Evidence, net: usize, electrode: &str) -> Cause {
    let (pin, survey) = (evidence.pin_name(net).unwrap_or_default(), evidence.nets()[net]);
    let is_untouched = survey.pulled_up + survey.pulled_down == 0.0;
    match stray_pin(evidence).filter(|_| is_untouched) {
        Some(stray) => Cause::new(
            Reason::WrongPin,
            |Tense { is, .. }| {
                format!(
                    "{pin} {is} never an output, while {stray} {is} switched with the drive and \
                     wired to nothing"
                )
            },
            format!("Wire {electrode} to {stray}, or drive {pin} in its place"),
        ),
        None => Cause::new(
            Reason::NeverOutput,
            |Tense { is, .. }| format!("{pin} {is} never an output"),
            format!("Set {pin}'s direction bit to drive {electrode}"),
        ),
    }
}

/// The one pin that takes part in the drive and leads nowhere, if there is just one.
pub fn stray_pin(evidence: &Evidence) -> Option<&'static str> {
    let strays = evidence.stray_pins();
    let mut pins = evidence.board.chip.spec().pins.iter();
    Some(pins.find(|pin| strays == 1 << pin.number)?.name)
}

/// One COM whose pin is driven as the SEGs' are, and one SEG whose pin is driven as the COMs' are.
/// `net` must be one of the two.
pub fn swapped(evidence: &Evidence, net: usize) -> Option<Cause> {
    let (coms, segs) = evidence.board.electrode_nets.split_at(evidence.board.glass.coms.len());
    let output = |net: usize| evidence.nets()[net].output;
    let only = |nets: &[usize], is_odd: &dyn Fn(f64) -> bool| {
        let mut odd = nets.iter().copied().filter(|&net| is_odd(output(net)));
        odd.next().filter(|_| odd.next().is_none() && nets.len() > 1)
    };
    let com = only(coms, &|share| share > 0.98)?;
    let seg = only(segs, &|share| share < 0.98)?;
    let other_com = *coms.iter().find(|&&other| other != com)?;
    let (com_name, seg_name) = (evidence.net_name(com), evidence.net_name(seg));
    let (com_pin, seg_pin) = (evidence.pin_name(com)?, evidence.pin_name(seg)?);
    let say = |Tense { is, .. }| {
        format!(
            "{com_name}'s pin {com_pin} {is} driven like a SEG, and {seg_name}'s pin {seg_pin} like a COM"
        )
    };
    let is_shown = output(seg) > 0.0 && (output(seg) - output(other_com)).abs() < 0.05;
    let fix = format!("Swap the wires of {com_name} and {seg_name}");
    (is_shown && [com, seg].contains(&net)).then(|| Cause::new(Reason::Swapped, say, fix))
}

/// A wire or a low resistor from `net` to an end that `is_suspect`.
pub fn short(evidence: &Evidence, net: usize, is_suspect: impl Fn(End) -> bool) -> Option<Cause> {
    let legs = evidence.legs(net).filter(|&(end, ohms)| ohms <= SHORT_OHMS && is_suspect(end));
    let (end, value) = legs.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let there = match end {
        End::Net(other) => evidence.net_name(other),
        End::Vcc => "VCC",
        End::Ground => "GND",
    };
    let here = evidence.net_name(net);
    let path = if value < 1.0 { "a wire".to_owned() } else { ohms(value) };
    let say = |Tense { is, .. }| format!("{here} {is} joined to {there} by {path}");
    Some(Cause::new(Reason::Short, say, format!("Remove what joins {here} and {there}")))
}
