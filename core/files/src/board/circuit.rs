//! Reads what a board file wires up: `[wiring]` and the parts.

use super::nets::Nets;
use super::own_names;
use super::part_tables::PartReader;
use super::{Button, End, Gate, Generator, Part, Potentiometer};
use input::{InputError, Item, Table};

pub struct Parts {
    pub resistors: Vec<Part>,
    pub capacitors: Vec<Part>,
    pub gates: Vec<Gate>,
    pub buttons: Vec<Button>,
    pub potentiometers: Vec<Potentiometer>,
    pub generators: Vec<Generator>,
}

/// Fills `nets`. A trial with every doubtful name as a net of its own shows which are meant so.
pub fn read<'a>(table: Table<'a>, nets: &mut Nets<'a>) -> Result<Parts, InputError> {
    let mut trial = nets.trial();
    if let Ok(parts) = read_parts(table, &mut trial) {
        nets.keep_as_own(own_names::find(&trial, &parts));
    }
    let mut parts = read_parts(table, nets)?;
    parts.resistors.extend(nets.join_shared_legs());
    Ok(parts)
}

fn read_parts<'a>(table: Table<'a>, nets: &mut Nets<'a>) -> Result<Parts, InputError> {
    let wiring = table.get("wiring").map(Item::table).transpose()?;
    let mut resistors = nets.wire(&wiring.map(Table::items).unwrap_or_default())?;
    let mut parts = PartReader::new(table, nets);
    resistors.extend(parts.resistors()?);
    Ok(Parts {
        resistors,
        capacitors: parts.capacitors()?,
        gates: parts.gates()?,
        buttons: parts.buttons()?,
        potentiometers: parts.potentiometers()?,
        generators: parts.generators()?,
    })
}

impl Parts {
    /// What lies one passive part away from a net.
    pub fn neighbours(&self, net: usize) -> Vec<End> {
        let passive = self.resistors.iter().chain(&self.capacitors).map(|part| part.ends);
        let tracks = self.potentiometers.iter().flat_map(|p| p.ends.map(|end| [end, p.wiper]));
        let pairs = passive.chain(self.buttons.iter().map(|button| button.ends)).chain(tracks);
        let own = End::Net(net);
        pairs.filter(|ends| ends.contains(&own)).flatten().filter(|end| *end != own).collect()
    }

    /// Whether a gate or a generator drives a net.
    pub fn drives(&self, net: usize) -> bool {
        self.gates.iter().any(|gate| gate.output == net)
            || self.generators.iter().any(|wave| wave.output == net || wave.inverse == Some(net))
    }

    pub fn is_gate_input(&self, net: usize) -> bool {
        self.gates.iter().any(|gate| gate.inputs.contains(&End::Net(net)))
    }
}
