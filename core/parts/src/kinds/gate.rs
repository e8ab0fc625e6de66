//! CMOS gates: an inverter, and an XOR gate.
//!
//! ```text
//!   A ──▷o── Y        A ──╲╲
//!                     B ──╱╱── Y
//! ```
//!
//! Not modelled: switching at over a megahertz for long.

use mcu::Time;

use crate::{Device, Figure, Kind, Lead, LeadSet, Part, Refusal, Role, Source, Symbol};

/// All four are assumed, as of a 74HC part.
pub const OUTPUT_OHMS: f64 = 50.0;
pub const LEAD_CAPACITANCE_F: f64 = 4e-12;
pub const DELAY_NS: u64 = 20;
pub const THRESHOLDS: [f64; 2] = [0.49, 0.51];

/// A gate that switches this often in a row, each time sooner than [`RACING`] after the last, gets
/// [`RACING_DELAY`]: solving each edge of a ring of gates would bring the run to a crawl.
const MAX_RACING_EDGES: u32 = 2_000;
const RACING: Time = Time::from_nanos(400);
const RACING_DELAY: Time = Time::from_micros(20);

const INPUT: Role = Role::Input { thresholds: THRESHOLDS };
const A: Lead = Lead { capacitance_f: LEAD_CAPACITANCE_F, ..Lead::new(&["A"], INPUT) };
const B: Lead = Lead { names: &["B"], ..A };
const Y: Lead = Lead { names: &["Y"], role: Role::Output, ..A };

const TRIANGLE: Figure =
    Figure::new(&["M-20 0H-12M-12 -11V11L8 0ZM8 0a3 3 0 0 0 6 0a3 3 0 0 0 -6 0M14 0H20"], [20, 12], &[0]);
const SHIELD: &str = "M-24 -8H-15M-24 8H-15M-18 -14Q-9 0 -18 14M-13 -14Q-4 0 -13 14Q8 14 17 0Q8 -14 -13 -14M17 0H24";
const XOR_FIGURE: Figure = Figure { is_symmetric: true, ..Figure::new(&[SHIELD], [24, 15], &[-8, 8]) };

const GATE: Kind = Kind { prefix: "", max_count: 64, check, power_on, ..Kind::IC };

pub static INVERTER: Kind = Kind {
    names: &["inverter"],
    leads: &[A, Y],
    shorthands: &[("input", &[0], "\"PB0\""), ("output", &[1], "\"SEG1\"")],
    symbols: |part| vec![Symbol { figure: &TRIANGLE, caption: part.name.clone(), leads: part.ends() }],
    ..GATE
};

pub static XOR: Kind = Kind {
    names: &["xor"],
    leads: &[A, B, Y],
    shorthands: &[("inputs", &[0, 1], "[\"COM\", \"PD0\"]"), ("output", &[2], "\"SEG1\"")],
    symbols: |part| vec![Symbol { figure: &XOR_FIGURE, caption: part.name.clone(), leads: part.ends() }],
    ..GATE
};

fn check(part: &Part) -> Result<(), Refusal> {
    match &part.leads[..] {
        [inputs @ .., output] if inputs.contains(output) => {
            let message = "the gate's output is its own input; name another net".into();
            Err(Refusal { key: "output", message })
        }
        _ => Ok(()),
    }
}

fn power_on(part: &Part) -> Box<dyn Device> {
    let output = part.leads.len() - 1;
    Box::new(Gate { output, is_high: false, switches_at: Time::NEVER, switched_at: Time::ZERO, racing_edges: 0 })
}

#[derive(Clone)]
struct Gate {
    /// Its lead, which comes after the inputs.
    output: usize,
    is_high: bool,
    switches_at: Time,
    switched_at: Time,
    racing_edges: u32,
}

impl Gate {
    fn is_slowed(&self) -> bool {
        self.racing_edges == MAX_RACING_EDGES
    }
}

impl Device for Gate {
    /// A pulse shorter than the delay is lost.
    fn sense(&mut self, at: Time, highs: LeadSet) {
        let is_inverter = self.output == 1;
        let should_be_high = (highs.count_ones() == 1) != is_inverter;
        let delay = if self.is_slowed() { RACING_DELAY } else { Time::from_nanos(DELAY_NS) };
        self.switches_at =
            if should_be_high == self.is_high { Time::NEVER } else { self.switches_at.min(at + delay) };
    }

    fn next_action(&self) -> Time {
        self.switches_at
    }

    fn act(&mut self, at: Time) {
        if !self.is_slowed() {
            let is_racing = at - self.switched_at < RACING;
            self.racing_edges = if is_racing { self.racing_edges + 1 } else { 0 };
        }
        self.is_high = !self.is_high;
        self.switches_at = Time::NEVER;
        self.switched_at = at;
    }

    fn drive(&self, _lead: usize, supply_v: f64) -> Source {
        Source::logic(OUTPUT_OHMS, self.is_high, supply_v)
    }

    fn unmodelled(&self) -> Option<(usize, &'static str)> {
        let words = "switches at over a megahertz, which is not modelled; it is slowed";
        self.is_slowed().then_some((self.output, words))
    }
}
