//! Seeded rigs of every kind: sound ones raise nothing, and a planted fault is named.
//!
//! `RIG_SEED=n` tries other rigs, and `--nocapture` prints the figures.

mod design;
mod faults;
mod fixes;

use bench::{Bench, Level, Verdict};
use design::Design;
use fastrand::Rng;
use faults::{FAULTS, Fault};

const SOUND_RIGS: u64 = 500;
const RIGS_A_FAULT: u64 = 20;

fn random(number: u64) -> Rng {
    let seed: u64 = std::env::var("RIG_SEED").map_or(0, |seed| seed.parse().unwrap());
    Rng::with_seed(seed << 32 | number)
}

fn leaders(bench: &Bench) -> Vec<Verdict> {
    let mut verdicts = bench.verdicts();
    verdicts.retain(|verdict| verdict.level > Level::Note && verdict.follows.is_none());
    verdicts
}

fn messages(verdicts: &[Verdict]) -> Vec<&str> {
    verdicts.iter().map(|verdict| verdict.message.as_str()).collect()
}

#[test]
fn sound_rigs_raise_no_warning_and_are_summed_up_as_designed() {
    let mut complaints = Vec::new();
    for number in 0..SOUND_RIGS {
        let design = Design::sound(&mut random(number));
        let bench = design.run();
        let (raised, drive) = (leaders(&bench), bench.drive_summary().unwrap());
        let duty =
            if design.coms() == 1 { "static".into() } else { format!("1/{}", design.coms()) };
        let bias = if design.coms() == 1 { "static" } else { "1/2" };
        let is_blank = !design.picture.concat().contains(&true);
        let is_as_designed = drive.duty == duty
            && drive.bias == bias
            && (is_blank || (drive.dead_share - design.dead_share()).abs() < 0.04)
            && (is_blank || (drive.on_v / design.on_and_off_v()[0] - 1.0).abs() < 0.05)
            && (drive.frame_hz * design.frame_micros() * 1e-6 - 1.0).abs() < 0.02;
        if !raised.is_empty() || !is_as_designed {
            complaints
                .push(format!("rig {number}: {:?}\n{drive:?}\n{design:?}", messages(&raised)));
        }
    }
    assert!(complaints.is_empty(), "{} rigs:\n{}", complaints.len(), complaints.join("\n\n"));
}

#[derive(Default)]
struct Tally {
    named: usize,
    unnamed: Vec<String>,
    wrong: Vec<String>,
    cleared: usize,
    not_cleared: Vec<String>,
}

impl Tally {
    fn try_fault(&mut self, fault: &Fault, number: u64) {
        let mut random = random(number);
        let designs = std::iter::repeat_with(|| Design::sound(&mut random));
        let mut design = designs.into_iter().find(fault.suits).unwrap();
        let name = (fault.plant)(&mut design, &mut random).unwrap_or_default();
        let raised = leaders(&design.run());
        let case = format!("{} (rig {number}): {:?}\n{design:?}", fault.name, messages(&raised));
        let is_wrong = |verdict: &Verdict| {
            let has_another =
                verdict.cause.as_ref().is_some_and(|cause| cause.contains(" causes add"));
            has_another || verdict.reason.as_ref().is_some_and(|reason| reason != fault.reason)
        };
        match &raised[..] {
            _ if raised.iter().any(is_wrong) => self.wrong.push(case),
            [only] if only.reason.is_some() && only.message.contains(&name) => {
                self.named += 1;
                match fixes::apply(&design, only).map(|fixed| leaders(&fixed.run())) {
                    Some(left) if left.is_empty() => self.cleared += 1,
                    Some(left) => {
                        self.not_cleared.push(format!("{:?} after {case}", messages(&left)))
                    }
                    None => {}
                }
            }
            _ => self.unnamed.push(case),
        }
    }
}

#[test]
fn a_planted_fault_makes_one_leading_finding_with_its_cause_and_a_fix_that_clears_it() {
    let mut tally = Tally::default();
    for (kind, fault) in (1..).zip(FAULTS) {
        (0..RIGS_A_FAULT).for_each(|rig| tally.try_fault(fault, 1_000 * kind + rig));
    }
    let Tally { named, unnamed, wrong, cleared, not_cleared } = tally;
    let all = FAULTS.len() * RIGS_A_FAULT as usize;
    let figures = format!(
        "{} kinds, {all} rigs: {named} named, {} not, {} wrongly; {cleared} fixes cleared it, {} did not",
        FAULTS.len(),
        unnamed.len(),
        wrong.len(),
        not_cleared.len()
    );
    println!("NOT NAMED {}\n{figures}", unnamed.join("\nNOT NAMED "));
    assert!(
        wrong.is_empty() && not_cleared.is_empty(),
        "WRONG {}\nLEFT {}",
        wrong.join("\nWRONG "),
        not_cleared.join("\nLEFT ")
    );
    assert!(named * 100 >= all * 95 && cleared > all / 4, "{figures}");
}
