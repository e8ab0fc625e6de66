//! The core's 32-bit counter.

use mcu::Cycle;

use super::base;
use crate::{NEVER, is_set};

// Registers, by their offsets.
const CTLR: u32 = 0x00;
const SR: u32 = 0x04;
const CNTL: u32 = 0x08;
const CMPLR: u32 = 0x10;

// CTLR.
const STE: u32 = 1 << 0;
const STIE: u32 = 1 << 1;
const STCLK: u32 = 1 << 2;
const STRE: u32 = 1 << 3;
const SWIE: u32 = 1 << 31;

// SR.
const CNTIF: u32 = 1 << 0;

#[derive(Clone, Default)]
pub struct SysTick {
    control: u32,
    count: u32,
    compare: u32,
    has_matched: bool,
    /// Of the divider by 8.
    phase: Cycle,
}

impl SysTick {
    /// The log of the cycles in a count.
    fn shift(&self) -> u32 {
        if is_set(self.control, STCLK) { 0 } else { 3 }
    }

    fn counts_in(&self, cycles: Cycle) -> u64 {
        let phase = self.phase & ((1 << self.shift()) - 1);
        if is_set(self.control, STE) { (phase + cycles) >> self.shift() } else { 0 }
    }

    fn reloads(&self) -> bool {
        is_set(self.control, STRE)
    }

    /// The counts until the counter is at the compare value, which may be now.
    fn distance(&self) -> u64 {
        self.compare.wrapping_sub(self.count).into()
    }

    fn counts_to_match(&self) -> u64 {
        match self.distance() {
            0 if self.reloads() => u64::from(self.compare) + 1,
            0 => 1 << 32,
            distance => distance,
        }
    }

    #[inline]
    fn count_after(&self, counts: u64) -> u32 {
        if self.reloads() && counts > self.distance() {
            ((counts - self.distance() - 1) % (u64::from(self.compare) + 1)) as u32
        } else {
            self.count.wrapping_add(counts as u32)
        }
    }

    /// CNTL or SR as it will be in `cycles`, if that is what `address` means.
    #[inline]
    pub fn poll(&self, address: u32, cycles: Cycle) -> Option<u32> {
        match address.wrapping_sub(base::STK) {
            CNTL => Some(self.count_after(self.counts_in(cycles))),
            SR => {
                Some((self.has_matched || self.counts_in(cycles) >= self.counts_to_match()).into())
            }
            _ => None,
        }
    }

    pub fn wait(&self) -> Cycle {
        if !is_set(self.control, STE) || self.has_matched {
            return NEVER;
        }
        (self.counts_to_match() << self.shift()) - (self.phase & ((1 << self.shift()) - 1))
    }

    pub fn advance(&mut self, cycles: Cycle) {
        let counts = self.counts_in(cycles);
        self.has_matched |= counts >= self.counts_to_match();
        self.count = self.count_after(counts);
        self.phase = (self.phase + cycles) % 8;
    }

    pub fn interrupts(&self) -> bool {
        self.has_matched && is_set(self.control, STIE)
    }

    pub fn software_interrupt(&self) -> bool {
        is_set(self.control, SWIE)
    }

    pub fn read(&self, offset: u32) -> u32 {
        match offset {
            CTLR => self.control,
            SR => self.has_matched.into(),
            CNTL => self.count,
            CMPLR => self.compare,
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) {
        match offset {
            CTLR => self.control = value & (STE | STIE | STCLK | STRE | SWIE),
            SR => self.has_matched &= is_set(value, CNTIF),
            CNTL => self.count = value,
            CMPLR => self.compare = value,
            _ => {}
        }
    }
}
