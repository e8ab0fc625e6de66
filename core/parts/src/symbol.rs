//! How a part is drawn in a schematic. Signals run from left to right.

use crate::End;

#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    pub figure: &'static Figure,
    pub caption: String,
    /// Inputs first. The last is the output or wiper, where there is one.
    pub leads: Vec<End>,
}

#[derive(Debug, PartialEq)]
pub struct Figure {
    /// SVG paths about its centre, which are drawn as one.
    pub paths: &'static [&'static str],
    /// In their place, while it is a switch that is closed.
    pub closed: Option<&'static str>,
    /// From the centre to the ends of the leads, and to the top or bottom.
    pub reach: [i32; 2],
    /// The heights of the leads on the left.
    pub inputs: &'static [i32],
    /// Whether its first two leads may change places.
    pub is_symmetric: bool,
}

impl Figure {
    pub const RESISTOR: Figure =
        Figure::two_ended(&["M-16 0H-12l2 -5l4 10l4 -10l4 10l4 -10l4 10l2 -5H16"], 6);
    pub const CAPACITOR: Figure = Figure::two_ended(&["M-16 0H-3M-3 -9V9M3 -9V9M3 0H16"], 10);

    pub const fn new(
        paths: &'static [&'static str],
        reach: [i32; 2],
        inputs: &'static [i32],
    ) -> Figure {
        Figure { paths, closed: None, reach, inputs, is_symmetric: false }
    }

    pub const fn two_ended(paths: &'static [&'static str], height: i32) -> Figure {
        Figure { is_symmetric: true, ..Figure::new(paths, [16, height], &[0]) }
    }

    /// Whether it may be drawn either way round.
    pub fn is_reversible(&self) -> bool {
        self.is_symmetric && self.inputs.len() == 1
    }
}
