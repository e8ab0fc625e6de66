//! The two-wire interface as a master, with its open-drain waveforms on the pins.
//!
//! Assumed: SCL is low for half its period, and SDA changes in the middle of that. A line with
//! neither a wire nor a pull-up reads high when let go, and the user is told.
//!
//! Not modelled: the slave modes, the spike filter and the slew-rate limiter.

mod master;

use mcu::{Cycle, Pin, PinSet};

use super::{floats, is_wired, reads_high};
use crate::io::{
    Address, Bits, ClockSwitch, Context, Domains, Interrupt, Map, Peripheral, PeripheralTable,
    Plan, Registers, Write, bit, bits, byte,
};
use master::{Done, Lines, Master};

// The bits of TWCR.
const TWINT: u8 = 7;
const TWEA: u8 = 6;
const TWSTA: u8 = 5;
const TWSTO: u8 = 4;
const TWWC: u8 = 3;
const TWEN: u8 = 2;
const TWIE: u8 = 0;

// The status codes. Each for an ACK is followed by the one for a NACK.
const BUS_ERROR: u8 = 0x00;
const START: u8 = 0x08;
const REPEATED_START: u8 = 0x10;
const WRITE_ADDRESS_ACK: u8 = 0x18;
const DATA_SENT_ACK: u8 = 0x28;
const ARBITRATION_LOST: u8 = 0x38;
const READ_ADDRESS_ACK: u8 = 0x40;
const DATA_RECEIVED_ACK: u8 = 0x50;
const ACK_TO_NACK: u8 = 8;
const NO_STATUS: u8 = 0xF8;

const OWN_ADDRESS_AT_RESET: u8 = 0xFE;

/// The bits lie alike on every chip.
pub(crate) struct TwiTable {
    /// TWBR.
    pub bit_rate: Address,
    /// TWSR.
    pub status: Address,
    /// TWAR.
    pub own_address: Address,
    /// TWAMR.
    pub address_mask: Option<Bits>,
    /// TWDR.
    pub data: Address,
    /// TWCR.
    pub control: Address,
    pub sda: Pin,
    pub scl: Pin,
    pub vector: u8,
    pub power_reduction: Option<Bits>,
}

impl TwiTable {
    fn flag(&self, number: u8) -> Bits {
        bit(self.control, number)
    }

    fn prescaler(&self) -> Bits {
        bits(self.status, 1, 0)
    }

    fn half_period(&self, registers: &Registers) -> Cycle {
        8 + (Cycle::from(registers[self.bit_rate]) << (2 * registers.get(self.prescaler())))
    }

    fn show(&self, status: u8, registers: &mut Registers) {
        registers[self.status] = status | registers.get(self.prescaler());
        registers.set(self.flag(TWINT), status != NO_STATUS);
    }
}

impl PeripheralTable for TwiTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        for bits in [byte(self.bit_rate), self.prescaler()].into_iter().chain(self.address_mask) {
            map.storage(bits);
        }
        for number in [TWEA, TWSTA, TWSTO, TWEN] {
            map.control(self.flag(number));
        }
        map.control(byte(self.own_address));
        map.on_write(self.data);
        let (flag, enable) = (self.flag(TWINT), self.flag(TWIE));
        map.level_interrupt(Interrupt { vector: self.vector, flag, enable });
        map.set_at_reset(Bits { address: self.status, mask: NO_STATUS });
        map.set_at_reset(Bits { address: self.own_address, mask: OWN_ADDRESS_AT_RESET });
        map.set_at_reset(byte(self.data));
        Box::new(Twi { table: self, master: Master::default(), packet: Packet::Address })
    }

    #[cfg(test)]
    fn named_pins(&self) -> Vec<Pin> {
        vec![self.sda, self.scl]
    }
}

/// What the next packet is.
#[derive(Clone, Copy)]
enum Packet {
    Address,
    Sent,
    Received,
}

#[derive(Clone)]
struct Twi {
    table: &'static TwiTable,
    master: Master,
    packet: Packet,
}

impl Twi {
    /// SDA and SCL, each with whether the TWI pulls it low.
    fn outputs(&self) -> [(Pin, bool); 2] {
        [(self.table.sda, self.master.pulls_sda), (self.table.scl, self.master.pulls_scl)]
    }

    fn lines(&self, chip: &mut Context) -> Lines {
        let [sda_high, scl_high] =
            self.outputs().map(
                |(pin, pulled_low)| {
                    if floats(pin, chip) { !pulled_low } else { reads_high(pin, chip) }
                },
            );
        Lines { sda_high, scl_high }
    }

