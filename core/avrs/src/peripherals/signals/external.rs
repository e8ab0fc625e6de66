//! INT0 and INT1. A low level needs no clock and ends every sleep mode. So does an edge, except on
//! the ATmega8.

use std::collections::VecDeque;

use mcu::{Cycle, Pin, PinSet};

use super::EDGE_DETECTOR_CYCLES;
use super::adc::Triggers;
use crate::io::{
    Bits, Context, Interrupt, Map, NEVER, Peripheral, PeripheralTable, Plan, Registers, Sleep,
    Write,
};

const LOW_LEVEL: u8 = 0;
const ANY_EDGE: u8 = 1;
const FALLING_EDGE: u8 = 2;
const RISING_EDGE: u8 = 3;

pub(crate) struct ExternalTable {
    pub pin: Pin,
    /// ISC.
    pub sense: Bits,
    pub interrupt: Interrupt,
    /// A hidden bit that stands for the flag, which a low level does not set.
    pub level_request: Bits,
    /// Whether edges are detected only while the I/O clock runs.
    pub edges_need_clock: bool,
    pub adc_triggers: Option<&'static Triggers>,
}

impl PeripheralTable for ExternalTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        map.control(self.sense);
        map.on_sleep();
        // Of two sources with one vector, entering it acts on the later.
        map.level_interrupt(Interrupt { flag: self.level_request, ..self.interrupt });
        map.flagged_interrupt(self.interrupt);
        self.adc_triggers.iter().for_each(|triggers| triggers.map(map));
        Box::new(External { table: self, coming: VecDeque::new(), stopped: None })
    }

    #[cfg(test)]
    fn named_pins(&self) -> Vec<Pin> {
        vec![self.pin]
    }
}

#[derive(Clone)]
struct External {
    table: &'static ExternalTable,
    /// When the edges now in the detector will set the flag.
    coming: VecDeque<Cycle>,
    stopped: Option<Stopped>,
}

/// The edge detector while it is cut off from its clock or its pin.
#[derive(Clone, Copy)]
struct Stopped {
    was_high: bool,
    /// Deep sleep holds the input low unless the interrupt is enabled.
    is_clamped: bool,
}

impl External {
    fn is_high(&self, chip: &mut Context) -> bool {
        chip.sense(1 << self.table.pin) != 0
    }

    fn detect_edge(&mut self, rising: bool, chip: &Context) {
        if let (ANY_EDGE, _) | (FALLING_EDGE, false) | (RISING_EDGE, true) =
            (chip.registers.get(self.table.sense), rising)
        {
            self.coming.push_back(chip.now + EDGE_DETECTOR_CYCLES);
        }
    }

    fn follow_level(&mut self, chip: &mut Context) {
        let table = self.table;
        let senses_level = chip.registers.get(table.sense) == LOW_LEVEL;
        if senses_level {
            self.coming.clear();
            chip.registers.set(table.interrupt.flag, false);
        }
        let requests =
            senses_level && chip.registers.is_set(table.interrupt.enable) && !self.is_high(chip);
        chip.registers.set(table.level_request, requests);
    }
}

impl Peripheral for External {
    fn catch_up(&mut self, chip: &mut Context) {
        while self.coming.pop_front_if(|due| *due <= chip.now).is_some() {
            chip.registers.set(self.table.interrupt.flag, true);
        }
    }

    fn written(&mut self, _write: Write, chip: &mut Context) {
        self.follow_level(chip);
    }

    fn pins_changed(&mut self, changed: PinSet, high: PinSet, chip: &mut Context) {
        self.follow_level(chip);
        if self.stopped.is_none() {
            self.detect_edge(changed & high != 0, chip);
        }
    }

    fn sleep_changed(&mut self, mode: Option<Sleep>, chip: &mut Context) {
        if chip.registers.get(self.table.sense) == LOW_LEVEL || mode == Some(Sleep::Idle) {
            self.stopped = None;
        } else if let Some(mode) = mode {
            let is_enabled = chip.registers.is_set(self.table.interrupt.enable);
            let is_clamped = mode != Sleep::AdcNoiseReduction && !is_enabled;
            self.stopped = (is_clamped || self.table.edges_need_clock)
                .then(|| Stopped { was_high: self.is_high(chip), is_clamped });
        } else if let Some(Stopped { was_high, is_clamped }) = self.stopped.take() {
            let is_high = self.is_high(chip);
            if was_high && (is_clamped || !is_high) {
                self.detect_edge(false, chip);
            }
            if is_high && (is_clamped || !was_high) {
                self.detect_edge(true, chip);
            }
        }
    }

    fn plan(&self, registers: &Registers) -> Plan {
        let table = self.table;
        let is_used = registers.is_set(table.sense) || registers.is_set(table.interrupt.enable);
        let mut plan = Plan {
            next_event: self.coming.front().copied().unwrap_or(NEVER),
            watched: PinSet::from(is_used) << table.pin,
            ..Plan::IDLE
        };
        if let Some(triggers) = table.adc_triggers {
            triggers.pass_on(table.interrupt.flag, registers, &mut plan.overrides);
        }
        plan
    }
}
