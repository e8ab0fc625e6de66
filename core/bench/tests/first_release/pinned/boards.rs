//! Boards and their parts.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use serde::Serialize;
use serde::de::DeserializeOwned;

implements! { bench::Input: Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync }
all_variants! { bench::Input {
    Vcc(a: f64), Temperature(a: f64), Button(a: usize, b: bool), Potentiometer(a: usize, b: f64),
    Serial(a: Vec<u8>),
} }
const _: fn(bench::board::Input) -> bench::Input = |same| same;

implements! { bench::board::Button:
    Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::board::Button {
    name: String, ends: [bench::board::End; 2], latching: bool, pressed: bool,
} }
const _: f64 = bench::board::Button::CONTACT_OHMS;

implements! { bench::board::End:
    Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_variants! { bench::board::End { Net(a: usize), Vcc, Ground } }

implements! { bench::board::Gate: Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync }
all_fields! { bench::board::Gate { inputs: Vec<bench::board::End>, output: usize } }
const _: f64 = bench::board::Gate::OUTPUT_OHMS;
const _: f64 = bench::board::Gate::LEAD_CAPACITANCE_F;
const _: u64 = bench::board::Gate::DELAY_NS;
const _: [f64; 2] = bench::board::Gate::THRESHOLDS;
const _: fn(&bench::board::Gate) -> bool = bench::board::Gate::is_inverter;

implements! { bench::board::Generator:
    Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::board::Generator {
    name: String, output: usize, inverse: Option<usize>, shape: bench::board::Shape, hz: f64,
    duty: f64, low_v: f64, high_v: Option<f64>, ohms: f64,
} }

implements! { bench::board::Part:
    Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::board::Part { ends: [bench::board::End; 2], value: f64 } }

implements! { bench::board::Potentiometer:
    Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::board::Potentiometer {
    name: String, ends: [bench::board::End; 2], wiper: bench::board::End, ohms: f64, position: f64,
} }

implements! { bench::board::Shape:
    Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_variants! { bench::board::Shape { Square, Sine, Triangle } }

const _: for<'a> fn(
    bench::board::Opener<'a>,
) -> &'a dyn Fn(&str) -> Result<Option<Vec<u8>>, bench::InputError> = |same| same;

implements! { bench::board::TextFile:
    Clone, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::board::TextFile { name: String, text: String } }

const _: RangeInclusive<f64> = bench::VCC_RANGE_V;
const _: RangeInclusive<f64> = bench::board::VCC_RANGE_V;

const _: RangeInclusive<f64> = bench::CLOCK_RANGE_HZ;
const _: RangeInclusive<f64> = bench::board::CLOCK_RANGE_HZ;

const _: RangeInclusive<f64> = bench::TEMPERATURE_RANGE_C;
const _: RangeInclusive<f64> = bench::board::TEMPERATURE_RANGE_C;

implements! { bench::Board: Clone, Debug, PartialEq, Send, Sync }
all_fields! { bench::Board {
    name: String, chip: bench::Chip, clock_hz: u32, fuses: Option<avrs::Fuses>, vcc_v: f64,
    temperature_c: f64, glass: lcd::glass::Glass, pins: bench::board::PinValues,
    nets: Vec<bench::board::Net>, electrode_nets: Vec<usize>, resistors: Vec<bench::board::Part>,
    capacitors: Vec<bench::board::Part>, gates: Vec<bench::board::Gate>,
    buttons: Vec<bench::board::Button>, potentiometers: Vec<bench::board::Potentiometer>,
    generators: Vec<bench::board::Generator>, files: Vec<bench::board::TextFile>,
} }
const _: fn(&mut bench::Board, &bench::Input) = bench::Board::set;
fn board_controls(this: &bench::Board) -> impl Iterator<Item = bench::Input> {
    bench::Board::controls(this)
}
const _: fn(&bench::Board, &bench::Board) -> Vec<bench::Input> = bench::Board::inputs_to_match;
fn board_resistances(this: &bench::Board) -> impl Iterator<Item = bench::board::Part> {
    bench::Board::resistances(this)
}
const _: fn(&str) -> Option<bench::Board> = bench::Board::built_in;
const _: fn(&str, &[u8]) -> Result<bench::Board, bench::InputError> = bench::Board::parse;
const _: fn(&str, &[u8], bench::board::Opener<'_>) -> Result<bench::Board, bench::InputError> =
    bench::Board::parse_with;
const _: fn(&[bench::board::TextFile]) -> Result<bench::Board, bench::InputError> =
    bench::Board::from_files;
fn board_wired_pins(this: &bench::Board) -> impl Iterator<Item = (mcu::Pin, usize)> {
    bench::Board::wired_pins(this)
}
const _: fn(&bench::Board) -> f64 = bench::Board::output_ohms;
const _: fn(&bench::Board) -> lcd::optics::Optics = bench::Board::optics;
const _: fn(&bench::Board, usize) -> usize = bench::Board::electrode_net;
const _: fn(&bench::Board, &str) -> Option<usize> = bench::Board::net;
const _: fn(bench::board::Board) -> bench::Board = |same| same;

implements! { bench::board::PinValues: Clone, Copy, Debug, PartialEq, Send, Sync }
all_fields! { bench::board::PinValues {
    output_ohms: Option<f64>, pull_up_ohms: f64, pull_down_ohms: f64, capacitance_f: f64,
} }

implements! { bench::board::Net: Clone, Debug, PartialEq, Send, Sync }
all_fields! { bench::board::Net { name: String, aliases: Vec<String>, pin: Option<mcu::Pin> } }

const _: &[bench::BuiltIn] = bench::BOARDS;

implements! { bench::BuiltIn: Debug, Send, Sync }
all_fields! { bench::BuiltIn { name: &'static str, summary: &'static str, text: &'static str } }
const _: fn(&'static [bench::BuiltIn], &str) -> Option<&'static bench::BuiltIn> =
    bench::BuiltIn::find;

const _: &str = bench::DEFAULT_BOARD;
const _: &[bench::BuiltIn] = bench::GLASSES;
