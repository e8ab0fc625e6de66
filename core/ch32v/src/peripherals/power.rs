//! Power control: the standby switch, the supply monitor and the auto wake-up timer.

use mcu::Time;

use super::rcc::LSI_PICOS;
use crate::{bits, get, is_set, put};

// Registers, by their offsets.
const CTLR: u32 = 0x00;
const CSR: u32 = 0x04;
const AWUCSR: u32 = 0x08;
const AWUWR: u32 = 0x0C;
const AWUPSC: u32 = 0x10;

// CTLR.
const PDDS: u32 = 1 << 1;
const PVDE: u32 = 1 << 4;
const PLS: u32 = bits(7, 5);

// CSR.
const PVD0: u32 = 1 << 2;

// AWUCSR.
const AWUEN: u32 = 1 << 1;

// AWUWR.
const WINDOW: u32 = bits(5, 0);

// AWUPSC.
const PRESCALER: u32 = bits(3, 0);

/// By PLS: the thresholds for a rising and a falling supply.
const THRESHOLDS_V: [(f64, f64); 8] = [
    (2.85, 2.7),
    (3.05, 2.9),
    (3.3, 3.15),
    (3.5, 3.3),
    (3.7, 3.5),
    (3.9, 3.7),
    (4.1, 3.9),
    (4.4, 4.2),
];

#[derive(Clone)]
pub struct Power {
    control: u32,
    is_supply_low: bool,
    wakes: bool,
    window: u32,
    prescaler: u32,
    /// When the wake-up counter was last at 0, if it runs.
    counting_since: Option<Time>,
}

impl Default for Power {
    fn default() -> Power {
        Power {
            control: 0,
            is_supply_low: false,
            wakes: false,
            window: WINDOW,
            prescaler: 0,
            counting_since: None,
        }
    }
}

impl Power {
    pub fn powers_down(&self) -> bool {
        is_set(self.control, PDDS)
    }

    /// The monitor's output, if it has changed.
    pub fn watch_supply(&mut self, supply_v: f64) -> Option<bool> {
        let (rising_v, falling_v) = THRESHOLDS_V[get(self.control, PLS) as usize];
        let threshold_v = if self.is_supply_low { rising_v } else { falling_v };
        let is_low = is_set(self.control, PVDE) && supply_v < threshold_v;
        (std::mem::replace(&mut self.is_supply_low, is_low) != is_low).then_some(is_low)
    }

    pub fn next_wake_up(&self) -> Time {
        let Some(since) = self.counting_since else { return Time::NEVER };
        let divisor = match self.prescaler {
            14 => 10_240,
            15 => 61_440,
            code => 1 << code.saturating_sub(1),
        };
        since + Time::from_picos(LSI_PICOS * divisor * u64::from(self.window + 1))
    }

    /// Whether the counter has reached its window since the last call.
    pub fn wakes_up(&mut self, has_lsi: bool, now: impl FnOnce() -> Time) -> bool {
        if !(self.wakes && has_lsi) {
            self.counting_since = None;
            return false;
        }
        let now = now();
        self.counting_since.get_or_insert(now);
        let is_due = self.next_wake_up() <= now;
        while self.next_wake_up() <= now && now != Time::NEVER {
            self.counting_since = Some(self.next_wake_up());
        }
        is_due
    }

    pub fn read(&self, offset: u32) -> u32 {
        match offset {
            CTLR => self.control,
            CSR => put(self.is_supply_low.into(), PVD0),
            AWUCSR => put(self.wakes.into(), AWUEN),
            AWUWR => self.window,
            AWUPSC => self.prescaler,
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) {
        let period = (self.window, self.prescaler);
        match offset {
            CTLR => self.control = value & (PDDS | PVDE | PLS),
            AWUCSR => self.wakes = is_set(value, AWUEN),
            AWUWR => self.window = value & WINDOW,
            AWUPSC => self.prescaler = value & PRESCALER,
            _ => {}
        }
        // Assumed: a new period counts from now.
        if period != (self.window, self.prescaler) {
            self.counting_since = None;
        }
    }
}
