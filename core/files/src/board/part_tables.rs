//! Reads the parts of a board file: `[[resistor]]`, `[[button]]` and the others.

use std::ops::RangeInclusive;

use super::nets::Nets;
use super::{Button, End, Gate, Generator, Part, Potentiometer, Shape};
use input::text::quoted;
use input::value::Unit;
use input::{InputError, Item, LONGEST_NAME, Table, suggest};

pub const RESISTANCE_RANGE_OHMS: RangeInclusive<f64> = 0.1..=10e9;
pub const CAPACITANCE_RANGE_F: RangeInclusive<f64> = 0.01e-12..=0.01;
const LEVEL_RANGE_V: RangeInclusive<f64> = -20.0..=20.0;
const MOST_PASSIVE_PARTS: usize = 512;
const MOST_GATES: usize = 64;
const MOST_CONTROLS: usize = 32;
const MOST_GENERATORS: usize = 4;

pub struct PartReader<'a, 'n> {
    board: Table<'a>,
    nets: &'n mut Nets<'a>,
    /// Of the buttons, potentiometers and generators so far.
    names: Vec<String>,
}

impl<'a, 'n> PartReader<'a, 'n> {
    pub fn new(board: Table<'a>, nets: &'n mut Nets<'a>) -> PartReader<'a, 'n> {
        PartReader { board, nets, names: Vec::new() }
    }

    fn each<T>(
        &mut self,
        kind: &str,
        keys: &[&str],
        most: usize,
        mut read: impl FnMut(&mut Self, Table<'a>) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        let tables = self.board.tables(kind, keys)?;
        if let Some(table) = tables.get(most) {
            return Err(table.error(format!("a board has at most {most} of [[{kind}]]")));
        }
        tables.into_iter().map(|table| read(self, table)).collect()
    }

    pub fn resistors(&mut self) -> Result<Vec<Part>, InputError> {
        self.each("resistor", &["between", "value"], MOST_PASSIVE_PARTS, |this, table| {
            Ok(Part { ends: this.between(table)?, value: ohms(table)? })
        })
    }

    pub fn capacitors(&mut self) -> Result<Vec<Part>, InputError> {
        self.each("capacitor", &["between", "value"], MOST_PASSIVE_PARTS, |this, table| {
            let (ends, value) = (this.between(table)?, table.require("value", "\"100nF\"")?);
            Ok(Part { ends, value: value.quantity(Unit::Farads, &CAPACITANCE_RANGE_F)? })
        })
    }

    pub fn gates(&mut self) -> Result<Vec<Gate>, InputError> {
        const EXAMPLE: &str = "[\"COM\", \"PD0\"]";
        let mut gates =
            self.each("inverter", &["input", "output"], MOST_GATES, |this, table| {
                this.gate(table, &[table.require("input", "\"PB0\"")?])
            })?;
        gates.extend(self.each("xor", &["inputs", "output"], MOST_GATES, |this, table| {
            this.gate(table, &table.require("inputs", EXAMPLE)?.array::<2>(EXAMPLE)?)
        })?);
        Ok(gates)
    }

    fn gate(&mut self, table: Table<'a>, inputs: &[Item<'a>]) -> Result<Gate, InputError> {
        let inputs: Vec<End> =
            inputs.iter().map(|&input| self.nets.end(input)).collect::<Result<_, _>>()?;
        let item = table.require("output", "\"SEG1\"")?;
        let output = self.output(item)?;
        if inputs.contains(&End::Net(output)) {
            return Err(item.error("the gate's output is its own input; name another net"));
        }
        Ok(Gate { inputs, output })
    }

    pub fn buttons(&mut self) -> Result<Vec<Button>, InputError> {
        let keys = ["name", "between", "latching", "pressed"];
        self.each("button", &keys, MOST_CONTROLS, |this, table| {
            let ends = this.between(table)?;
            if !ends.iter().any(|end| matches!(end, End::Net(_))) {
                return Err(table.error("this button shorts the supply; put one end on a pin"));
            }
            let flag = |key: &str| table.get(key).map_or(Ok(false), Item::boolean);
            let name = this.name(table, "SW")?;
            Ok(Button { name, ends, latching: flag("latching")?, pressed: flag("pressed")? })
        })
    }

