//! Runs a test's steps on one corner.

use std::fmt;

use lcd::glass::Role;
use lcd::optics::DARK_CONTRAST;
use mcu::Time;

use super::checks::{self, Check, Kind};
use super::steps::{Action, Expectation, Step};
use super::{Corner, TestFile};
use judge::findings::DC_LIMIT_V;
use judge::{Finding, Level, Verdict};
use run::Bench;

/// Drive findings need a fault to last, so a shorter test runs on to here.
const MIN_RUN: Time = Time::from_millis(1_500);
/// How often `within` and `for` look, and how often when a voltage is expected.
const POLL: Time = Time::from_millis(10);
const VOLTAGE_POLL: Time = Time::from_micros(100);
const PROGRESS_EVERY: Time = Time::from_millis(250);

#[derive(Clone, Debug)]
pub struct Outcome {
    /// The first expectation that failed. The steps after it are not run.
    pub failure: Option<Failure>,
    /// The errors and warnings that the file neither allows nor expects.
    pub findings: Vec<Finding>,
    pub figures: Figures,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub line: usize,
    pub message: String,
    pub pictures: Option<Pictures>,
}

/// Contrasts, in the order of the glass's segments.
#[derive(Clone, Debug)]
pub struct Pictures {
    pub expected: Vec<f64>,
    pub actual: Vec<f64>,
}

/// How good the drive is at the end of a run.
#[derive(Clone, Copy, Debug)]
pub struct Figures {
    /// The DC of the segment that has most, with its sign.
    pub dc_v: f64,
    /// The settled contrast of the segment that is nearest to half dark.
    pub greyest: f64,
}

impl Outcome {
    pub fn passed(&self) -> bool {
        self.failure.is_none() && self.findings.iter().all(|found| found.level < Level::Error)
    }
}

/// The index of the outcome with the worst figures, among the failed ones if there are any.
pub fn worst(outcomes: &[Outcome]) -> Option<usize> {
    (0..outcomes.len()).rev().max_by(|&a, &b| {
        let (a, b) = (&outcomes[a], &outcomes[b]);
        b.passed().cmp(&a.passed()).then(a.figures.strain().total_cmp(&b.figures.strain()))
    })
}

impl Figures {
    fn of(bench: &Bench) -> Figures {
        let (segments, optics) = (bench.measure().segments, bench.board().optics());
        let dc = segments.iter().map(|segment| segment.dc_v);
        let contrasts = segments.iter().map(|segment| optics.contrast(segment.rms_v));
        Figures {
            dc_v: dc.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0),
            greyest: contrasts.max_by(|a, b| greyness(*a).total_cmp(&greyness(*b))).unwrap_or(0.0),
        }
    }

    /// The shares of their limits that the two figures use up, added.
    fn strain(self) -> f64 {
        self.dc_v.abs() / DC_LIMIT_V + greyness(self.greyest)
    }
}

/// 0 for a segment that is fully dark or clear, and 1 for one that could be read either way.
fn greyness(contrast: f64) -> f64 {
    contrast.min(1.0 - contrast) / DARK_CONTRAST
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dc_mv = (self.dc_v * 1e3).round() + 0.0;
        write!(f, "DC {dc_mv} mV, greyest segment at contrast {:.2}", self.greyest)
    }
}

pub fn run(test: &TestFile, corner: &Corner, progress: &dyn Fn(Time)) -> (Outcome, Vec<Verdict>) {
    let bench = Bench::new(corner.board.clone(), test.firmware.clone());
    let mut runner = Runner { bench, serial_matched: 0, progress };
    let failure = test.steps.iter().try_for_each(|step| runner.step(step)).err();
    runner.run_until(MIN_RUN);
    let mut verdicts = Vec::new();
    let mut has_leader = false;
    let is_allowed = |code: &str| test.allowed.contains(&code);
    for mut verdict in runner.bench.verdicts() {
        // DC harms the glass whatever its cause, so it must be allowed by name.
        let is_excused =
            verdict.follows.as_deref().is_some_and(is_allowed) && verdict.code != "dc-bias";
        let counts = verdict.level > Level::Note && !is_allowed(&verdict.code) && !is_excused;
        if verdict.follows.is_none() {
            has_leader = counts;
        }
        if counts {
            // DC that follows from a finding that is allowed stands by itself.
            verdict.follows.take_if(|_| !has_leader);
            verdicts.push(verdict);
        }
    }
    let findings = verdicts.iter().map(|verdict| verdict.finding.clone()).collect();
    (Outcome { failure, findings, figures: Figures::of(&runner.bench) }, verdicts)
}

