//! Causes that lie in the lengths of the steps.

use super::{Cause, Reason};
use crate::drive::{Com, DriveModel};
use crate::findings::evidence::Evidence;
use crate::findings::wording::{Tense, listed, seconds};

/// Why the high and the low steps do not cancel.
pub fn polarities(evidence: &Evidence, model: &DriveModel) -> Option<Cause> {
    let coms = &model.coms;
    let is_one_sided = |com: &Com| com.high_s.min(com.low_s) < 0.02 * com.selected_s();
    let one_sided: Vec<usize> = (0..coms.len()).filter(|&com| is_one_sided(&coms[com])).collect();
    if let Some(&first) = one_sided.first() {
        let names = listed(&evidence.com_names(&one_sided));
        let side = if coms[first].high_s > coms[first].low_s { "low" } else { "high" };
        let say =
            |tense: Tense| format!("{names} {} never selected {side}", tense.be(one_sided.len()));
        let fix =
            "Give each COM one high step and one low step, with the SEGs inverted between them";
        return Some(Cause::new(Reason::OnePolarity, say, fix));
    }
    // In steps of 2 %, so that of several alike the first is named.
    let imbalance =
        |com: &Com| ((com.high_s - com.low_s).abs() / model.theory.turn_s * 50.0) as u32;
    let worst = (0..coms.len()).min_by_key(|&com| std::cmp::Reverse(imbalance(&coms[com])))?;
    let [high, low] = [coms[worst].high_s, coms[worst].low_s].map(|s| seconds(model.per_frame(s)));
    let name = evidence.com_name(worst);
    let Some([shortest, longest]) = jitter(model) else {
        let say = |Tense { is, .. }| {
            format!("In each frame {name} {is} high for {high} and low for {low}")
        };
        let fix = "Give each COM one high step and one low step of the same length";
        return (high != low).then(|| Cause::new(Reason::UnequalPolarities, say, fix));
    };
    let say = |tense: Tense| {
        format!(
            "The steps {} from {} to {}, and the short ones {} more often on one polarity",
            tense.pick("vary", "varied"),
            seconds(shortest),
            seconds(longest),
            tense.pick("fall", "fell")
        )
    };
    let fix = "Time the steps with a timer or micros(), which keep an even pace; millis() does not";
    Some(Cause { is_fitful: true, ..Cause::new(Reason::UnequalPolarities, say, fix) })
}

/// The shortest and the longest step, if any one step differs in length from frame to frame.
fn jitter(model: &DriveModel) -> Option<[f64; 2]> {
    let half_turn_s = model.per_frame(model.theory.turn_s) / 2.0;
    let steps =
        model.steps.iter().filter(|it| it.polarity() != 0.0 && it.seconds() > half_turn_s / 8.0);
    let steps: Vec<_> = steps.collect();
    let mut twins = steps.iter().zip(steps.iter().skip(steps.len() / model.frames.count));
    let varies =
        twins.any(|(a, b)| a.signs == b.signs && (a.seconds() / b.seconds() - 1.0).abs() > 0.05);
    let lengths = || steps.iter().map(|step| step.seconds());
    varies.then(|| [lengths().fold(f64::INFINITY, f64::min), lengths().fold(0.0, f64::max)])
}

/// Why the COMs do not have equal shares of the frame.
pub fn turns(evidence: &Evidence, model: &DriveModel) -> Option<Cause> {
    let selected = (0..model.coms.len()).filter(|&com| model.coms[com].is_selected());
    let time_s = |com: usize| model.per_frame(model.coms[com].selected_s());
    let longest = selected.clone().max_by(|&a, &b| time_s(a).total_cmp(&time_s(b)))?;
    let shortest = selected.min_by(|&a, &b| time_s(a).total_cmp(&time_s(b)))?;
    let say = |Tense { is, .. }| {
        format!(
            "{} {is} selected for {} of each frame, and {} for {}",
            evidence.com_name(longest),
            seconds(time_s(longest)),
            evidence.com_name(shortest),
            seconds(time_s(shortest))
        )
    };
    let differ = time_s(longest) > 1.05 * time_s(shortest);
    differ.then(|| Cause::new(Reason::UnequalTurns, say, "Select every COM for the same time"))
}
