//! The direction and output registers of the ports that the board uses.

use avrs::Avr;
use serde::{Deserialize, Serialize};

use super::Bench;
use chips::Chip;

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
        ['A', 'B', 'C', 'D'].into_iter().filter_map(|letter| self.port(letter)).collect()
    }

    fn port(&mut self, letter: char) -> Option<Port> {
        let board = self.board();
        let nets: [_; 8] = std::array::from_fn(|bit| {
            let pin = board.chip.spec().pin(&format!("P{letter}{bit}"))?;
            board.nets.iter().position(|net| net.pin == Some(pin.number))
        });
        nets.iter().flatten().next()?;
        let index = letter as u32 - 'A' as u32;
        let registers = match board.chip {
            Chip::Avr(model) => {
                let is_mega8 = model.spec.name == avrs::ATMEGA8.spec.name;
                let ddr = if is_mega8 { 0x3A - 3 * index } else { 0x21 + 3 * index };
                let [ddr, port] = self.read_memory(Avr::DATA_SPACE + ddr, 2).try_into().ok()?;
                [(format!("DDR{letter}"), ddr), (format!("PORT{letter}"), port)]
            }
            Chip::Ch32v => {
                let base = 0x4001_0800 + 0x400 * index;
                let config = u32::from_le_bytes(self.read_memory(base, 4).try_into().ok()?);
                // A pin has four bits of CFGLR, and is an output unless the two of MODE are zero.
                let outputs = (0..8).map(|bit| u8::from(config >> (4 * bit) & 3 != 0) << bit);
                let levels = *self.read_memory(base + 0x0C, 1).first()?;
                [("CFGLR".into(), outputs.sum()), ("OUTDR".into(), levels)]
            }
        };
        Some(Port { letter, nets, registers })
    }
}
