//! Splits a segment's DC, or its mean square, into the parts that each flaw of the drive adds.
//! The parts add up to the measured figure, so a cause that is named has been weighed.

use super::causes::{self, Cause, Flaw, Reason};
use super::evidence::Evidence;
use super::found::Found;
use super::wording::{Words, percent, volts};
use crate::drive::{DriveModel, Intent, Step};

/// A part is named from this share of all those that push the same way.
const NAMED_SHARE: f64 = 0.25;
/// Flaws that move a mean square by less than this share of theory's are not worth a word.
const TRIFLE_SHARE: f64 = 0.06;

/// Why a segment has DC of this sign.
pub fn for_dc(evidence: &Evidence, model: &DriveModel, segment: usize, dc_v: f64) -> Option<Cause> {
    let parts = dc_parts(evidence, model, segment);
    let pushing = parts.map(|(flaw, part_v)| (flaw, part_v * dc_v.signum()));
    explain(evidence, model, segment, &pushing, |part_v, _| volts(part_v))
}

/// Why a segment is beyond `limit_v`, on the side that it is.
pub fn for_rms(
    evidence: &Evidence,
    model: &DriveModel,
    segment: usize,
    limit_v: f64,
) -> Option<Cause> {
    let is_dark = match model.intents[segment] {
        Intent::Dark => true,
        Intent::Clear => false,
        Intent::Torn => return causes::of_flaw(evidence, model, segment, Flaw::SegInversion),
        Intent::Unknown => return None,
    };
    let sign = if is_dark { -1.0 } else { 1.0 };
    let theory_v2 = (model.swing.volts() * model.theory.rms_share(is_dark)).powi(2);
    let flaws = square_parts(evidence, model, segment, is_dark);
    let mut pushing = flaws.map(|(flaw, part_v2)| (flaw, part_v2 * sign)).to_vec();
    let supply = Flaw::Supply { is_dark };
    if pushing.iter().map(|(_, part)| part.max(0.0)).sum::<f64>() < TRIFLE_SHARE * theory_v2 {
        return causes::of_flaw(evidence, model, segment, supply);
    }
    pushing.push((supply, (theory_v2 - limit_v * limit_v) * sign));
    explain(evidence, model, segment, &pushing, |_, share| percent(share))
}

/// Some faults leave the steps in doubt, and an account with them. They explain what is left.
pub fn overruled(
    evidence: &Evidence,
    model: &DriveModel,
    faults: &[Found],
    account: impl FnOnce() -> Option<Cause>,
) -> Option<Cause> {
    if let Some(com) = model.coms.iter().position(|com| com.idles_at_an_end()) {
        return causes::idle::level(evidence, model, com);
    }
    let cause = account();
    if let Some(held_up) = causes::timing::held_up(evidence, model, 2.0) {
        return cause.filter(|cause| cause.reason().is_of_the_bias()).or(Some(held_up));
    }
    let is_loaded = |com: usize| evidence.legs(evidence.com_nets()[com]).count() > 2;
    let mut feeds =
        (0..model.coms.len()).filter(|&com| model.coms[com].is_selected() && is_loaded(com));
    if let Some(cause) = feeds.find_map(|com| causes::idle::unequal_feed(evidence, model, com)) {
        return Some(cause);
    }
    // On static glass only the SEGs tell steps from dead time.
    let torn = model.intents.iter().position(|&intent| intent == Intent::Torn);
    if let Some(segment) = torn.filter(|_| model.is_static && model.theory.dead_share > 0.0) {
        return causes::of_flaw(evidence, model, segment, Flaw::SegInversion);
    }
    let unselected = faults.iter().find(|found| found.code == "unselected-com");
    match unselected {
        Some(fault) if !cause.as_ref().is_some_and(|cause| cause.reason().needs_no_steps()) => {
            fault.cause.clone()
        }
        _ => cause,
    }
}

/// `amount` words a part, given its size and its share.
fn explain(
    evidence: &Evidence,
    model: &DriveModel,
    segment: usize,
    parts: &[(Flaw, f64)],
    amount: fn(f64, f64) -> String,
) -> Option<Cause> {
    let whole: f64 = parts.iter().map(|(_, part)| part.max(0.0)).sum();
    let mut named: Vec<(Cause, f64)> = Vec::new();
    for &(flaw, part) in parts.iter().filter(|(_, part)| *part > 0.1 * whole) {
        let Some(cause) = causes::of_flaw(evidence, model, segment, flaw) else { continue };
        match named.iter_mut().find(|(known, _)| known.reason() == cause.reason()) {
            Some((_, sum)) => *sum += part,
            None => named.push((cause, part)),
        }
    }
    named.retain(|(_, part)| *part >= NAMED_SHARE * whole);
    if named.iter().map(|(_, part)| part).sum::<f64>() < whole / 2.0 {
        return None;
    }
    if named.len() == 1 {
        return named.pop().map(|(cause, _)| cause);
    }
    let words = Words::new(|tense| {
        let each = named.iter().map(|(cause, part)| {
            format!(". For {} of it: {}", amount(*part, part / whole), cause.words.in_tense(tense))
        });
        let count = if named.len() == 2 { "Two" } else { "Several" };
        format!("{count} causes {} up{}", tense.pick("add", "added"), each.collect::<String>())
    });
    let fixes: Vec<&str> = named.iter().filter_map(|(cause, _)| cause.fix.as_deref()).collect();
    let reasons: Vec<Reason> = named.iter().map(|(cause, _)| cause.reason()).collect();
    let fix = (!fixes.is_empty()).then(|| fixes.join(". "));
    let is_fitful = named.iter().any(|(cause, _)| cause.is_fitful);
    Some(Cause { reasons, words, fix, is_fitful, ..named[0].0.clone() })
}

