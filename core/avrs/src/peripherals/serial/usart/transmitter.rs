//! The transmit buffer and shift register.

use mcu::Cycle;

use super::frame::Format;
use crate::io::NEVER;

#[derive(Clone, Default)]
pub(super) struct Transmitter {
    buffer: Option<u16>,
    shifting: Option<Frame>,
    line_low: bool,
}

#[derive(Clone)]
struct Frame {
    data: u16,
    /// The bits not yet on the line, the next one lowest.
    levels: u16,
    bits_left: u32,
    next_edge: Cycle,
}

impl Transmitter {
    pub fn has_room(&self) -> bool {
        self.buffer.is_none()
    }

    pub fn is_idle(&self) -> bool {
        self.shifting.is_none()
    }

    pub fn line_is_high(&self) -> bool {
        !self.line_low
    }

    pub fn next_edge(&self) -> Cycle {
        self.shifting.as_ref().map_or(NEVER, |frame| frame.next_edge)
    }

    pub fn fill(&mut self, data: u16) {
        self.buffer = Some(data);
    }

    /// Empties the buffer, for the shift register of the SPI mode.
    pub fn take(&mut self) -> Option<u16> {
        self.buffer.take()
    }

    /// Moves the buffer to an idle shift register, whose start bit will begin at `start`.
    pub fn load(&mut self, format: Format, start: Cycle) {
        if self.is_idle() {
            self.shifting = self.buffer.take().map(|data| Frame {
                data: format.cut(data),
                levels: format.levels(data),
                bits_left: format.bits(),
                next_edge: start,
            });
        }
    }

    /// Passes the next edge of the bit clock. Returns the data of a frame that ends there.
    pub fn shift(&mut self, format: Format) -> Option<u16> {
        let frame = self.shifting.as_mut()?;
        if frame.bits_left == 0 {
            let (data, end) = (frame.data, frame.next_edge);
            self.shifting = None;
            self.load(format, end);
            return Some(data);
        }
        self.line_low = frame.levels & 1 == 0;
        frame.levels >>= 1;
        frame.bits_left -= 1;
        frame.next_edge += format.cycles_per_bit;
        None
    }
}
