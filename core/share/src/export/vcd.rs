//! The value change dump of IEEE 1364.

use std::collections::HashSet;
use std::io::{self, Write};

use mcu::{Drive, Drives, Pin, PinSet, Time};
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value, VarType, Writer};

use super::columns;
use super::sampler::{Sample, Volts};
use files::Board;

pub struct Encoder {
    /// Each pin with its two wires: its level, and whether a pull resistor gives it.
    pins: Vec<(Pin, IdCode, IdCode)>,
    known_pins: PinSet,
    /// Each real with its net and the value last written.
    reals: Vec<(IdCode, usize, Option<Volts>)>,
    drives: Drives,
    /// None until the first sample.
    time: Option<Time>,
}

impl Encoder {
    pub fn new(board: &Board, known_pins: PinSet, out: &mut impl Write) -> io::Result<Encoder> {
        let (mut vcd, spec) = (Writer::new(out), board.chip.spec());
        vcd.version("segscope")?;
        vcd.timescale(1, TimescaleUnit::PS)?;
        vcd.add_module("pins")?;
        let mut pins = Vec::new();
        for pin in spec.pins {
            let level = vcd.add_wire(1, pin.name)?;
            pins.push((pin.number, level, vcd.add_wire(1, &format!("{}_pull", pin.name))?));
        }
        vcd.upscope()?;
        vcd.add_module("volts")?;
        let (mut reals, mut taken) = (Vec::new(), HashSet::new());
        for (name, net) in columns(board) {
            let id = vcd.add_var(VarType::Real, 64, &identifier(name, &mut taken), None)?;
            reals.push((id, net, None));
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;
        Ok(Encoder { pins, known_pins, reals, drives: Drives::default(), time: None })
    }

    pub fn write_drives(
        &mut self,
        at: Time,
        drives: Drives,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let before = std::mem::replace(&mut self.drives, drives);
        if self.time.is_none() || before.differences(&drives) & self.known_pins == 0 {
            return Ok(());
        }
        let mut vcd = self.advance(at, out)?;
        self.write_wires(Some(before), &mut vcd)
    }

    /// The first sample gives every variable its initial value.
    pub fn write_sample(&mut self, sample: &Sample, out: &mut impl Write) -> io::Result<()> {
        let is_first = self.time.is_none();
        let mut vcd = self.advance(sample.at, out)?;
        if is_first {
            vcd.begin(SimulationCommand::Dumpvars)?;
            self.write_wires(None, &mut vcd)?;
        }
        for (id, net, written) in &mut self.reals {
            let volts = sample.of(*net);
            // A viewer that draws lines between values needs the end of each flat stretch.
            if written.replace(volts) != Some(volts) || sample.is_corner {
                vcd.change_real(*id, volts.value())?;
            }
        }
        if is_first { vcd.end() } else { Ok(()) }
    }

    fn write_wires(&self, before: Option<Drives>, vcd: &mut Writer<impl Write>) -> io::Result<()> {
        for &(pin, level, pull) in &self.pins {
            let values = |drives: Drives| match drives.of(pin) {
                _ if self.known_pins >> pin & 1 == 0 => [Value::X, Value::X],
                Drive::Open => [Value::Z, Value::V0],
                Drive::Low => [Value::V0, Value::V0],
                Drive::High => [Value::V1, Value::V0],
                Drive::PullDown => [Value::V0, Value::V1],
                Drive::PullUp => [Value::V1, Value::V1],
            };
            let (old, new) = (before.map(values), values(self.drives));
            for (wire, id) in [level, pull].into_iter().enumerate() {
                if old.is_none_or(|old| old[wire] != new[wire]) {
                    vcd.change_scalar(id, new[wire])?;
                }
            }
        }
        Ok(())
    }

    fn advance<W: Write>(&mut self, at: Time, out: W) -> io::Result<Writer<W>> {
        let mut vcd = Writer::new(out);
        if self.time < Some(at) {
            self.time = Some(at);
            vcd.timestamp(at.picos())?;
        }
        Ok(vcd)
    }
}

/// A Verilog identifier like `name` that is not yet taken.
fn identifier(name: &str, taken: &mut HashSet<String>) -> String {
    let mut plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if !plain.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        plain.insert(0, '_');
    }
    let (mut unique, mut number) = (plain.clone(), 1);
    while !taken.insert(unique.clone()) {
        number += 1;
        unique = format!("{plain}_{number}");
    }
    unique
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_distinct_identifiers() {
        let taken = &mut HashSet::new();
        let names = ["a b", "a.b", "$end", "3V3", "µ[0]"].map(|name| identifier(name, taken));
        assert_eq!(names, ["a_b", "a_b_2", "_end", "_3V3", "__0_"]);
    }
}
