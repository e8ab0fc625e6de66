//! Tells a net of the user's that is called `SCL` or `AVCC` from the pin of that name.
//!
//! Format 1 lets a net have such a name. It stays the user's where the circuit works that way, and
//! is the pin where it would otherwise lead nowhere.

use super::Circuit;
use crate::board::End;
use crate::board::nets::{Nets, analog_rail};
use chips::pin_names::{self, Meaning};

/// `trial` has a net of its own for each such name.
pub fn find(trial: &Nets, circuit: &Circuit) -> Vec<String> {
    let nets = trial.nets().iter().enumerate();
    let own = nets.filter(|(index, net)| net.pin.is_none() && is_own(trial, circuit, *index));
    own.map(|(_, net)| net.name.clone()).collect()
}

fn is_own(trial: &Nets, circuit: &Circuit, net: usize) -> bool {
    let (name, neighbours) = (&trial.nets()[net].name, circuit.neighbours(net));
    if let Some(rail) = analog_rail(name) {
        return neighbours.contains(&rail) || circuit.drives(net);
    }
    let as_net = |end: &End| if let End::Net(net) = *end { Some(net) } else { None };
    let near: Vec<usize> = neighbours.iter().filter_map(as_net).collect();
    let is_on_glass = |net: usize| trial.has_electrode(net);
    // Between two electrodes lies a stray capacitance or a leak, which drives neither.
    let feeds = |&other: &usize| {
        (trial.nets()[other].pin.is_some() || circuit.drives(other))
            && !(is_on_glass(net) && is_on_glass(other))
    };
    let is_fed = circuit.drives(net) || near.iter().any(feeds);
    let is_repeated = trial.mentions(net) > 1;
    match pin_names::meaning(trial.chip(), name) {
        Meaning::Function(pin) => {
            let pins_net = trial.nets().iter().position(|net| net.pin == Some(pin.number));
            let is_passage = circuit.drives(net) || near.iter().any(|other| *other != near[0]);
            let leads_to_glass = is_on_glass(net)
                || circuit.reads(net)
                || is_passage && near.iter().copied().any(is_on_glass);
            let is_apart = |pins_net| near.contains(&pins_net) || is_fed && is_on_glass(pins_net);
            pins_net.is_some_and(is_apart) || is_fed && is_repeated && leads_to_glass
        }
        Meaning::Lookalike => is_fed || is_repeated && !is_on_glass(net) && !near.is_empty(),
        Meaning::Pin(_) | Meaning::Other => false,
    }
}
