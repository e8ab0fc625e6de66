//! Where leads go, and the parts that are no more than a value between two of them.

use serde::{Deserialize, Serialize};

/// Where a part's lead goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum End {
    Net(usize),
    Vcc,
    Ground,
}

/// A resistor or a capacitor.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Passive {
    pub ends: [End; 2],
    pub value: f64,
}

impl Passive {
    /// A net that it is on, and its other end. None for one across the rails, which moves no net.
    #[doc(hidden)]
    pub fn seen_from_a_net(&self) -> Option<(usize, End)> {
        match self.ends {
            [End::Net(net), other] | [other, End::Net(net)] => Some((net, other)),
            _ => None,
        }
    }
}
