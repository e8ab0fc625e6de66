//! A timer's registers.

use super::names::*;
use super::{BREAK, COMMUTATION, TRIGGER, Timer};
use crate::peripherals::Lack;
use crate::{bits, get, is_set};

/// Repeats the first channel's bits of CCER for all four.
const EACH_CHANNEL: u32 = 0x1111;

fn channel_at(offset: u32) -> usize {
    (offset - CH1CVR) as usize / 4
}

impl Timer {
    /// DMAADR stands for each register of a burst in turn.
    fn resolve(&self, offset: u32) -> u32 {
        if offset == DMAADR { 4 * (get(self.burst, DBA) + self.burst_step) } else { offset }
    }

    fn resolve_and_step(&mut self, offset: u32) -> u32 {
        let resolved = self.resolve(offset);
        if offset == DMAADR {
            self.burst_step = (self.burst_step + 1) % (get(self.burst, DBL) + 1);
        }
        resolved
    }

    pub fn read(&self, offset: u32) -> u32 {
        let modes = |first: usize| self.channels[first].mode | self.channels[first + 1].mode << 8;
        match self.resolve(offset) {
            CTLR1 => self.ctlr1,
            CTLR2 => self.ctlr2,
            SMCFGR => self.smcfgr,
            DMAINTENR => self.enables,
            INTFR => self.flags,
            CHCTLR1 => modes(0),
            CHCTLR2 => modes(2),
            CCER => self.ccer,
            CNT => self.count,
            PSC => self.prescaler.written,
            ATRLR => self.top.written,
            RPTCR => self.repetitions.written,
            offset @ CH1CVR..=CH4CVR => self.channels[channel_at(offset)].value.written,
            BDTR => self.bdtr,
            DMACFGR => self.burst,
            _ => 0,
        }
    }

    pub fn after_read(&mut self, offset: u32) {
        if let offset @ CH1CVR..=CH4CVR = self.resolve_and_step(offset)
            && !self.channels[channel_at(offset)].is_output()
        {
            self.flags &= !(2 << channel_at(offset));
        }
    }

    fn writable(&self, offset: u32) -> u32 {
        let [general, advanced] = match offset {
            CTLR1 => [bits(9, 0) | CAPOV | CAPLVL; 2],
            CTLR2 => [CCDS | MMS | TI1S, CCPC | CCUS | bits(14, 3)],
            SMCFGR => [SMS | TS | MSM | ETF | ETPS | ECE | ETP; 2],
            DMAINTENR => [bits(14, 0) & !(COMIE | BIE | COMDE), bits(14, 0)],
            SWEVGR => [bits(7, 0) & !(COMG | BG), bits(7, 0)],
            CCER => [(CC1E | CC1P) * EACH_CHANNEL, bits(13, 0)],
            RPTCR => [0, 0x00FF],
            BDTR => [0, 0xFFFF],
            DMACFGR => [DBA | DBL; 2],
            _ => [0xFFFF; 2],
        };
        if self.is_advanced { advanced } else { general }
    }

    pub fn write(&mut self, offset: u32, value: u32) -> Lack {
        let offset = self.resolve_and_step(offset);
        let value = value & self.writable(offset);
        match offset {
            CTLR1 => {
                let kept = if self.centre_mode() != 0 || self.is_encoder() { DIR } else { 0 };
                self.ctlr1 = value & !kept | self.ctlr1 & kept;
            }
            CTLR2 => self.ctlr2 = value,
            SMCFGR => self.smcfgr = value,
            DMAINTENR => self.enables = value,
            INTFR => self.flags &= value,
            SWEVGR => self.generate(value),
            CHCTLR1 | CHCTLR2 => {
                for (number, mode) in ((offset - CHCTLR1) / 2..).zip([value & 0xFF, value >> 8]) {
                    // CCxS is fixed while its channel is on.
                    let kept = CCS * get(self.ccer, CC1E << (4 * number));
                    let channel = &mut self.channels[number as usize];
                    channel.mode = mode & !kept | channel.mode & kept;
                }
            }
            CCER => {
                self.ccer = value;
                for number in (0..4).filter(|number| !is_set(value, CC1E << (4 * number))) {
                    self.channels[number as usize].edges_skipped = 0;
                }
            }
            CNT => self.count = value,
            PSC => self.prescaler.written = value,
            ATRLR => self.top.written = value,
            RPTCR => self.repetitions.written = value,
            CH1CVR..=CH4CVR => {
                let channel = &mut self.channels[channel_at(offset)];
                channel.value.written = value;
                if !is_set(channel.mode, OCPE) {
                    channel.value.active = value;
                }
            }
            BDTR => {
                let was_guarded = is_set(self.bdtr, BKE);
                self.bdtr = value;
                // A pin that has not been watched so far is looked at next.
                if was_guarded && self.is_braking() {
                    self.brake();
                }
            }
            DMACFGR => (self.burst, self.burst_step) = (value, 0),
            _ => {}
        }
        if self.ctlr1 & ARPE == 0 {
            self.top.active = self.top.written;
        }
        (0..4).for_each(|number| self.compare(number, false));
        self.lack()
    }

    fn generate(&mut self, events: u32) {
        if is_set(events, UG) {
            self.restart();
        }
        for number in (0..4).filter(|number| events & 2 << number != 0) {
            if self.channels[number].is_output() {
                self.raise(2 << number);
            } else {
                self.capture(number);
            }
        }
        self.raise(events & (TRIGGER | COMMUTATION));
        if events & BREAK != 0 {
            self.brake();
        }
    }

    fn lack(&self) -> Lack {
        let any = |is_output: bool, bits: u32| {
            self.channels.iter().any(|c| c.is_output() == is_output && c.mode & bits != 0)
        };
        if any(false, ICF) || self.smcfgr & ETF != 0 {
            Some("the timers' input filters are not modelled; every edge counts at once")
        } else if any(true, OCCE) {
            Some("clearing a timer's output by ETR is not modelled")
        } else if any(true, OCFE) && self.smcfgr & SMS != 0 {
            Some("the timers' OCxFE is not modelled; an output waits for its match")
        } else if self.ctlr1 & (CAPOV | CAPLVL) != 0 {
            Some("the timers' CAPLVL and CAPOV are not modelled")
        } else if is_set(self.ctlr2, CCPC) || self.bdtr & LOCK != 0 {
            Some("TIM1's CCPC and LOCK are not modelled; its settings change when written")
        } else {
            None
        }
    }
}
