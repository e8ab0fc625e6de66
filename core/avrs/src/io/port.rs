//! Where an I/O port lies.

use mcu::{Pin, PinSet};

use super::Address;

pub(crate) struct Port {
    pub letter: char,
    pub pin: Address,
    pub ddr: Address,
    pub port: Address,
    /// The pin of bit 0.
    pub first_pin: Pin,
    /// The bits that exist.
    pub mask: u8,
}

impl Port {
    pub fn pins(&self, bits: u8) -> PinSet {
        PinSet::from(bits & self.mask) << self.first_pin
    }
}
