//! The USART: asynchronous, synchronous and as an SPI master, with its waveforms on the pins.
//!
//! If nothing is wired to RXD, the asynchronous receiver hears a terminal that matches its
//! settings and waits until it is enabled. PINx shows those frames; pin change interrupts do not.

mod checks;
mod frame;
mod layout;
mod receiver;
mod sampler;
mod table;
mod terminal;
mod transmitter;

use mcu::{Cycle, PinSet};

use super::shifter::Shifter;
use super::{is_wired, reads_high};
use crate::forecast::Forecast;
use crate::io::{
    Address, ClockSwitch, Context, Domains, Map, NEVER, Peripheral, PeripheralTable, Plan,
    Registers, Sleep, Write,
};
use frame::Format;
pub(crate) use layout::UsartLayout;
use receiver::Receiver;
use sampler::Sampler;
use table::Clocking;
pub(crate) use table::UsartTable;
use terminal::Terminal;
use transmitter::Transmitter;

/// Chooses UCSRC at the address that it shares with UBRRH.
const URSEL: u8 = 0x80;

impl PeripheralTable for UsartTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        let format = [self.double_speed, self.parity, self.two_stop_bits, self.ninth_bit];
        let modes = [self.synchronous, self.clock_polarity, self.multi_processor];
        let enables = [self.receiver_enable, self.transmitter_enable];
        for &bits in [&format[..], &modes, &enables, &self.baud_rate, &self.character_size]
            .into_iter()
            .flatten()
        {
            map.control(bits);
        }
        for address in [self.data].into_iter().chain(self.shared_address) {
            map.on_read(address);
            map.on_write(address);
        }
        map.on_read(self.rxd_level.address);
        map.on_sleep();
        map.on_write(self.xck_is_output.address);
        map.level_interrupt(self.receive_complete);
        map.level_interrupt(self.data_register_empty);
        map.flagged_interrupt(self.transmit_complete);
        map.set_at_reset(self.data_register_empty.flag);
        map.set_at_reset(self.character_size[1]);
        Box::new(Usart {
            table: self,
            clocking: Clocking::Asynchronous,
            format: None,
            transmitter: Transmitter::default(),
            receiver: Receiver::default(),
            sampler: Sampler::default(),
            terminal: Terminal::default(),
            spi: Shifter::default(),
            last_bit_until: None,
            hears_terminal: false,
            bit_clock_since: 0,
            xck_high: false,
            next_xck_edge: 0,
            coming_xck_edge: None,
            shared_read_at: None,
        })
    }

    fn serial_outputs(&self) -> PinSet {
        1 << self.txd
    }

    #[cfg(test)]
    fn named_pins(&self) -> Vec<mcu::Pin> {
        vec![self.rxd, self.txd, self.xck]
    }
}

#[derive(Clone)]
struct Usart {
    table: &'static UsartTable,
    clocking: Clocking,
    /// As the latest write left it.
    format: Option<Format>,
    transmitter: Transmitter,
    receiver: Receiver,
    sampler: Sampler,
    terminal: Terminal,
    spi: Shifter,
    /// TXD goes idle half a period after the SPI mode's last edge, which may sample it.
    last_bit_until: Option<Cycle>,
    hears_terminal: bool,
    /// The bit clock runs freely from the last write to UBRRL, and a frame waits for its edge.
    bit_clock_since: Cycle,
    /// The synchronous master's clock, which never pauses.
    xck_high: bool,
    next_xck_edge: Cycle,
    /// The slave's clock takes a cycle through its edge detector: when it is through, and its level.
    coming_xck_edge: Option<(Cycle, bool)>,
    shared_read_at: Option<Cycle>,
}

impl Usart {
    fn show_status(&self, registers: &mut Registers) {
        let (table, oldest) = (self.table, self.receiver.oldest());
        registers.set(table.receive_complete.flag, oldest.is_some());
        let oldest = oldest.unwrap_or_default();
        registers.set(table.overrun, oldest.overrun);
        registers.set(table.frame_error, oldest.frame_error);
        registers.set(table.parity_error, oldest.parity_error);
        registers.set(table.received_ninth_bit, oldest.data >> 8 != 0);
        registers.set(table.data_register_empty.flag, self.transmitter.has_room());
    }

    /// The first edge after `now` of the bit clock, or of one of its dividers.
    fn edge_after(&self, now: Cycle, period: Cycle) -> Cycle {
        now - (now - self.bit_clock_since) % period + period
    }

    /// Puts the next bit on TXD.
    fn shift_out(&mut self, format: Format, chip: &mut Context) {
        while let Some(data) = self.transmitter.shift(format) {
            chip.outside.serial_byte(chip.time(), data as u8);
            if self.transmitter.is_idle() {
                chip.registers.set(self.table.transmit_complete.flag, true);
            }
        }
    }