    pub fn potentiometers(&mut self) -> Result<Vec<Potentiometer>, InputError> {
        let keys = ["name", "between", "wiper", "value", "position"];
        self.each("potentiometer", &keys, MOST_CONTROLS, |this, table| {
            Ok(Potentiometer {
                name: this.name(table, "POT")?,
                ends: this.between(table)?,
                wiper: this.nets.end(table.require("wiper", "\"A0\"")?)?,
                ohms: ohms(table)?,
                position: table.quantity_or("position", Unit::Ratio, &(0.0..=1.0), 0.5)?,
            })
        })
    }

    pub fn generators(&mut self) -> Result<Vec<Generator>, InputError> {
        let keys = [
            "name",
            "output",
            "inverse",
            "shape",
            "frequency",
            "duty",
            "low",
            "high",
            "resistance",
        ];
        self.each("generator", &keys, MOST_GENERATORS, |this, table| {
            let shape = table.get("shape").map_or(Ok(Shape::Square), shape)?;
            let top_hz = if shape == Shape::Square { 1e6 } else { 10e3 };
            let frequency = table.require("frequency", "\"100Hz\"")?;
            let high = table.get("high").map(|item| item.quantity(Unit::Volts, &LEVEL_RANGE_V));
            Ok(Generator {
                name: this.name(table, "GEN")?,
                output: this.output(table.require("output", "\"COM1\"")?)?,
                inverse: table.get("inverse").map(|item| this.output(item)).transpose()?,
                shape,
                hz: frequency.quantity(Unit::Hertz, &(0.01..=top_hz))?,
                duty: table.quantity_or("duty", Unit::Ratio, &(0.01..=0.99), 0.5)?,
                low_v: table.quantity_or("low", Unit::Volts, &LEVEL_RANGE_V, 0.0)?,
                high_v: high.transpose()?,
                ohms: table.quantity_or("resistance", Unit::Ohms, &RESISTANCE_RANGE_OHMS, 50.0)?,
            })
        })
    }

    fn between(&mut self, table: Table<'a>) -> Result<[End; 2], InputError> {
        const EXAMPLE: &str = "[\"COM1\", \"VCC\"]";
        self.nets.two_ends(table.require("between", EXAMPLE)?.array(EXAMPLE)?)
    }

    fn output(&mut self, item: Item<'a>) -> Result<usize, InputError> {
        match self.nets.end(item)? {
            End::Net(net) => Ok(net),
            _ => Err(item.error("an output cannot go to a rail; name an electrode, pin or net")),
        }
    }

    /// The part's own name, or `prefix` and the first free number.
    fn name(&mut self, table: Table, prefix: &str) -> Result<String, InputError> {
        let is_free = |name: &String| !self.names.iter().any(|n| n.eq_ignore_ascii_case(name));
        let name = match table.get("name") {
            None => {
                (1..).map(|number| format!("{prefix}{number}")).find(is_free).unwrap_or_default()
            }
            Some(item) => match item.name()? {
                name if !is_free(&name) => {
                    return Err(
                        item.error(format!("{} is taken; name it otherwise", quoted(&name)))
                    );
                }
                name if !(1..=LONGEST_NAME).contains(&name.chars().count()) => {
                    return Err(item.error(format!("a name has 1 to {LONGEST_NAME} characters")));
                }
                name => name,
            },
        };
        self.names.push(name.clone());
        Ok(name)
    }
}

fn ohms(table: Table) -> Result<f64, InputError> {
    table.require("value", "\"100k\"")?.quantity(Unit::Ohms, &RESISTANCE_RANGE_OHMS)
}

fn shape(item: Item) -> Result<Shape, InputError> {
    match item.name()?.to_ascii_lowercase().as_str() {
        "square" => Ok(Shape::Square),
        "sine" => Ok(Shape::Sine),
        "triangle" => Ok(Shape::Triangle),
        other => {
            let advice = suggest::advice(other, ["square", "sine", "triangle"]);
            Err(item.error(format!("there is no shape {}; {advice}", quoted(other))))
        }
    }
}
