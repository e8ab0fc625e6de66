//! A linear track with a wiper, from position 0 at A to 1 at B.
//!
//! ```text
//!   A ──╱╲╱╲╱── B
//!         ↑
//!         W
//! ```

use input::value::{Unit, show};

use super::button::CONTACT_OHMS;
use crate::{Contact, Control, Device, Figure, Kind, Lead, Parameter, Part, RESISTANCE_RANGE_OHMS, Role, Symbol, Values};

const WIPER: usize = 2;

const TRACK: &str = "M-20 -16H-6V-12l-5 2l10 4l-10 4l10 4l-10 4l10 4l-5 2V16H-20M20 0H2M8 -4L2 0L8 4";
const FIGURE: Figure = Figure::new(&[TRACK], [20, 17], &[-16, 16]);

pub static POTENTIOMETER: Kind = Kind {
    names: &["potentiometer"],
    prefix: "POT",
    max_count: 32,
    leads: &[
        Lead::new(&["A"], Role::Terminal),
        Lead::new(&["B"], Role::Terminal),
        Lead::new(&["W", "WIPER"], Role::Terminal),
    ],
    shorthands: &[("between", &[0, 1], "[\"COM1\", \"VCC\"]"), ("wiper", &[WIPER], "\"A0\"")],
    parameters: &[
        Parameter::required("value", Values::Quantity(Unit::Ohms, RESISTANCE_RANGE_OHMS), "\"100k\""),
        Parameter::optional("position", Values::Quantity(Unit::Ratio, 0.0..=1.0), Some(0.5)),
    ],
    control: Some(Control::Knob),
    symbols,
    power_on: |part| Box::new(Potentiometer { ohms: part.value("value"), position: part.value("position") }),
    ..Kind::IC
};

fn symbols(part: &Part) -> Vec<Symbol> {
    let caption = format!("{} {}", part.name, show(part.value("value"), Unit::Ohms));
    vec![Symbol { figure: &FIGURE, caption, leads: part.ends() }]
}

#[derive(Clone)]
struct Potentiometer {
    ohms: f64,
    position: f64,
}

impl Device for Potentiometer {
    /// At either stop, the wiper's contact is left.
    fn contacts(&self) -> Vec<Contact> {
        let halves = [self.position, 1.0 - self.position].into_iter().enumerate();
        let contact = |(end, share): (usize, f64)| Contact { leads: [end, WIPER], ohms: (share * self.ohms).max(CONTACT_OHMS) };
        halves.map(contact).collect()
    }

    fn set_control(&mut self, position: f64) {
        self.position = position;
    }
}
