//! What the solver keeps of a network for as long as its branches stay as they are.

use std::rc::Rc;

use super::modes::Modes;

/// The network with its branches set one way.
#[derive(Debug)]
pub struct Setting {
    pub id: u64,
    pub modes: Rc<Modes>,
    /// Where the nodes that a rail holds would end up.
    pub held_v: Vec<f64>,
}
