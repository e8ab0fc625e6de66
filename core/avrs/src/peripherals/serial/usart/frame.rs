//! The format and the rate of a serial frame.

use mcu::Cycle;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Format {
    pub cycles_per_bit: Cycle,
    /// UBRR + 1.
    pub cycles_per_sample: Cycle,
    pub data_bits: u32,
    pub parity: Option<Parity>,
    pub stop_bits: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parity {
    Even,
    Odd,
}

/// A frame as the receive buffer holds it.
#[derive(Clone, Copy, Default)]
pub(super) struct Received {
    pub data: u16,
    pub frame_error: bool,
    pub parity_error: bool,
    /// Frames were lost before this one.
    pub overrun: bool,
}

impl Format {
    /// Reads the levels up to the first stop bit, the start bit lowest.
    pub fn decode(self, levels: u16) -> Received {
        let data = self.cut(levels >> 1);
        let is_wrong = |bit: u32| (levels ^ self.levels(data)) >> bit & 1 != 0;
        Received {
            data,
            frame_error: is_wrong(self.bits_before_stop()),
            parity_error: self.parity.is_some() && is_wrong(1 + self.data_bits),
            overrun: false,
        }
    }

    /// In multi-processor mode the ninth bit marks an address, or else the first stop bit does.
    pub fn is_address(self, received: Received) -> bool {
        if self.data_bits == 9 { received.data >> 8 != 0 } else { !received.frame_error }
    }

    /// As much of `data` as a frame holds.
    pub fn cut(self, data: u16) -> u16 {
        data & ((1 << self.data_bits) - 1)
    }

    pub fn bits_before_stop(self) -> u32 {
        1 + self.data_bits + u32::from(self.parity.is_some())
    }

    pub fn bits(self) -> u32 {
        self.bits_before_stop() + self.stop_bits
    }

    /// The line's level in each bit time, the start bit lowest.
    pub fn levels(self, data: u16) -> u16 {
        let data = self.cut(data);
        let ones_are_odd = data.count_ones() % 2 == 1;
        let parity = self.parity.is_some_and(|parity| ones_are_odd == (parity == Parity::Even));
        data << 1 | u16::from(parity) << (1 + self.data_bits) | u16::MAX << self.bits_before_stop()
    }
}