struct Runner<'a> {
    bench: Bench,
    /// How much of the serial output earlier steps have used up.
    serial_matched: u64,
    progress: &'a dyn Fn(Time),
}

impl Runner<'_> {
    fn run_until(&mut self, until: Time) {
        while self.bench.now() < until {
            let stretch = (until - self.bench.now()).min(PROGRESS_EVERY);
            self.bench.run_until(self.bench.now() + stretch);
            (self.progress)(stretch);
        }
    }

    fn step(&mut self, step: &Step) -> Result<(), Failure> {
        let now = self.bench.now();
        let at = step.at.unwrap_or(now);
        if at < now {
            let message = format!("this step is due at {at}, but those before took until {now}");
            return Err(Failure { line: step.line, message, pictures: None });
        }
        self.run_until(at);
        for action in &step.actions {
            match action {
                Action::Wait(time) => self.run_until(self.bench.now() + *time),
                Action::Apply(input) => self.bench.apply(input),
            }
        }
        step.expectation.as_ref().map_or(Ok(()), |expectation| self.expect(expectation))
    }

    fn expect(&mut self, expectation: &Expectation) -> Result<(), Failure> {
        let Expectation { leading, checks, within, lasting } = expectation;
        let has_voltage = checks.iter().any(|check| matches!(check.kind, Kind::Voltage { .. }));
        let poll = if has_voltage { VOLTAGE_POLL } else { POLL };
        let deadline = self.bench.now() + *within;
        let (mut seen, mut held_since) = (0, None);
        loop {
            let now = self.bench.now();
            if leading.get(seen).is_some_and(|text| self.fault(text).is_none()) {
                seen += 1;
                if now < deadline {
                    // One picture must not count for two texts.
                    self.run_until(deadline.min(now + poll));
                    continue;
                }
            }
            let due = leading.get(seen..=seen).unwrap_or(checks);
            let fault = due.iter().find_map(|check| Some((check, self.fault(check)?)));
            let end = match fault {
                None if seen == leading.len() => *held_since.get_or_insert(now) + *lasting,
                Some((check, fault)) if now >= deadline => {
                    let context = match held_since {
                        Some(since) => format!(", after holding for {} of {lasting}", now - since),
                        None if *within > Time::ZERO => format!(", after waiting {within}"),
                        None => String::new(),
                    };
                    let message = format!("at {now}{context}: {fault}");
                    let pictures = self.pictures(check, due);
                    return Err(Failure { line: check.line, message, pictures });
                }
                None if now >= deadline => {
                    let message = format!("at {now}: the sequence is not through after {within}");
                    return Err(Failure { line: due[0].line, message, pictures: None });
                }
                _ => {
                    held_since = None;
                    deadline
                }
            };
            if now >= end {
                checks.iter().for_each(|check| self.use_up_serial(check));
                return Ok(());
            }
            self.run_until(end.min(now + poll));
        }
    }

    fn fault(&self, check: &Check) -> Option<String> {
        check.fault(&self.bench, self.bench.serial().since(self.serial_matched))
    }

    fn use_up_serial(&mut self, check: &Check) {
        let log = self.bench.serial();
        let unread = log.since(self.serial_matched);
        if let Kind::Serial(text) = &check.kind
            && let Some(end) = checks::end_of(text, unread)
        {
            self.serial_matched = log.total() - (unread.len() - end) as u64;
        }
    }

    /// The glass as it is, and as `due` want it, if `failed` is about its picture.
    fn pictures(&self, failed: &Check, due: &[Check]) -> Option<Pictures> {
        let actual = self.bench.contrasts();
        let mut expected = match &failed.kind {
            Kind::Text(text) => checks::picture(self.bench.board(), text)?,
            Kind::Shade { .. } => actual.clone(),
            _ => return None,
        };
        // A text says nothing of pictograms.
        for (index, segment) in self.bench.board().glass.segments.iter().enumerate() {
            if segment.role == Role::Pictogram {
                expected[index] = actual[index];
            }
        }
        for check in due {
            if let Kind::Shade { segment, is_dark } = check.kind {
                expected[segment] = f64::from(is_dark);
            }
        }
        Some(Pictures { expected, actual })
    }
}
