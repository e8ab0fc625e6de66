//! The direction and output registers of the ports that the board uses.

use mcu::describe;
use serde::{Deserialize, Serialize};

use super::Bench;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Port {
    pub letter: char,
    /// The net on each pin, from bit 0.
    pub nets: [Option<usize>; 8],
    /// The direction, with a 1 for an output, and then the level. Each with its register's name.
    pub registers: [(String, u8); 2],
}

impl Bench {
    pub fn ports(&mut self) -> Vec<Port> {
        let ports = self.board().chip.description().ports();
        ports.into_iter().filter_map(|port| self.port(port)).collect()
    }

    fn port(&mut self, port: describe::Port) -> Option<Port> {
        let net_on = |pin| self.board().nets.iter().position(|net| net.pin == Some(pin));
        let nets = port.pins.map(|pin| pin.and_then(net_on));
        nets.iter().flatten().next()?;
        let registers = self.chip.inspect().port_registers(port.letter, &mut self.rig)?;
        Some(Port { letter: port.letter, nets, registers })
    }
}
