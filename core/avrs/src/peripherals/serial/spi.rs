//! The SPI, as master and as slave, with its waveforms on the pins.
//!
//! Assumed: a master's first edge comes half a period after the write to SPDR, and MOSI keeps the
//! last bit. Not modelled: a slave that shifts while its I/O clock is stopped.
//!
//! What a write does just as a transfer ends follows a report on an ATmega32U4 at half its clock.
//! The same is assumed of these chips, at every rate.

use mcu::{Cycle, Pin, PinSet};

use super::shifter::{Mode, Shifter};
use super::{floats, reads_high};
use crate::io::{
    Address, Bits, ClockSwitch, Context, Domains, Interrupt, Map, Peripheral, PeripheralTable,
    Plan, Registers, Write, bit, bits, byte,
};

/// The bits lie alike on every chip.
pub(crate) struct SpiTable {
    /// SPCR.
    pub control: Address,
    /// SPSR.
    pub status: Address,
    /// SPDR.
    pub data: Address,
    pub ss: Pin,
    pub mosi: Pin,
    pub miso: Pin,
    pub sck: Pin,
    /// The DDR bit of SS.
    pub select_is_output: Bits,
    pub vector: u8,
    pub power_reduction: Option<Bits>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Off,
    Master,
    Slave,
}

impl SpiTable {
    /// SPIF.
    fn complete(&self) -> Bits {
        bit(self.status, 7)
    }

    /// WCOL.
    fn collision(&self) -> Bits {
        bit(self.status, 6)
    }

    /// SPI2X.
    fn double_speed(&self) -> Bits {
        bit(self.status, 0)
    }

    /// MSTR.
    fn master(&self) -> Bits {
        bit(self.control, 4)
    }

    fn role(&self, registers: &Registers) -> Role {
        match (registers.is_set(bit(self.control, 6)), registers.is_set(self.master())) {
            (false, _) => Role::Off,
            (true, true) => Role::Master,
            (true, false) => Role::Slave,
        }
    }

    fn mode(&self, registers: &Registers) -> Mode {
        Mode {
            idles_high: registers.is_set(bit(self.control, 3)),
            samples_on_trailing_edge: registers.is_set(bit(self.control, 2)),
            lsb_first: registers.is_set(bit(self.control, 5)),
        }
    }

    fn half_period(&self, registers: &Registers) -> Cycle {
        let rate = usize::from(registers.get(bits(self.control, 1, 0)));
        [2, 8, 32, 64][rate] >> registers.get(self.double_speed())
    }
}

impl PeripheralTable for SpiTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        map.control(byte(self.control));
        map.control(self.double_speed());
        map.on_read(self.status);
        map.on_read(self.data);
        map.on_write(self.data);
        map.on_write(self.select_is_output.address);
        let (flag, enable) = (self.complete(), bit(self.control, 7));
        map.level_interrupt(Interrupt { vector: self.vector, flag, enable });
        Box::new(Spi {
            table: self,
            role: Role::Off,
            selected: false,
            shifter: Shifter::default(),
            last_clock_edge: None,
            last_edge_followed: None,
            flags_seen: 0,
        })
    }

    #[cfg(test)]
    fn named_pins(&self) -> Vec<Pin> {
        vec![self.ss, self.mosi, self.miso, self.sck]
    }
}

#[derive(Clone)]
struct Spi {
    table: &'static SpiTable,
    role: Role,
    /// SS is an input, and low.
    selected: bool,
    shifter: Shifter,
    /// The latest edge that it has made on SCK.
    last_clock_edge: Option<Cycle>,
    /// The latest edge that it has followed as a slave.
    last_edge_followed: Option<Cycle>,
    /// The flags that the last read of SPSR showed. The next access to SPDR clears them, and
    /// SPIF along with WCOL.
    flags_seen: u8,
}

impl Spi {
    fn clear_flags_seen(&mut self, registers: &mut Registers) {
        registers[self.table.status] &= !std::mem::take(&mut self.flags_seen);
    }

    fn finish(&self, received: Option<u8>, registers: &mut Registers) {
        if let Some(data) = received {
            registers[self.table.data] = data;
            registers.set(self.table.complete(), true);
        }
    }

    fn listens_to_select(&self, registers: &Registers) -> bool {
        match self.table.role(registers) {
            Role::Off => false,
            Role::Master => !registers.is_set(self.table.select_is_output),
            Role::Slave => true,
        }
    }

