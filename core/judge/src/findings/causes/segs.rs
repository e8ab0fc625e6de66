//! Causes that lie in what a SEG does, in the steps and between them.

use lcd::circuit::Probe;

use super::{Cause, Reason, idle};
use crate::drive::{DriveModel, Intent, Step};
use crate::findings::evidence::Evidence;
use crate::findings::wording::{Tense, ohms, percent, seconds, volts};

/// Shares of a step.
const OUT_OF_STEP: f64 = 0.03;
const FAR_OUT_OF_STEP: f64 = 0.15;

/// Why a segment is driven one way in its COM's high step and the other in the low one.
pub fn inversion(evidence: &Evidence, model: &DriveModel, segment: usize) -> Option<Cause> {
    let [_, net] = evidence.nets_of(segment);
    let (name, survey) = (evidence.net_name(net), model.survey.nets[net]);
    let fix = "In a COM's low step, give every SEG the inverse of its level in the high step";
    if !survey.swings() && survey.floating == 0.0 {
        let say = |tense: Tense| {
            let stays = tense.pick("stays", "stayed");
            format!("{name} {stays} at {}, and {} not inverted", volts(survey.lowest_v), tense.is)
        };
        return Some(Cause::new(Reason::SegNotInverted, say, fix));
    }
    // A SEG that is far out of step can have one level in the middle of both steps.
    if let Some(cause) = any_far_out_of_step(evidence, model) {
        return Some(cause);
    }
    let is_torn = |&other: &usize| {
        model.intents[other] == Intent::Torn && keeps_its_level(evidence, model, other)
    };
    let torn = [segment].into_iter().chain(evidence.segments_on(&[net])).find(is_torn)?;
    let com = evidence.com_name(evidence.board.glass.segments[torn].com);
    let say =
        |Tense { is, .. }| format!("{name} {is} not inverted between {com}'s high and low steps");
    Some(Cause::new(Reason::SegNotInverted, say, fix))
}

/// Whether a segment's SEG is at one level in its COM's high and low steps alike.
fn keeps_its_level(evidence: &Evidence, model: &DriveModel, segment: usize) -> bool {
    let glass = &evidence.board.glass;
    let (com, seg) = (glass.segments[segment].com, glass.coms.len() + glass.segments[segment].seg);
    let steps = model.lasting_steps().filter(|step| step.signs[com] != 0.0);
    let mean_v = |sign: f64| {
        let own = || steps.clone().filter(move |step| step.signs[com] == sign);
        own().map(|step| step.sums.electrode_vs[seg]).sum::<f64>()
            / own().map(Step::seconds).sum::<f64>()
    };
    let (high_v, low_v) = (mean_v(1.0), mean_v(-1.0));
    let is_held = |volts: f64| model.theory.bias > 2.0 || model.swing.is_at_end(volts);
    (high_v - low_v).abs() < 0.35 * model.swing.volts() && is_held(high_v) && is_held(low_v)
}

/// Why a SEG is off its level for part of a step.
pub fn edges(evidence: &Evidence, model: &DriveModel, segment: usize) -> Option<Cause> {
    let [_, net] = evidence.nets_of(segment);
    out_of_step(evidence, model, net, OUT_OF_STEP).or_else(|| slow(evidence, model, net))
}

