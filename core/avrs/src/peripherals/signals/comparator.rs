//! The analog comparator. It is ideal: no offset, and no delay but its synchroniser's.
//!
//! It is on from reset, but most firmware uses its pins for something else. So it follows them
//! only from the first write that leaves it on; until then it compares only when ACSR is read.

use mcu::{Cycle, Level, Pin, Time};

use super::adc::{AdcTable, Input};
use crate::io::{
    Address, Bits, COMPARATOR_LINE, ClockSwitch, Context, Domains, Interrupt, Map, NEVER,
    Peripheral, PeripheralTable, Plan, Registers, Write,
};

const TOGGLE: u8 = 0;
const RESERVED: u8 = 1;
const FALLING_EDGE: u8 = 2;
const RISING_EDGE: u8 = 3;

/// From the first clock edge after a crossing, which makes the data sheet's 1 to 2 cycles.
const SYNCHRONISER_CYCLES: Cycle = 1;

pub(crate) struct ComparatorTable {
    /// ACD.
    pub disable: Bits,
    /// ACBG.
    pub bandgap: Bits,
    pub bandgap_v: f64,
    /// ACO.
    pub output: Bits,
    /// ACIS.
    pub edges: Bits,
    /// AIN0 and AIN1.
    pub pins: [Pin; 2],
    /// ACME.
    pub multiplexed: Bits,
    pub adc: &'static AdcTable,
    /// Whether ACME can switch the multiplexer off, as the errata say.
    pub has_multiplexer_erratum: bool,
    pub interrupt: Interrupt,
}

impl ComparatorTable {
    fn plus(&self, registers: &Registers) -> Level {
        if registers.is_set(self.bandgap) {
            Level::Volts(self.bandgap_v)
        } else {
            Level::Pin(self.pins[0])
        }
    }

    fn minus(&self, registers: &Registers) -> Level {
        let adc = self.adc;
        let borrows_multiplexer = registers.is_set(self.multiplexed)
            && !registers.is_set(adc.enable)
            && !adc.power_reduction.is_some_and(|bit| registers.is_set(bit));
        match adc.inputs[usize::from(registers.get(adc.input) & 7)] {
            Input::Pin(pin) if borrows_multiplexer => Level::Pin(pin),
            _ => Level::Pin(self.pins[1]),
        }
    }

    /// Whether the output is high, and until when it stays so at least.
    fn compare(&self, chip: &mut Context) -> (bool, Time) {
        if chip.registers.is_set(self.disable) {
            return (false, Time::NEVER);
        }
        let (plus, minus) = (self.plus(chip.registers), self.minus(chip.registers));
        let compared = chip.outside.compare(chip.time(), plus, minus);
        (compared.is_above, compared.steady_until)
    }

    fn report_doubtful_settings(&self, chip: &mut Context) {
        if chip.registers.get(self.edges) == RESERVED
            && chip.registers.is_set(self.interrupt.enable)
        {
            chip.misuse(
                "the comparator's interrupt has a reserved mode; set ACIS0 only with ACIS1",
            );
        }
        if self.has_multiplexer_erratum
            && chip.registers.is_set(self.multiplexed)
            && chip.registers.get(self.adc.input) >= 8
        {
            chip.misuse(
                "ACME and MUX3 are both set, which by an erratum can switch a real chip's analog \
                 multiplexer off; clear MUX3 in ADMUX before setting ACME",
            );
        }
    }

    fn show(&self, high: bool, registers: &mut Registers) {
        if high != registers.is_set(self.output) {
            registers.set(self.output, high);
            if let (TOGGLE, _) | (FALLING_EDGE, false) | (RISING_EDGE, true) =
                (registers.get(self.edges), high)
            {
                registers.set(self.interrupt.flag, true);
            }
        }
    }
}

impl PeripheralTable for ComparatorTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        let adc = self.adc;
        let own = [self.disable, self.bandgap, self.edges, self.multiplexed];
        let borrowed = [adc.enable, adc.input].into_iter().chain(adc.power_reduction);
        own.into_iter().chain(borrowed).for_each(|bits| map.control(bits));
        adc.triggers.iter().for_each(|triggers| triggers.map(map));
        map.flagged_interrupt(self.interrupt);
        map.on_read(self.output.address);
        Box::new(Comparator {
            table: self,
            is_following: false,
            sampled: (0, false),
            steady_until: Time::NEVER,
        })
    }

    #[cfg(test)]
    fn named_pins(&self) -> Vec<Pin> {
        self.pins.to_vec()
    }
}

#[derive(Clone)]
struct Comparator {
    table: &'static ComparatorTable,
    is_following: bool,
    /// The level in the synchroniser, and the edge at which it becomes ACO.
    sampled: (Cycle, bool),
    steady_until: Time,
}

impl Peripheral for Comparator {
    fn clock_switch(&self) -> ClockSwitch {
        ClockSwitch { domain: Domains::IO, power_reduction: None }
    }

    fn catch_up(&mut self, chip: &mut Context) {
        if self.is_following {
            if self.sampled.0 <= chip.now {
                self.table.show(self.sampled.1, chip.registers);
            }
            let high;
            (high, self.steady_until) = self.table.compare(chip);
            self.sampled = (chip.now + SYNCHRONISER_CYCLES, high);
        }
    }

    fn read(&mut self, _address: Address, chip: &mut Context) {
        if !self.is_following {
            self.table.show(self.table.compare(chip).0, chip.registers);
        }
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        let table = self.table;
        table.report_doubtful_settings(chip);
        let triggers = table.adc.triggers;
        let is_wanted = write.address == table.output.address
            || triggers.is_some_and(|it| it.selects(table.interrupt.flag, chip.registers));
        if !self.is_following && is_wanted && !chip.registers.is_set(table.disable) {
            // The level that it has had all along is no edge.
            let high = table.compare(chip).0;
            chip.registers.set(table.output, high);
            self.is_following = true;
            self.sampled = (chip.now, high);
        }
        self.catch_up(chip);
    }

    fn plan(&self, registers: &Registers) -> Plan {
        let table = self.table;
        let mut plan = Plan::IDLE;
        if self.is_following {
            let high = registers.is_set(table.output);
            plan.next_event = if self.sampled.1 == high { NEVER } else { self.sampled.0 };
            plan.alarm = self.steady_until;
            plan.follows_outside = !registers.is_set(table.disable);
            plan.overrides = plan.overrides.level(COMPARATOR_LINE, high);
        }
        if let Some(triggers) = table.adc.triggers {
            triggers.pass_on(table.interrupt.flag, registers, &mut plan.overrides);
        }
        plan
    }
}