    /// Follows SPCR and SS. A master that is selected becomes a slave.
    fn take_role(&mut self, chip: &mut Context) {
        let table = self.table;
        let selected = self.listens_to_select(chip.registers) && !reads_high(self.table.ss, chip);
        if selected && table.role(chip.registers) == Role::Master {
            chip.registers.set(table.master(), false);
            chip.registers.set(table.complete(), true);
            if floats(self.table.ss, chip) {
                chip.misuse("the SPI master's SS pin is a floating input, which makes it a slave");
            }
        }
        let role = table.role(chip.registers);
        if (role, selected) != (self.role, self.selected) {
            self.role = role;
            self.selected = selected;
            self.shifter.abort();
            if selected {
                self.shifter.set_up(table.mode(chip.registers));
            }
        }
    }

    fn send(&mut self, data: u8, chip: &mut Context) {
        let mode = self.table.mode(chip.registers);
        let since_last_edge = self.last_clock_edge.map(|edge| chip.now - edge);
        let collides = self.shifter.is_busy() || since_last_edge == Some(0);
        let is_lost = collides || since_last_edge == Some(1);
        if collides {
            chip.registers.set(self.table.collision(), true);
        } else if self.role == Role::Master {
            // One cycle after a transfer, a write starts the clock but misses the shift register.
            let first_edge = chip.now + self.table.half_period(chip.registers);
            self.shifter.start(if is_lost { 0 } else { data }, mode, first_edge);
        } else {
            self.shifter.load(data, mode);
        }
        if is_lost && self.role == Role::Master {
            chip.misuse(&format!(
                "a byte for the SPI is lost: SPDR is written too soon after the byte before; wait \
                 for SPIF, or leave {} cycles from one write to the next",
                16 * self.table.half_period(chip.registers) + 2
            ));
        }
    }
}

impl Peripheral for Spi {
    fn clock_switch(&self) -> ClockSwitch {
        ClockSwitch { domain: Domains::IO, power_reduction: self.table.power_reduction }
    }

    fn catch_up(&mut self, chip: &mut Context) {
        while self.shifter.next_edge() <= chip.now {
            self.last_clock_edge = Some(self.shifter.next_edge());
            let mode = self.table.mode(chip.registers);
            let half_period = self.table.half_period(chip.registers);
            let received =
                self.shifter.make_edge(mode, half_period, reads_high(self.table.miso, chip));
            self.finish(received, chip.registers);
        }
    }

    fn read(&mut self, address: Address, chip: &mut Context) {
        if address == self.table.status {
            self.flags_seen = chip.registers[address] & !self.table.double_speed().mask;
            if chip.registers.is_set(self.table.collision()) {
                self.flags_seen |= self.table.complete().mask;
            }
        } else {
            self.clear_flags_seen(chip.registers);
        }
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        if write.address == self.table.data {
            self.clear_flags_seen(chip.registers);
            self.send(write.value, chip);
        } else {
            self.take_role(chip);
        }
    }

    fn pins_changed(&mut self, changed: PinSet, high: PinSet, chip: &mut Context) {
        self.take_role(chip);
        if self.selected && changed >> self.table.sck & 1 != 0 {
            if self.last_edge_followed.replace(chip.now).is_some_and(|edge| chip.now - edge < 2) {
                chip.misuse(
                    "SCK is too fast for the SPI slave; keep it to a quarter of the chip's clock",
                );
            }
            let (mode, input_high) =
                (self.table.mode(chip.registers), reads_high(self.table.mosi, chip));
            let received =
                self.shifter.follow_edge(high >> self.table.sck & 1 != 0, mode, input_high);
            self.finish(received, chip.registers);
        }
    }

    fn acknowledged(&mut self, _vector: u8, chip: &mut Context) {
        chip.registers.set(self.table.complete(), false);
        self.flags_seen &= !self.table.complete().mask;
    }

    fn plan(&self, registers: &Registers) -> Plan {
        let SpiTable { ss, mosi, miso, sck, .. } = *self.table;
        let mut plan = Plan::IDLE;
        let (pins, output_high) = (plan.overrides, self.shifter.output_is_high());
        plan.watched = PinSet::from(self.listens_to_select(registers)) << ss;
        match self.role {
            Role::Off => {}
            Role::Master => {
                let clock_high = self.shifter.clock_is_high(self.table.mode(registers));
                plan.next_event = self.shifter.next_edge();
                plan.overrides = pins.input(miso).level(mosi, output_high).level(sck, clock_high);
            }
            Role::Slave => {
                let pins = pins.input(ss).input(mosi).input(sck);
                plan.watched |= 1 << sck;
                plan.overrides =
                    if self.selected { pins.level(miso, output_high) } else { pins.input(miso) };
            }
        }
        plan
    }
}
