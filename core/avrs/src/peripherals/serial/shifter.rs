//! The SPI protocol's shift register, which the SPI and the USART share.

use mcu::Cycle;

use crate::io::NEVER;

const EDGES_PER_BYTE: u8 = 16;

#[derive(Clone, Copy)]
pub(super) struct Mode {
    /// CPOL.
    pub idles_high: bool,
    /// CPHA.
    pub samples_on_trailing_edge: bool,
    /// DORD.
    pub lsb_first: bool,
}

#[derive(Clone, Default)]
pub(super) struct Shifter {
    data: u8,
    bits_in: u8,
    output_high: bool,
    /// As a master: the edges of its clock still to come, and the time of the next.
    edges_left: u8,
    next_edge: Cycle,
}

impl Shifter {
    pub fn output_is_high(&self) -> bool {
        self.output_high
    }

    pub fn clock_is_high(&self, mode: Mode) -> bool {
        mode.idles_high != (self.edges_left % 2 == 1)
    }

    pub fn is_busy(&self) -> bool {
        self.edges_left > 0 || self.bits_in > 0
    }

    pub fn next_edge(&self) -> Cycle {
        if self.edges_left > 0 { self.next_edge } else { NEVER }
    }

    /// Drops a transfer that is under way.
    pub fn abort(&mut self) {
        self.bits_in = 0;
        self.edges_left = 0;
    }

    pub fn load(&mut self, data: u8, mode: Mode) {
        self.data = data;
        if !mode.samples_on_trailing_edge {
            self.set_up(mode);
        }
    }

    /// Starts a transfer as the master.
    pub fn start(&mut self, data: u8, mode: Mode, first_edge: Cycle) {
        self.load(data, mode);
        self.edges_left = EDGES_PER_BYTE;
        self.next_edge = first_edge;
    }

    /// Makes the master's next edge. The last gives the byte received.
    pub fn make_edge(&mut self, mode: Mode, half_period: Cycle, input_high: bool) -> Option<u8> {
        self.edges_left -= 1;
        self.next_edge += half_period;
        let is_last = self.edges_left == 0;
        if !is_last || mode.samples_on_trailing_edge {
            self.follow_edge(self.clock_is_high(mode), mode, input_high);
        }
        if is_last {
            self.abort();
        }
        is_last.then_some(self.data)
    }

    /// Follows an edge of the clock. The eighth sample gives the byte received.
    pub fn follow_edge(&mut self, clock_high: bool, mode: Mode, input_high: bool) -> Option<u8> {
        let is_trailing = clock_high == mode.idles_high;
        if is_trailing != mode.samples_on_trailing_edge {
            self.set_up(mode);
            return None;
        }
        let bit = u8::from(input_high);
        self.data = if mode.lsb_first { self.data >> 1 | bit << 7 } else { self.data << 1 | bit };
        self.bits_in = (self.bits_in + 1) % 8;
        (self.bits_in == 0).then_some(self.data)
    }

    /// Puts the next bit on the output.
    pub fn set_up(&mut self, mode: Mode) {
        self.output_high = self.data & if mode.lsb_first { 0x01 } else { 0x80 } != 0;
    }
}
