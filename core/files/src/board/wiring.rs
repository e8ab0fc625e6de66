//! A board as the rig takes it: a node for each net, and a branch for each path of current.

use lcd::circuit::{Branch, Capacitor};
use rig::{Conditions, Wiring};

use super::{Board, Button, End, Gate, Part};

/// From a net without a pin to ground. Assumed, and too small to matter; the solver needs some.
const STRAY_CAPACITANCE_F: f64 = 0.01e-12;

fn passive(board: &Board) -> impl Iterator<Item = Branch> {
    board.resistances().filter_map(|part| {
        Some(match from_a_node(&part)? {
            (from, End::Net(to)) => Branch::between(from, to, part.value),
            (from, End::Vcc) => Branch::to_source(from, part.value, board.vcc_v),
            (from, End::Ground) => Branch::to_source(from, part.value, 0.0),
        })
    })
}

impl Board {
    #[doc(hidden)]
    pub fn wiring(&self) -> Wiring {
        Wiring {
            chip: self.chip.spec(),
            net_pins: self.nets.iter().map(|net| net.pin).collect(),
            glass: self.glass.clone(),
            electrode_nets: self.electrode_nets.clone(),
            capacitors: capacitors(self),
            gates: self.gates.clone(),
            generators: self.generators.clone(),
            pull_up_ohms: self.pins.pull_up_ohms,
            pull_down_ohms: self.pins.pull_down_ohms,
        }
    }

    #[doc(hidden)]
    pub fn conditions(&self) -> Conditions {
        Conditions {
            supply_v: self.vcc_v,
            temperature_c: self.temperature_c,
            output_ohms: self.output_ohms(),
            passive: passive(self).collect(),
        }
    }

    /// The resistors, and the buttons and potentiometers as they are set. An open one is infinite.
    pub fn resistances(&self) -> impl Iterator<Item = Part> {
        let buttons = self.buttons.iter().map(|button| Part {
            ends: button.ends,
            value: if button.pressed { Button::CONTACT_OHMS } else { f64::INFINITY },
        });
        let tracks = self.potentiometers.iter().flat_map(|pot| {
            let halves = pot.ends.into_iter().zip([pot.position, 1.0 - pot.position]);
            halves.filter(|(end, _)| *end != pot.wiper).map(|(end, share)| Part {
                ends: [end, pot.wiper],
                value: (share * pot.ohms).max(Button::CONTACT_OHMS),
            })
        });
        self.resistors.iter().copied().chain(buttons).chain(tracks)
    }
}

fn capacitors(board: &Board) -> Vec<Capacitor> {
    let to_ground = board.nets.iter().enumerate().map(|(from, net)| {
        let farads = net.pin.map_or(STRAY_CAPACITANCE_F, |_| board.pins.capacitance_f);
        Capacitor { from, to: None, farads }
    });
    let (com_nets, seg_nets) = board.electrode_nets.split_at(board.glass.coms.len());
    let segments = board.glass.segments.iter().map(|segment| Capacitor {
        from: com_nets[segment.com],
        to: Some(seg_nets[segment.seg]),
        farads: board.glass.segment_capacitance_f,
    });
    let leads = board.gates.iter().flat_map(|gate| {
        let ends = gate.inputs.iter().copied().chain([End::Net(gate.output)]);
        ends.map(|end| Part { ends: [end, End::Ground], value: Gate::LEAD_CAPACITANCE_F })
    });
    let parts = board.capacitors.iter().copied().chain(leads).filter_map(|part| {
        let (from, far_end) = from_a_node(&part)?;
        let to = if let End::Net(to) = far_end { Some(to) } else { None };
        Some(Capacitor { from, to, farads: part.value })
    });
    to_ground.chain(segments).chain(parts).collect()
}

/// A part's node and its other end. None for one across the rails, which moves no node.
fn from_a_node(part: &Part) -> Option<(usize, End)> {
    match part.ends {
        [End::Net(node), other] | [other, End::Net(node)] => Some((node, other)),
        _ => None,
    }
}