    fn run_asynchronous(&mut self, format: Format, chip: &mut Context) {
        while self.transmitter.next_edge() <= chip.now {
            self.shift_out(format, chip);
        }
        while self.sampler.next_sample() <= chip.now {
            self.sampler.sample(reads_high(self.table.rxd, chip), format, &mut self.receiver);
        }
        if self.hears_terminal {
            self.terminal.catch_up(chip.now, format, &mut chip.shared.terminal, &mut self.receiver);
        }
    }

    /// With UCPOL clear, data changes as XCK rises and is sampled as it falls.
    fn follow_xck(&mut self, high: bool, format: Format, chip: &mut Context) {
        if high != chip.registers.is_set(self.table.clock_polarity) {
            self.shift_out(format, chip);
        } else if chip.registers.is_set(self.table.receiver_enable) {
            self.receiver.shift(reads_high(self.table.rxd, chip), format);
        }
    }

    fn run_spi(&mut self, half_period: Cycle, chip: &mut Context) {
        let (table, was_busy) = (self.table, self.spi.is_busy());
        let mode = table.spi_mode(chip.registers);
        self.last_bit_until.take_if(|until| *until <= chip.now);
        while self.spi.next_edge() <= chip.now {
            if let Some(data) = self.spi.make_edge(mode, half_period, reads_high(table.rxd, chip))
                && chip.registers.is_set(table.receiver_enable)
            {
                self.receiver.accept_byte(data);
            }
        }
        if !self.spi.is_busy() && (was_busy || chip.registers.is_set(table.transmitter_enable)) {
            match self.transmitter.take() {
                Some(data) => self.spi.start(data as u8, mode, chip.now + half_period),
                None if was_busy => {
                    chip.registers.set(table.transmit_complete.flag, true);
                    self.last_bit_until = Some(chip.now + half_period);
                }
                None => {}
            }
        }
    }

    /// A transmitter that is switched off first finishes what it holds.
    fn transmits(&self, registers: &Registers) -> bool {
        registers.is_set(self.table.transmitter_enable)
            || !self.transmitter.is_idle()
            || self.spi.is_busy()
    }

    /// A full buffer ignores a write. While the transmitter is off, an Uno is reported to keep
    /// the last byte instead.
    fn write_data(&mut self, value: u8, chip: &mut Context) {
        if self.transmitter.has_room() || !self.transmits(chip.registers) {
            let ninth_bit = chip.registers.get(self.table.ninth_bit);
            self.transmitter.fill(u16::from_le_bytes([value, ninth_bit]));
        } else {
            chip.misuse(
                "a byte for the USART is lost: UDR is written while its buffer is full; wait for \
                 UDRE before each write",
            );
        }
        self.check_frame_settings(chip);
    }

    fn write_shared(&self, value: u8, registers: &mut Registers) {
        let high_rate = self.table.baud_rate[0];
        match value & URSEL {
            0 => registers[high_rate.address] = value & high_rate.mask,
            _ => registers[self.table.parity.address] = value,
        }
    }

    /// A read gives UCSRC only in the cycle after another read.
    fn read_shared(&mut self, now: Cycle, registers: &Registers) -> u8 {
        match self.shared_read_at.replace(now) {
            Some(before) if before + 1 == now => registers[self.table.parity.address] | URSEL,
            _ => registers.get(self.table.baud_rate[0]),
        }
    }
}

impl Peripheral for Usart {
    fn clock_switch(&self) -> ClockSwitch {
        ClockSwitch { domain: Domains::IO, power_reduction: self.table.power_reduction }
    }

    fn catch_up(&mut self, chip: &mut Context) {
        let format = self.table.format(chip.registers);
        self.hears_terminal = self.clocking == Clocking::Asynchronous
            && chip.registers.is_set(self.table.receiver_enable)
            && !is_wired(self.table.rxd, chip);
        self.check_pin_change(chip);
        if !self.hears_terminal {
            self.terminal = Terminal::default();
        }
        match self.clocking {
            Clocking::Asynchronous => self.run_asynchronous(format, chip),
            Clocking::Master if self.next_xck_edge <= chip.now => {
                self.next_xck_edge = chip.now + format.cycles_per_sample;
                self.xck_high = !self.xck_high;
                self.follow_xck(self.xck_high, format, chip);
            }
            Clocking::Master => {}
            Clocking::Slave => {
                if let Some((_, high)) = self.coming_xck_edge.take_if(|edge| edge.0 <= chip.now) {
                    self.follow_xck(high, format, chip);
                }
            }
            Clocking::Spi => self.run_spi(format.cycles_per_sample, chip),
        }
        self.show_status(chip.registers);
    }

