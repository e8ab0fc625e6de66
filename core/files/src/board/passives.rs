//! Reads `[[resistor]]` and `[[capacitor]]`.

use std::ops::RangeInclusive;

use input::value::Unit;
use input::{InputError, Table};
use parts::{Passive, RESISTANCE_RANGE_OHMS};

use super::nets::Nets;

pub const CAPACITANCE_RANGE_F: RangeInclusive<f64> = 0.01e-12..=0.01;
const MAX_OF_EACH: usize = 512;

pub fn resistors<'a>(board: Table<'a>, nets: &mut Nets<'a>) -> Result<Vec<Passive>, InputError> {
    read(board, nets, "resistor", |table| {
        table.require("value", "\"100k\"")?.quantity(Unit::Ohms, &RESISTANCE_RANGE_OHMS)
    })
}

pub fn capacitors<'a>(board: Table<'a>, nets: &mut Nets<'a>) -> Result<Vec<Passive>, InputError> {
    read(board, nets, "capacitor", |table| {
        table.require("value", "\"100nF\"")?.quantity(Unit::Farads, &CAPACITANCE_RANGE_F)
    })
}

fn read<'a>(
    board: Table<'a>,
    nets: &mut Nets<'a>,
    key: &str,
    value: fn(Table) -> Result<f64, InputError>,
) -> Result<Vec<Passive>, InputError> {
    const EXAMPLE: &str = "[\"COM1\", \"VCC\"]";
    let tables = board.tables(key, &["between", "value"])?;
    if let Some(table) = tables.get(MAX_OF_EACH) {
        return Err(table.error(format!("a board has at most {MAX_OF_EACH} of [[{key}]]")));
    }
    let passive = |table: Table<'a>| {
        let ends = nets.two_ends(table.require("between", EXAMPLE)?.array(EXAMPLE)?)?;
        Ok(Passive { ends, value: value(table)? })
    };
    tables.into_iter().map(passive).collect()
}
