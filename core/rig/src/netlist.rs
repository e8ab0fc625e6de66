//! The circuit's branches, in order: the chip's pins, the parts' outputs, then all that is passive.

use std::rc::Rc;

use lcd::circuit::Branch;
use mcu::{Drive, Drives, Pin};
use parts::{End, Passive, Source};

use crate::{Conditions, Devices, Wiring};

#[derive(Clone)]
pub struct Netlist {
    pub wiring: Rc<Wiring>,
    pub conditions: Conditions,
    pins: Vec<(Pin, usize)>,
    pub devices: Devices,
    /// For each of the devices' outputs, if there are any. The scope's pieces share it.
    pub sources: Option<Rc<Vec<Source>>>,
    /// The resistors, then the devices' contacts as they are set.
    pub resistances: Vec<Passive>,
}

impl Netlist {
    pub fn new(wiring: Wiring, conditions: Conditions) -> Netlist {
        let mut netlist = Netlist {
            pins: wiring.wired_pins(),
            devices: Devices::new(&wiring.parts),
            wiring: Rc::new(wiring),
            conditions: conditions.clone(),
            sources: None,
            resistances: Vec::new(),
        };
        netlist.adjust(conditions);
        netlist
    }

    pub fn adjust(&mut self, conditions: Conditions) {
        self.devices.set_controls(&conditions.controls);
        self.resistances =
            self.wiring.resistors.iter().copied().chain(self.devices.resistances()).collect();
        self.conditions = conditions;
        self.ask_devices();
    }

    /// After a device has acted.
    pub fn ask_devices(&mut self) {
        let outputs = self.devices.outputs();
        let sources =
            outputs.iter().map(|output| self.devices.source(output, self.conditions.supply_v));
        self.sources = (!outputs.is_empty()).then(|| Rc::new(sources.collect()));
    }

    pub fn branches(&self, drives: Drives) -> Vec<Branch> {
        let mut branches = Vec::new();
        self.for_each_driven(drives, |branch| branches.push(branch));
        branches.extend(self.resistances.iter().filter_map(|resistance| {
            Some(match resistance.seen_from_a_net()? {
                (from, End::Net(to)) => Branch::between(from, to, resistance.value),
                (from, End::Vcc) => {
                    Branch::to_source(from, resistance.value, self.conditions.supply_v)
                }
                (from, End::Ground) => Branch::to_source(from, resistance.value, 0.0),
            })
        }));
        branches
    }

    /// The first branches, which change without the user's hand.
    pub fn for_each_driven(&self, drives: Drives, mut take: impl FnMut(Branch)) {
        let Conditions { supply_v, output_ohms, .. } = self.conditions;
        for &(pin, node) in &self.pins {
            let (ohms, source_v) = match drives.of(pin) {
                Drive::Open => (f64::INFINITY, 0.0),
                Drive::Low => (output_ohms, 0.0),
                Drive::High => (output_ohms, supply_v),
                Drive::PullDown => (self.wiring.pull_down_ohms, 0.0),
                Drive::PullUp => (self.wiring.pull_up_ohms, supply_v),
            };
            take(Branch::to_source(node, ohms, source_v));
        }
        if let Some(sources) = &self.sources {
            for (output, source) in self.devices.outputs().iter().zip(sources.iter()) {
                take(Branch::to_source(output.net, source.ohms, source.volts));
            }
        }
    }
}
