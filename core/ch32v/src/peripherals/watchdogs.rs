//! The independent watchdog, on the LSI, and the window watchdog, on HCLK.

use mcu::{Cycle, Time};

use super::rcc::LSI_PICOS;
use crate::{bits, get, is_set, put};

// Registers, by their offsets.
const IWDG_CTLR: u32 = 0x00;
const IWDG_PSCR: u32 = 0x04;
const IWDG_RLDR: u32 = 0x08;
const WWDG_CTLR: u32 = 0x00;
const WWDG_CFGR: u32 = 0x04;
const WWDG_STATR: u32 = 0x08;

// IWDG_CTLR.
pub const KEY: u32 = bits(15, 0);

// IWDG_PSCR.
const PR: u32 = bits(2, 0);

// IWDG_RLDR.
const RL: u32 = bits(11, 0);

// WWDG_CTLR.
const T: u32 = bits(6, 0);
const WDGA: u32 = 1 << 7;

// WWDG_CFGR.
const W: u32 = bits(6, 0);
const WDGTB: u32 = bits(8, 7);
const EWI: u32 = 1 << 9;

// WWDG_STATR.
const EWIF: u32 = 1 << 0;

// Values of KEY.
const UNLOCK_KEY: u32 = 0x5555;
pub const RELOAD_KEY: u32 = 0xAAAA;
const START_KEY: u32 = 0xCCCC;

#[derive(Clone)]
pub struct Independent {
    is_unlocked: bool,
    prescaler: u32,
    reload: u32,
    expiry: Time,
}

impl Default for Independent {
    fn default() -> Independent {
        Independent { is_unlocked: false, prescaler: 0, reload: RL, expiry: Time::NEVER }
    }
}

impl Independent {
    fn count_picos(&self) -> u64 {
        LSI_PICOS * (4 << self.prescaler.min(6))
    }

    /// Or feeds it.
    pub fn start(&mut self, now: Time) {
        self.expiry = now + Time::from_picos(self.count_picos() * u64::from(self.reload + 1));
    }

    pub fn runs(&self) -> bool {
        self.expiry != Time::NEVER
    }

    pub fn expiry(&self) -> Time {
        self.expiry
    }

    pub fn expire(&mut self, now: Time) -> bool {
        let is_due = self.expiry <= now;
        if is_due {
            self.expiry = Time::NEVER;
        }
        is_due
    }

    pub fn read(&self, offset: u32) -> u32 {
        match offset {
            IWDG_PSCR => self.prescaler,
            IWDG_RLDR => self.reload,
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32, now: Time) {
        let runs = self.runs();
        match offset {
            IWDG_CTLR => {
                let key = value & KEY;
                self.is_unlocked = key == UNLOCK_KEY;
                if key == if runs { RELOAD_KEY } else { START_KEY } {
                    self.start(now);
                }
            }
            IWDG_PSCR if self.is_unlocked => {
                let counts_left = (self.expiry - now).picos().div_ceil(self.count_picos());
                self.prescaler = value & PR;
                if runs {
                    self.expiry = now + Time::from_picos(counts_left * self.count_picos());
                }
            }
            IWDG_RLDR if self.is_unlocked => self.reload = value & RL,
            _ => {}
        }
    }
}

/// The counter's last value before a reset.
const LAST_COUNT: u32 = 0x40;

#[derive(Clone)]
pub struct Window {
    is_active: bool,
    count: u32,
    config: u32,
    has_warned: bool,
    wants_reset: bool,
    /// Of the prescaler.
    phase: Cycle,
}

impl Default for Window {
    fn default() -> Window {
        Window {
            is_active: false,
            count: T,
            config: W,
            has_warned: false,
            wants_reset: false,
            phase: 0,
        }
    }
}

impl Window {
    pub fn wait(&self) -> Cycle {
        let period = 4096 << get(self.config, WDGTB);
        period - self.phase % period
    }

    pub fn advance(&mut self, cycles: Cycle) {
        if cycles == self.wait() {
            self.count = self.count.wrapping_sub(1) & T;
            self.has_warned |= self.count == LAST_COUNT;
            self.wants_reset |= self.is_active && self.count < LAST_COUNT;
        }
        self.phase += cycles;
    }

    pub fn take_reset(&mut self) -> bool {
        std::mem::take(&mut self.wants_reset)
    }

    pub fn interrupts(&self) -> bool {
        self.has_warned && is_set(self.config, EWI)
    }

    pub fn read(&self, offset: u32) -> u32 {
        match offset {
            WWDG_CTLR => put(self.is_active.into(), WDGA) | self.count,
            WWDG_CFGR => self.config,
            WWDG_STATR => self.has_warned.into(),
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) {
        match offset {
            WWDG_CTLR => {
                let is_early = self.is_active && self.count > self.config & W;
                self.is_active |= is_set(value, WDGA);
                self.count = value & T;
                self.wants_reset |= is_early || self.is_active && self.count < LAST_COUNT;
            }
            WWDG_CFGR => self.config = value & (W | WDGTB | EWI) | self.config & EWI,
            WWDG_STATR => self.has_warned &= is_set(value, EWIF),
            _ => {}
        }
    }
}
