//! The sleep modes: which clocks each leaves running, and what waking from it costs.

use super::window::Window;
use crate::io::{
    Address, Bits, Context, Domains, Map, Peripheral, PeripheralTable, Registers, Sleep, Write,
};

pub(crate) struct SleepTable {
    /// SE.
    pub enable: Bits,
    /// SM2:0.
    pub mode: Bits,
    /// By the value of `mode`. SLEEP is taken to do nothing in a reserved one.
    pub modes: [Option<Sleep>; 8],
    /// PRR.
    pub power_reduction: Option<Bits>,
    /// Whether PRR has stopped the module that a register belongs to.
    pub is_stopped: fn(Address, &Registers) -> bool,
    /// Whether Timer2 counts the system clock in power-save, which keeps the oscillator running.
    pub timer2_needs_oscillator: fn(&Registers) -> bool,
}

impl SleepTable {
    pub fn map(&self, map: &mut Map) {
        [self.enable, self.mode].into_iter().chain(self.power_reduction).for_each(|bits| {
            map.storage(bits);
        });
    }

    pub fn stops_oscillator(&self, mode: Sleep, registers: &Registers) -> bool {
        mode == Sleep::PowerDown
            || mode == Sleep::PowerSave && !(self.timer2_needs_oscillator)(registers)
    }
}

impl Sleep {
    /// Whether only pins, TWI, Timer2 and the watchdog can end it.
    pub fn is_deep(self) -> bool {
        !matches!(self, Sleep::Idle | Sleep::AdcNoiseReduction)
    }

    pub fn running(self) -> Domains {
        match self {
            Sleep::Idle => Domains::ALL,
            Sleep::AdcNoiseReduction => Domains::UNCLOCKED.and(Domains::ADC),
            Sleep::PowerDown | Sleep::Standby => Domains::UNCLOCKED,
            Sleep::PowerSave | Sleep::ExtendedStandby => Domains::UNCLOCKED.and(Domains::TIMER2),
        }
    }
}

/// Switches the brown-out detector off for one deep sleep.
pub(crate) struct BodSleepTable {
    /// BODS.
    pub sleep: Bits,
    /// BODSE.
    pub enable: Bits,
}

impl PeripheralTable for BodSleepTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        map.on_write(self.sleep.address);
        map.on_read(self.sleep.address);
        Box::new(BodSleep { table: self, window: Window::default() })
    }
}

#[derive(Clone)]
struct BodSleep {
    table: &'static BodSleepTable,
    window: Window,
}

impl Peripheral for BodSleep {
    fn read(&mut self, _address: Address, chip: &mut Context) {
        let is_active = chip.system_cycle() < chip.shared.system.bod_sleep_until;
        chip.registers.set(self.table.sleep, is_active);
        chip.registers.set(self.table.enable, self.window.reads_set(chip.now));
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        if !write.sets(self.table.sleep) {
            return;
        }
        if write.sets(self.table.enable) {
            self.window = Window::opened_at(chip.now);
        } else if self.window.take(chip.now) {
            chip.shared.system.bod_sleep_until = chip.system_cycle() + 3;
        }
    }
}
