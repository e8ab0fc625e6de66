//! Output compare, PWM, the complementary outputs and their dead time.

use mcu::Cycle;

use super::Timer;
use super::names::*;
use crate::{get, is_set};

/// The place of CH1N among the timer's pins.
const FIRST_COMPLEMENT: u32 = 6;

impl Timer {
    /// Brings a channel's reference up to date. `matches` if the counter has just reached its value.
    pub(super) fn compare(&mut self, number: usize, matches: bool) {
        let channel = self.channels[number];
        let is_before = self.count < channel.value.active + u32::from(self.counts_down());
        let reference = match get(channel.mode, OCM) {
            _ if !channel.is_output() => return,
            1 if matches => true,
            2 if matches => false,
            3 if matches => !channel.reference,
            4 => false,
            5 => true,
            6 => is_before,
            7 => !is_before,
            _ => return,
        };
        if reference != channel.reference {
            self.channels[number].reference = reference;
            self.channels[number].dead_cycles = self.dead_cycles();
        }
    }

    fn dead_cycles(&self) -> Cycle {
        let code = self.bdtr & DTG;
        let periods = match code >> 5 {
            0..4 => code,
            4 | 5 => 2 * (64 + (code & 0x3F)),
            6 => 8 * (32 + (code & 0x1F)),
            _ => 16 * (32 + (code & 0x1F)),
        };
        (periods << get(self.ctlr1, CKD)).into()
    }

    /// A bit for each of the timer's pins that it drives high.
    pub fn outputs(&self) -> u32 {
        let channels = self.channels.iter().zip(0..).filter(|(channel, _)| channel.is_output());
        channels.fold(0, |pins, (channel, number)| {
            let [is_on, inverts, has_complement, inverts_complement] =
                [CC1E, CC1P, CC1NE, CC1NP].map(|first| is_set(self.ccer, first << (4 * number)));
            let (main, complement) = if self.is_advanced && self.bdtr & MOE == 0 {
                let idle = |first: u32| {
                    is_set(self.bdtr, OSSI) && is_set(self.ctlr2, first << (2 * number))
                };
                (idle(OIS1), idle(OIS1N))
            } else if is_on && has_complement {
                let is_live = channel.dead_cycles == 0;
                (
                    (channel.reference && is_live) != inverts,
                    (!channel.reference && is_live) != inverts_complement,
                )
            } else {
                // With OSSR, the one of a pair that is off rests at its inactive level.
                let rests = is_set(self.bdtr, OSSR);
                let level = |is_on, inverts| {
                    if is_on { channel.reference != inverts } else { rests && inverts }
                };
                (level(is_on, inverts), level(has_complement, inverts_complement))
            };
            let pair = u32::from(main) | u32::from(complement) << FIRST_COMPLEMENT;
            pins | if is_on || has_complement { pair << number } else { 0 }
        })
    }
}
