//! What the firmware's author should know.

mod clock;
mod contention;
mod contrast;
mod dc_bias;
mod evidence;
mod flicker;
mod floating;
mod notices;
mod slow_bias;
mod verdict;
mod watch;

use mcu::Time;
use serde::{Deserialize, Serialize};

use crate::value::{self, Unit};
pub use dc_bias::DC_LIMIT_V;
pub use verdict::{SourceLine, Verdict};
pub use watch::Watch;

/// Every code that a finding can have.
pub const FINDING_CODES: &[&str] = &[
    "dc-bias",
    "ghosting",
    "low-contrast",
    "flicker",
    "slow-bias",
    "floating-electrode",
    "contention",
    "clock-out-of-spec",
    "undefined-opcode",
    "erased-flash",
    "unhandled-interrupt",
    "stack-overflow",
    "watchdog-loop",
    "misuse",
    "not-modelled",
    "other-board",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Note,
    Warning,
    Error,
}

impl std::fmt::Display for Level {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Level::Note => "note",
            Level::Warning => "warning",
            Level::Error => "error",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub code: String,
    pub level: Level,
    /// All of it in words: the symptom, then any cause and fix.
    pub message: String,
    pub symptom: String,
    /// The likely one.
    pub cause: Option<String>,
    pub fix: Option<String>,
    /// The names of the segments concerned, the worst first.
    pub segments: Vec<String>,
    /// The nets that show it on a scope.
    pub nets: Vec<String>,
    pub measured: Option<f64>,
    pub limit: Option<f64>,
    /// Of those two: `V`, `A`, `Hz`, or empty for a share of one.
    pub unit: String,
    /// When it first happened.
    pub time_s: f64,
    /// When it was seen to have stopped.
    pub ended_s: Option<f64>,
    /// For a fault of the firmware, the byte address of the instruction.
    pub address: Option<u32>,
    /// The function there, given an ELF.
    pub symbol: Option<String>,
}

impl Finding {
    pub(crate) fn new(code: &str, level: Level, symptom: String, at: Time) -> Finding {
        debug_assert!(FINDING_CODES.contains(&code));
        Finding {
            code: code.to_owned(),
            level,
            message: symptom.clone(),
            symptom,
            cause: None,
            fix: None,
            segments: Vec::new(),
            nets: Vec::new(),
            measured: None,
            limit: None,
            unit: String::new(),
            time_s: at.seconds(),
            ended_s: None,
            address: None,
            symbol: None,
        }
    }

    fn figures(self, measured: f64, limit: f64, unit: &str) -> Finding {
        let [measured, limit] = [measured, limit].map(|value| Some(crate::report::rounded(value)));
        Finding { measured, limit, unit: unit.to_owned(), ..self }
    }

    fn explained(self, (cause, fix): (String, String)) -> Finding {
        let message = format!("{}. {cause}. {fix}.", self.symptom);
        Finding { message, cause: Some(cause), fix: Some(fix), ..self }
    }
}

/// To the millivolt below a volt, and else to two decimals.
fn volts(volts: f64) -> String {
    if volts.abs() < 0.9995 { format!("{:.0} mV", volts * 1e3) } else { format!("{volts:.2} V") }
}

/// A sort key in steps of 5 mV, so that near ties keep their order from check to check.
fn worst_first(volts: f64) -> i64 {
    -(volts * 200.0) as i64
}

fn percent(share: f64) -> String {
    format!("{:.0} %", share * 100.0)
}

/// To three figures.
fn figure(value: f64, unit: Unit) -> String {
    value::show(format!("{value:.2e}").parse().unwrap_or(value), unit)
}

/// `1a`, `1a and 1b`, or `1a, 1b, 1c and 4 more`.
fn listed(names: &[String]) -> String {
    match names {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] if names.len() <= 4 => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", names[..3].join(", "), names.len() - 3),
    }
}
