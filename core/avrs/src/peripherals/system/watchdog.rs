//! The watchdog, on its own oscillator.
//!
//! Assumed: the oscillator has its nominal rate and starts in phase with WDR, and a period cut
//! below the time already counted ends at once.

use mcu::Time;

use super::window::Window;
use crate::io::{
    Address, Bits, Context, Demand, Instruction, Interrupt, Map, Peripheral, PeripheralTable, Plan,
    Registers, Reset, Write,
};

const MAX_SHIFT: usize = 9;

pub(crate) struct WatchdogTable {
    /// WDE.
    pub enable: Bits,
    /// WDCE.
    pub change_enable: Bits,
    /// WDP, the most significant part first.
    pub prescaler: &'static [Bits],
    pub shortest_period: Time,
    pub interrupt: Option<Interrupt>,
    /// Whether WDRF keeps WDE set.
    pub stays_on_after_reset: bool,
}

impl PeripheralTable for WatchdogTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        map.on_write(self.enable.address);
        map.on_read(self.enable.address);
        map.on_instructions();
        self.interrupt.into_iter().for_each(|interrupt| map.flagged_interrupt(interrupt));
        let window = Window::default();
        Box::new(Watchdog { table: self, window, counts_from: None, always_on: None })
    }
}

#[derive(Clone)]
struct Watchdog {
    table: &'static WatchdogTable,
    window: Window,
    /// When the count was zero, while it runs.
    counts_from: Option<Time>,
    /// The WDTON fuse, known from the first call on.
    always_on: Option<bool>,
}

impl Watchdog {
    fn time_out(&self, registers: &Registers) -> Time {
        let shift = registers.gather(self.table.prescaler).min(MAX_SHIFT);
        let period = Time::from_picos(self.table.shortest_period.picos() << shift);
        self.counts_from.map_or(Time::NEVER, |start| start + period)
    }

    fn enabled_interrupt(&self, registers: &Registers) -> Option<Interrupt> {
        self.table.interrupt.filter(|interrupt| registers.is_set(interrupt.enable))
    }

    /// Applies what overrides the firmware's choice, and starts or stops the count.
    fn take_up_mode(&mut self, chip: &mut Context) {
        let always_on = *self.always_on.get_or_insert_with(|| chip.is_programmed("wdton"));
        let has_reset = chip.shared.system.reset_flags & Reset::Watchdog.flag() != 0;
        if always_on || has_reset && self.table.stays_on_after_reset {
            chip.registers.set(self.table.enable, true);
        }
        if let Some(interrupt) = self.table.interrupt.filter(|_| always_on) {
            chip.registers.set(interrupt.enable, false);
        }
        let is_on = chip.registers.is_set(self.table.enable)
            || self.enabled_interrupt(chip.registers).is_some();
        let runs = is_on && !chip.shared.system.is_in_reset;
        self.counts_from = runs.then(|| self.counts_from.unwrap_or_else(|| chip.time()));
    }

    fn expire(&mut self, chip: &mut Context) {
        let resets = chip.registers.is_set(self.table.enable);
        match self.enabled_interrupt(chip.registers) {
            Some(interrupt) if !(resets && chip.registers.is_set(interrupt.flag)) => {
                chip.registers.set(interrupt.flag, true);
            }
            _ => chip.demand(Demand::Reset(Reset::Watchdog)),
        }
    }
}

impl Peripheral for Watchdog {
    fn catch_up(&mut self, chip: &mut Context) {
        if self.always_on.is_none() {
            self.take_up_mode(chip);
        }
        while self.counts_from.is_some() && self.time_out(chip.registers) <= chip.time() {
            if self.time_out(chip.registers) == Time::NEVER {
                break;
            }
            self.counts_from = Some(self.time_out(chip.registers));
            self.expire(chip);
        }
    }

    fn read(&mut self, _address: Address, chip: &mut Context) {
        chip.registers.set(self.table.change_enable, self.window.reads_set(chip.now));
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        let WatchdogTable { enable, change_enable, prescaler, .. } = *self.table;
        if self.window.take(chip.now) {
            let mask = prescaler.iter().fold(enable.mask, |mask, bits| mask | bits.mask);
            let register = &mut chip.registers[write.address];
            *register = *register & !mask | write.value & mask;
            if chip.registers.gather(prescaler) > MAX_SHIFT {
                chip.misuse("the firmware selects a reserved watchdog period");
            }
        }
        if write.sets(enable) {
            chip.registers.set(enable, true);
            if write.sets(change_enable) {
                self.window = Window::opened_at(chip.now);
            }
        }
        self.take_up_mode(chip);
        if self.counts_from.is_some() && self.time_out(chip.registers) <= chip.time() {
            self.counts_from = Some(chip.time());
            self.expire(chip);
        }
    }

    fn acknowledged(&mut self, _vector: u8, chip: &mut Context) {
        if let Some(interrupt) = self.table.interrupt
            && chip.registers.is_set(self.table.enable)
        {
            chip.registers.set(interrupt.enable, false);
        }
    }

    fn execute(&mut self, instruction: Instruction, chip: &mut Context) -> Option<u8> {
        if matches!(instruction, Instruction::Wdr) {
            self.counts_from = self.counts_from.map(|_| chip.time());
        }
        None
    }

    fn plan(&self, registers: &Registers) -> Plan {
        Plan { alarm: self.time_out(registers), ..Plan::IDLE }
    }
}