    /// Does what TWCR asks for, unless TWINT or a transfer holds it back.
    fn obey(&mut self, chip: &mut Context) {
        let table = self.table;
        let [waits, start, stop, acknowledge] =
            [TWINT, TWSTA, TWSTO, TWEA].map(|number| chip.registers.is_set(table.flag(number)));
        let (now, half_period) = (chip.now, table.half_period(chip.registers));
        if waits {
            return;
        }
        if self.master.is_off_the_bus() {
            chip.registers.set(table.flag(TWSTO), false);
            self.master.want_bus(start, now, half_period);
        } else if self.master.is_paused() {
            match self.packet {
                _ if stop => self.master.stop(now, half_period),
                _ if start => self.master.repeat_start(now, half_period),
                Packet::Received => self.master.receive(acknowledge, now, half_period),
                _ => self.master.send(chip.registers[table.data], now, half_period),
            }
        }
    }

    fn report(&mut self, done: Done, chip: &mut Context) {
        let status = match done {
            Done::Stop => return self.obey(chip),
            Done::LostArbitration => {
                chip.not_modelled(
                    "a TWI bus with another master, whose packet TWDR takes after lost arbitration",
                );
                ARBITRATION_LOST
            }
            Done::Start { repeated } => {
                if floats(self.table.sda, chip) || floats(self.table.scl, chip) {
                    chip.misuse("SDA or SCL has no pull-up; the TWI runs as if it had one");
                }
                self.packet = Packet::Address;
                if repeated { REPEATED_START } else { START }
            }
            Done::Packet { data, acknowledged } => {
                let (status, next) = match self.packet {
                    Packet::Address if data & 1 == 0 => (WRITE_ADDRESS_ACK, Packet::Sent),
                    Packet::Address => (READ_ADDRESS_ACK, Packet::Received),
                    Packet::Sent => (DATA_SENT_ACK, Packet::Sent),
                    Packet::Received => (DATA_RECEIVED_ACK, Packet::Received),
                };
                self.packet = next;
                if status == DATA_RECEIVED_ACK {
                    chip.registers[self.table.data] = data;
                }
                if acknowledged { status } else { status + ACK_TO_NACK }
            }
        };
        self.table.show(status, chip.registers);
    }

    /// A master that reads sets TWEA too, so only an address of its own marks a slave.
    fn is_slave(&self, registers: &Registers) -> bool {
        registers.is_set(self.table.flag(TWEA))
            && registers[self.table.own_address] != OWN_ADDRESS_AT_RESET
    }
}

impl Peripheral for Twi {
    fn clock_switch(&self) -> ClockSwitch {
        ClockSwitch { domain: Domains::IO, power_reduction: self.table.power_reduction }
    }

    fn catch_up(&mut self, chip: &mut Context) {
        if self.master.next_event() <= chip.now {
            let (lines, half_period) = (self.lines(chip), self.table.half_period(chip.registers));
            if let Some(done) = self.master.advance(lines, chip.now, half_period) {
                self.report(done, chip);
            }
        }
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        let table = self.table;
        if write.address == table.data {
            let is_allowed = chip.registers.is_set(table.flag(TWINT));
            chip.registers.set(table.flag(TWWC), !is_allowed);
            if is_allowed {
                chip.registers[table.data] = write.value;
            }
        }
        if write.sets(table.flag(TWINT)) {
            table.show(NO_STATUS, chip.registers);
        }
        let is_enabled = chip.registers.is_set(table.flag(TWEN));
        chip.shared.pins.ports.inputs_bypassed =
            if is_enabled { 1 << table.sda | 1 << table.scl } else { 0 };
        if !is_enabled {
            self.master = Master::default();
            return;
        }
        if self.is_slave(chip.registers) {
            chip.not_modelled("the TWI's slave mode");
        }
        self.obey(chip);
    }

    fn pins_changed(&mut self, changed: PinSet, _high: PinSet, chip: &mut Context) {
        let lines = self.lines(chip);
        let is_start_or_stop =
            changed == 1 << self.table.sda && lines.scl_high && is_wired(self.table.sda, chip);
        if is_start_or_stop && self.master.is_off_the_bus() {
            self.master.bus_taken = !lines.sda_high;
        } else if is_start_or_stop && self.master.is_in_bit() {
            self.master = Master::default();
            self.table.show(BUS_ERROR, chip.registers);
        }
        self.master.see(lines, chip.now, self.table.half_period(chip.registers));
    }

    fn plan(&self, registers: &Registers) -> Plan {
        let mut plan = Plan::IDLE;
        if registers.is_set(self.table.flag(TWEN)) {
            plan.next_event = self.master.next_event();
            for (pin, pulled_low) in self.outputs() {
                let pins = plan.overrides;
                plan.overrides =
                    if pulled_low { pins.output(pin).level(pin, false) } else { pins.input(pin) };
                plan.watched |= 1 << pin;
            }
        }
        plan
    }
}