/// In volts, COM minus SEG.
fn dc_parts(evidence: &Evidence, model: &DriveModel, segment: usize) -> [(Flaw, f64); 7] {
    let glass = &evidence.board.glass;
    let (com, seg) = (glass.segments[segment].com, glass.coms.len() + glass.segments[segment].seg);
    let (swing, theory) = (model.swing, model.theory);
    let [mut idle, mut lag, mut selected, mut edges, mut pause] = [0.0; 5];
    // For each COM's high steps and low steps: their time, and ∫ of the flawless voltage's size.
    let mut turns = vec![[[0.0; 2]; 2]; glass.coms.len()];
    for step in &model.steps {
        let seconds = step.seconds();
        let [com_level, seg_level] = [com, seg].map(|it| swing.level(step.sums.mean_v(it)));
        let Some(chosen) = selecting(model, step, com) else {
            pause += (com_level - seg_level) * seconds;
            continue;
        };
        let sign = step.signs[chosen];
        let right_com = if chosen == com { 0.5 } else { theory.idle_share() - 0.5 };
        let right_seg = 0.5 - theory.selected_share(theory.darkens(seg_level, sign));
        let held_level = step.sums.held_v(com).map_or(com_level, |held_v| swing.level(held_v));
        if chosen == com {
            selected += (com_level - sign * right_com) * seconds;
        } else {
            idle += (held_level - sign * right_com) * seconds;
            lag += (com_level - held_level) * seconds;
        }
        edges -= (seg_level - sign * right_seg) * seconds;
        let [time_s, size_s] = &mut turns[chosen][usize::from(sign < 0.0)];
        *time_s += seconds;
        *size_s += (right_com - right_seg) * seconds;
    }
    let [mut timing, mut inversion] = [0.0; 2];
    for [[high_s, high_size_s], [low_s, low_size_s]] in turns {
        if high_s.min(low_s) <= 0.02 * high_s.max(low_s) {
            timing += high_size_s - low_size_s;
        } else {
            let (high_size, low_size) = (high_size_s / high_s, low_size_s / low_s);
            timing += (high_size + low_size) / 2.0 * (high_s - low_s);
            inversion += (high_size - low_size) / 2.0 * (high_s + low_s);
        }
    }
    let parts = [
        (Flaw::IdleLevel, idle),
        (Flaw::IdleLag, lag),
        (Flaw::Polarities, timing),
        (Flaw::SegInversion, inversion),
        (Flaw::SegEdges, edges),
        (Flaw::SelectedLevel, selected),
        (Flaw::Pause, pause),
    ];
    parts.map(|(flaw, level_s)| (flaw, level_s * swing.volts() / model.seconds()))
}

/// In volts squared, beyond what theory gives.
fn square_parts(
    evidence: &Evidence,
    model: &DriveModel,
    segment: usize,
    is_dark: bool,
) -> [(Flaw, f64); 6] {
    let glass = &evidence.board.glass;
    let (com, seg) = (glass.segments[segment].com, glass.coms.len() + glass.segments[segment].seg);
    let (swing, theory) = (model.swing, model.theory);
    let own_v2 = (swing.volts() * theory.selected_share(is_dark)).powi(2);
    let idle_v2 = (swing.volts() * theory.idle_share()).powi(2);
    let usual_v2 = idle_v2 + (own_v2 - idle_v2) / theory.turns as f64;
    let [mut idle, mut lag, mut turn, mut edges, mut selected, mut pause] = [0.0; 6];
    for step in &model.steps {
        let (seconds, v2s) = (step.seconds(), step.sums.segment_v2s[segment]);
        let Some(chosen) = selecting(model, step, com) else {
            pause += v2s - if step.is_dead { 0.0 } else { usual_v2 * seconds };
            continue;
        };
        let (sign, com_v, seg_v) =
            (step.signs[chosen], step.sums.mean_v(com), step.sums.mean_v(seg));
        let right_v2 = if chosen == com { own_v2 } else { idle_v2 };
        turn += (right_v2 - usual_v2) * seconds;
        // The excess goes to whichever of the two electrodes is further from where it belongs.
        let right_com = if chosen == com { 0.5 } else { theory.idle_share() - 0.5 };
        let right_seg = 0.5 - theory.selected_share(theory.darkens(swing.level(seg_v), sign));
        let held_v = step.sums.held_v(com).unwrap_or(com_v);
        let held_error = (swing.level(held_v) - sign * right_com).abs();
        let lag_error = (swing.level(com_v) - swing.level(held_v)).abs();
        let seg_error = (swing.level(seg_v) - sign * right_seg).abs();
        let part = if seg_error > held_error + lag_error {
            &mut edges
        } else if chosen == com {
            &mut selected
        } else if held_error > lag_error {
            &mut idle
        } else {
            &mut lag
        };
        *part += v2s - right_v2 * seconds;
    }
    let parts = [
        (Flaw::IdleLevel, idle),
        (Flaw::IdleLag, lag),
        (Flaw::Turns, turn),
        (Flaw::SegEdges, edges),
        (Flaw::SelectedLevel, selected),
        (Flaw::Pause, pause),
    ];
    parts.map(|(flaw, v2s)| (flaw, v2s / model.seconds()))
}

/// The COM whose step this is, for a segment on `com`.
fn selecting(model: &DriveModel, step: &Step, com: usize) -> Option<usize> {
    if step.signs[com] != 0.0 { Some(com) } else { step.selected().filter(|_| !model.is_static) }
}