    fn read(&mut self, address: Address, chip: &mut Context) {
        if address == self.table.rxd_level.address {
            // The ports, which come first in every model, have filled in the register.
            if self.hears_terminal {
                chip.registers.set(self.table.rxd_level, self.terminal.reads_high(chip.now));
            }
        } else if address != self.table.data {
            chip.registers[address] = self.read_shared(chip.now, chip.registers);
        } else if let Some(received) = self.receiver.take() {
            chip.registers[address] = received.data as u8;
            self.show_status(chip.registers);
            self.check_frame_settings(chip);
        }
    }

    fn forecast(&self, address: Address, chip: &Context) -> Option<Forecast> {
        let is_plain_pin = address == self.table.rxd_level.address && !self.hears_terminal;
        is_plain_pin.then(|| Forecast::steady(chip.registers[address], NEVER))
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        let table = self.table;
        if Some(write.address) == table.shared_address {
            self.write_shared(write.value, chip.registers);
        }
        if chip.registers.get(table.synchronous) == 2 {
            chip.misuse("the firmware selects a reserved mode of the USART");
        }
        let (format, clocking) = (table.format(chip.registers), table.clocking(chip.registers));
        if self.format.replace(format) != Some(format) {
            self.check_format_change(chip);
        }
        let restarts = write.address == table.baud_rate[1].address;
        if restarts {
            self.bit_clock_since = chip.now;
        }
        if restarts || clocking != self.clocking {
            self.next_xck_edge = self.edge_after(chip.now, format.cycles_per_sample);
        }
        if std::mem::replace(&mut self.clocking, clocking) != clocking {
            (self.sampler, self.spi, self.last_bit_until) = Default::default();
            self.coming_xck_edge = None;
        }
        if write.address == table.data {
            self.write_data(write.value, chip);
        }
        if chip.registers.is_set(table.transmitter_enable) && clocking != Clocking::Spi {
            self.transmitter.load(format, self.edge_after(chip.now, format.cycles_per_bit));
        }
        if !chip.registers.is_set(table.receiver_enable) {
            (self.receiver, self.sampler) = Default::default();
        }
        self.receiver.wants_only_addresses = chip.registers.is_set(table.multi_processor);
        self.catch_up(chip);
        self.check_wait_for_room(chip);
    }

    fn pins_changed(&mut self, _changed: PinSet, high: PinSet, chip: &mut Context) {
        let format = self.table.format(chip.registers);
        if self.clocking == Clocking::Slave {
            self.coming_xck_edge = Some((chip.now + 1, high >> self.table.xck & 1 != 0));
        } else if high >> self.table.rxd & 1 == 0 {
            let period = format.cycles_per_sample;
            let wait = (period - (chip.now - self.bit_clock_since) % period) % period;
            self.sampler.falling_edge(chip.now + wait, format);
        }
    }

    fn sleep_changed(&mut self, mode: Option<Sleep>, chip: &mut Context) {
        if mode.is_some() {
            self.check_sleep(chip);
        }
    }

    fn plan(&self, registers: &Registers) -> Plan {
        let Usart { table, transmitter, spi, .. } = self;
        let receives = registers.is_set(table.receiver_enable);
        let mut txd_high = transmitter.line_is_high();
        let mut plan = Plan::IDLE;
        match self.clocking {
            Clocking::Asynchronous => {
                let next_received = self.sampler.next_sample().min(self.terminal.next_event());
                plan.next_event = transmitter.next_edge().min(next_received);
                plan.watched = PinSet::from(receives && !self.hears_terminal) << table.rxd;
            }
            Clocking::Master => {
                plan.next_event = self.next_xck_edge;
                plan.overrides = plan.overrides.level(table.xck, self.xck_high);
            }
            Clocking::Slave => {
                plan.next_event = self.coming_xck_edge.map_or(NEVER, |edge| edge.0);
                plan.watched = 1 << table.xck;
            }
            Clocking::Spi => {
                let xck_high = spi.clock_is_high(table.spi_mode(registers));
                plan.next_event = spi.next_edge().min(self.last_bit_until.unwrap_or(NEVER));
                plan.overrides = plan.overrides.level(table.xck, xck_high);
                txd_high = spi.output_is_high() || !spi.is_busy() && self.last_bit_until.is_none();
            }
        }
        if self.transmits(registers) {
            plan.overrides = plan.overrides.output(table.txd).level(table.txd, txd_high);
        }
        if receives {
            plan.overrides = plan.overrides.input(table.rxd);
        }
        plan
    }
}
