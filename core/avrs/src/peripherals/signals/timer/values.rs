//! The firmware's access to TCNT, OCR and ICR.

use super::{Timer, Top};
use crate::io::{Address, Context, Registers, Write};

/// The registers that are as wide as the counter.
#[derive(Clone, Copy)]
enum Value {
    Count,
    Compare(usize),
    Capture,
}

impl Timer {
    /// Returns whether `write` was to TCNT, OCR or ICR.
    pub(super) fn write_value(&mut self, write: Write) -> bool {
        let Some((register, is_high)) = self.value_at(write.address) else { return false };
        let value = u16::from_le_bytes([write.value, self.temp]) & self.table.max;
        match register {
            _ if is_high => self.temp = write.value,
            Value::Count => self.counter.set_count(value),
            Value::Compare(channel) => self.counter.set_compare(channel, value),
            Value::Capture => self.counter.capture = value,
        }
        true
    }

    /// The data sheet lets ICR be written only while it is TOP. Chips are reported to keep the
    /// value all the same, so it is kept. A write that changes nothing is harmless either way.
    pub(super) fn check_capture_write(&self, write: Write, chip: &mut Context) {
        if self.table.capture.as_ref().is_some_and(|capture| capture.register == write.address)
            && self.counter.mode().top != Top::Capture
            && self.counter.capture != u16::from_le_bytes([write.value, self.temp])
        {
            chip.misuse(
                "the firmware writes ICR1 while Timer1's mode does not use it as TOP, which the \
                 data sheet forbids; the value is kept here, but a real chip need not keep it: \
                 set the WGM bits in TCCR1A and TCCR1B first, and then write ICR1",
            );
        }
    }

    /// The register that `address` is part of, and whether it is the high byte.
    fn value_at(&self, address: Address) -> Option<(Value, bool)> {
        let table = self.table;
        let is_high = table.is_wide() && address % 2 == 1;
        let low = address - u8::from(is_high);
        let value = if low == table.count {
            Value::Count
        } else if table.capture.as_ref().is_some_and(|capture| capture.register == low) {
            Value::Capture
        } else {
            Value::Compare(table.channels.iter().position(|channel| channel.compare == low)?)
        };
        Some((value, is_high))
    }

    pub(super) fn read_value(&mut self, address: Address, registers: &mut Registers) {
        let Some((register, is_high)) = self.value_at(address) else { return };
        let mut through_temp = |value: u16| {
            if is_high {
                return self.temp;
            }
            self.temp = (value >> 8) as u8;
            value as u8
        };
        registers[address] = match register {
            Value::Count => through_temp(self.counter.count),
            Value::Capture => through_temp(self.counter.capture),
            Value::Compare(channel) => {
                self.counter.compares[channel].buffer.to_le_bytes()[usize::from(is_high)]
            }
        };
    }
}
