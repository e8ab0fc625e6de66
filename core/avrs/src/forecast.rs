//! What I/O registers will read for a while, so that the CPU need not stop to ask again.

use std::num::NonZeroU16;

use mcu::Cycle;

/// Firmware polls few registers at a time. Two that share a place push each other out.
const PLACES: usize = 8;

/// A promise that reads of a register have no effect and a known value, before the cycle `until`.
///
/// It lapses at the next event, and when a peripheral is written to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Forecast {
    pub until: Cycle,
    /// The value is `first` at cycle `since`, and grows by one every `1 << shift` cycles.
    first: u8,
    since: Cycle,
    shift: u8,
}

impl Forecast {
    pub fn steady(value: u8, until: Cycle) -> Forecast {
        Forecast { until, first: value, since: 0, shift: Cycle::BITS as u8 - 1 }
    }

    /// A count that goes up at `next_tick` and every `period` after, which is a power of two.
    pub fn counting(value: u8, next_tick: Cycle, period: u16, until: Cycle) -> Forecast {
        let since = next_tick.wrapping_sub(period.into());
        Forecast { until, first: value, since, shift: period.trailing_zeros() as u8 }
    }

    /// The first cycle that may read otherwise than `cycle`.
    pub fn next_change(&self, cycle: Cycle) -> Cycle {
        self.since.wrapping_add((self.ticks(cycle) + 1) << self.shift).min(self.until)
    }

    #[inline(always)]
    fn ticks(&self, cycle: Cycle) -> u64 {
        cycle.wrapping_sub(self.since) >> self.shift
    }
}

/// The forecasts that hold, by address in data space.
#[derive(Clone, Default)]
pub(crate) struct Forecasts {
    addresses: [Option<NonZeroU16>; PLACES],
    forecasts: [Forecast; PLACES],
}

impl Forecasts {
    #[inline]
    pub fn clear(&mut self) {
        self.addresses = [None; PLACES];
    }

    pub fn insert(&mut self, address: u16, forecast: Forecast) {
        let place = usize::from(address) % PLACES;
        self.addresses[place] = NonZeroU16::new(address);
        self.forecasts[place] = forecast;
    }

    #[inline(always)]
    pub fn get(&self, address: u16) -> Option<&Forecast> {
        let place = usize::from(address) % PLACES;
        (self.addresses[place]?.get() == address).then(|| &self.forecasts[place])
    }

    /// What a read during `cycle` gives, if that is known.
    #[inline(always)]
    pub fn read(&self, address: u16, cycle: Cycle) -> Option<u8> {
        let forecast = self.get(address).filter(|forecast| cycle < forecast.until)?;
        Some(forecast.first.wrapping_add(forecast.ticks(cycle) as u8))
    }
}
