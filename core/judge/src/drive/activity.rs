//! When a COM is *active*: held at one end of its swing, and more firmly than at rest if its
//! firmness varies at all.

use lcd::exposure::Exposure;
use rig::survey::Survey;

use super::Swing;
use files::Board;

/// For each slice, each COM's sign if it is active, and else 0.
pub fn of_coms(
    board: &Board,
    survey: &Survey,
    swing: Swing,
    is_static: bool,
    slices: &[&Exposure],
) -> Vec<f64> {
    let com_count = board.glass.coms.len();
    let mut active = vec![0.0; slices.len() * com_count];
    for com in 0..com_count {
        let net = survey.nets[board.electrode_nets[com]];
        let holds = Holds::of(slices, com);
        let is_pulled = net.pulled_up + net.pulled_down > 0.0;
        // With no resistors to work against, pulls alone can drive a COM.
        let reaches = |sign: f64| {
            let mut levels_v = slices.iter().map(|it| sign * it.firm_v(com, swing.middle_v()));
            levels_v.any(|volts| volts > 0.4 * swing.volts())
        };
        let is_only_pulled = is_pulled
            && net.output == 0.0
            && holds.firmest * board.output_ohms() < 0.25
            && !(reaches(1.0) && reaches(-1.0));
        let is_pinned =
            net.fought > 0.0 && !(net.lowest_v..net.highest_v).contains(&swing.middle_v());
        if !net.swings() || is_only_pulled || is_pinned {
            continue;
        }
        let is_let_go = holds.firmest > 3.0 * holds.weakest;
        let firm = (holds.weakest * holds.firmest).sqrt().max(0.2 * holds.firmest);
        let resting_v = holds.resting_v(slices, com).filter(|_| !is_static && !is_let_go);
        for (slice, sign) in slices.iter().zip(active[com..].iter_mut().step_by(com_count)) {
            let level = slice.firm_v(com, resting_v.unwrap_or(swing.middle_v())) / swing.volts();
            let is_at_own_end = || slice.held_v(com).is_some_and(|volts| holds.is_at_end(volts));
            let is_active = if is_static {
                level.abs() > 0.05
            } else if is_let_go {
                level.abs() > 0.2 && slice.siemens(com) > firm
            } else {
                level.abs() > resting_v.map_or(0.2, |_| 0.03) && is_at_own_end()
            };
            *sign = if is_active { level.signum() } else { 0.0 };
        }
    }
    active
}

/// The extremes of how firmly a COM is held, and of where.
struct Holds {
    weakest: f64,
    firmest: f64,
    lowest_v: f64,
    highest_v: f64,
}

impl Holds {
    fn of(slices: &[&Exposure], com: usize) -> Holds {
        let (none, all) = (f64::INFINITY, f64::NEG_INFINITY);
        let mut holds = Holds { weakest: none, firmest: 0.0, lowest_v: none, highest_v: all };
        for slice in slices {
            holds.weakest = holds.weakest.min(slice.siemens(com));
            holds.firmest = holds.firmest.max(slice.siemens(com));
            if let Some(volts) = slice.held_v(com) {
                holds.lowest_v = holds.lowest_v.min(volts);
                holds.highest_v = holds.highest_v.max(volts);
            }
        }
        holds
    }

    fn is_at_end(&self, volts: f64) -> bool {
        let margin_v = 0.07 * (self.highest_v - self.lowest_v);
        volts < self.lowest_v + margin_v || volts > self.highest_v - margin_v
    }

    /// A third level between its two ends, if it spends a good part of the time at one.
    fn resting_v(&self, slices: &[&Exposure], com: usize) -> Option<f64> {
        let (mut whole_s, mut resting_s, mut resting_vs) = (0.0, 0.0, 0.0);
        for slice in slices {
            whole_s += slice.seconds();
            if let Some(volts) = slice.held_v(com).filter(|&volts| !self.is_at_end(volts)) {
                resting_s += slice.seconds();
                resting_vs += volts * slice.seconds();
            }
        }
        (resting_s > 0.1 * whole_s).then(|| resting_vs / resting_s)
    }
}
