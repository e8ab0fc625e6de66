//! What a user can change on a running board.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Board, TEMPERATURE_RANGE_C, VCC_RANGE_V};

/// What a user does to a running bench. Values are held to their ranges.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Input {
    Vcc(f64),
    Temperature(f64),
    /// An index into [`Board::buttons`], and whether it is pressed.
    Button(usize, bool),
    /// An index into [`Board::potentiometers`], and its position from 0 to 1.
    Potentiometer(usize, f64),
    Serial(Vec<u8>),
}

impl Board {
    /// Moves the control that `input` names, if there is one.
    pub fn set(&mut self, input: &Input) {
        let within =
            |value: f64, range: RangeInclusive<f64>| value.max(*range.start()).min(*range.end());
        match *input {
            Input::Vcc(volts) => self.vcc_v = within(volts, VCC_RANGE_V),
            Input::Temperature(celsius) => {
                self.temperature_c = within(celsius, TEMPERATURE_RANGE_C)
            }
            Input::Button(index, pressed) => {
                if let Some(button) = self.buttons.get_mut(index) {
                    button.pressed = pressed;
                }
            }
            Input::Potentiometer(index, position) => {
                if let Some(potentiometer) = self.potentiometers.get_mut(index) {
                    potentiometer.position = within(position, 0.0..=1.0);
                }
            }
            Input::Serial(_) => {}
        }
    }

    /// How each control stands, as the input that would put it so.
    pub fn controls(&self) -> impl Iterator<Item = Input> {
        let buttons = self.buttons.iter().enumerate().map(|(i, b)| Input::Button(i, b.pressed));
        let knobs = self.potentiometers.iter().enumerate();
        let knobs = knobs.map(|(index, knob)| Input::Potentiometer(index, knob.position));
        [Input::Vcc(self.vcc_v), Input::Temperature(self.temperature_c)]
            .into_iter()
            .chain(buttons)
            .chain(knobs)
    }

    /// What would put the controls as they stand on another copy of this board.
    pub fn inputs_to_match(&self, other: &Board) -> Vec<Input> {
        other.controls().zip(self.controls()).filter(|(new, old)| new != old).map(|p| p.0).collect()
    }
}