/// Why a segment gets a voltage while no COM is selected.
pub fn pause(evidence: &Evidence, model: &DriveModel, segment: usize) -> Option<Cause> {
    let [com_net, seg_net] = evidence.nets_of(segment);
    if let Some(cause) = any_far_out_of_step(evidence, model) {
        return Some(cause);
    }
    if !model.survey.nets[seg_net].swings() {
        return inversion(evidence, model, segment);
    }
    let (com, seg) = (evidence.net_name(com_net), evidence.net_name(seg_net));
    let pauses = model.lasting_steps().filter(|step| step.polarity() == 0.0);
    let levels = pauses.filter_map(|step| {
        let steady_v = model.piece_in(evidence.rig, step)?.transient.steady_v();
        Some((step, steady_v[com_net], steady_v[seg_net]))
    });
    let apart_vs =
        |&(step, com_v, seg_v): &(&Step, f64, f64)| (com_v - seg_v).abs() * step.seconds();
    let (step, com_v, seg_v) = levels.max_by(|a, b| apart_vs(a).total_cmp(&apart_vs(b)))?;
    let (share, apart) =
        (percent(model.pause_share()), (com_v - seg_v).abs() / model.swing.volts());
    let say = |Tense { is, .. }| {
        format!(
            "For {share} of each frame no COM {is} selected, and {com} {is} then at {} and {seg} at {}",
            volts(com_v),
            volts(seg_v)
        )
    };
    if apart > 0.4 && !step.is_dead {
        let fix = "Between steps, put all COMs and SEGs at one level; or leave no pause";
        return Some(Cause::new(Reason::LivePause, say, fix));
    }
    if let Some(cause) =
        idle::unequal_feed(evidence, model, evidence.board.glass.segments[segment].com)
    {
        return Some(cause);
    }
    let is_loaded = model.survey.nets[com_net].output > 0.0 && apart > 0.01;
    let fix = "Use larger resistors on the COMs, or spend the dead time at both levels in turn";
    is_loaded.then(|| Cause::new(Reason::WeakCom, say, fix))
}

/// How long a net keeps another level at the start of a step, and has one at its end.
fn offsets_s(evidence: &Evidence, model: &DriveModel, net: usize, step: &Step) -> [f64; 2] {
    let (scope, middle) = (&evidence.rig.scope, step.middle());
    let Some(own) = scope.piece_at(middle) else { return [0.0; 2] };
    let mut offsets_s = [0.0; 2];
    for (piece, end) in scope.pieces(step.sums.start, step.sums.end) {
        let apart_v = piece.transient.steady_v()[net] - own.transient.steady_v()[net];
        if apart_v.abs() > 0.25 * model.swing.volts() {
            let start = piece.transient.start().max(step.sums.start);
            offsets_s[usize::from(start > middle)] += (end - start).seconds();
        }
    }
    offsets_s
}

fn any_far_out_of_step(evidence: &Evidence, model: &DriveModel) -> Option<Cause> {
    let mut segs = evidence.board.electrode_nets[model.coms.len()..].iter();
    segs.find_map(|&net| out_of_step(evidence, model, net, FAR_OUT_OF_STEP))
}

fn out_of_step(
    evidence: &Evidence,
    model: &DriveModel,
    net: usize,
    least_share: f64,
) -> Option<Cause> {
    let steps = model.lasting_steps().filter(|step| step.polarity() != 0.0);
    let offsets = steps.map(|step| offsets_s(evidence, model, net, step));
    let [late_s, early_s] =
        offsets.fold([0.0, 0.0], |most, own| [own[0].max(most[0]), own[1].max(most[1])]);
    let (name, offset_s) = (evidence.net_name(net), late_s.max(early_s));
    let side = if late_s >= early_s { "after" } else { "before" };
    let say = |tense: Tense| {
        let (changes, offset) = (tense.pick("changes", "changed"), seconds(offset_s));
        format!("{name} {changes} up to {offset} {side} the COMs")
    };
    let fix = "Work out the step's levels first, then write the COMs and the SEGs back to back";
    let matters = offset_s > least_share * model.per_frame(model.theory.turn_s) / 2.0;
    matters.then(|| Cause::new(Reason::SegsOutOfStep, say, fix))
}

fn slow(evidence: &Evidence, model: &DriveModel, net: usize) -> Option<Cause> {
    let lags = |step: &Step| {
        let transient = &evidence.rig.scope.piece_at(step.middle())?.transient;
        let waveform = transient.waveform(Probe::node(net));
        let (from, to) = (transient.start().max(step.sums.start), step.middle());
        let mean_v = waveform.volt_seconds(from, to) / (to - from).seconds();
        let is_behind = (mean_v - waveform.steady_v()).abs() > 0.05 * model.swing.volts();
        is_behind.then(|| transient.ohms_at(net)).filter(|ohms| ohms.is_finite())
    };
    let through = ohms(model.lasting_steps().find_map(lags)?);
    let name = evidence.net_name(net);
    let say = |Tense { is, .. }| format!("{name} {is} slow to charge through {through}");
    Some(Cause::new(Reason::SlowSeg, say, "Drive it through less resistance, or use longer steps"))
}
