//! The EEPROM. A cell takes its new value as the write starts, since not even a reset stops it.

use std::sync::Arc;

use mcu::Time;

use super::window::Window;
use crate::io::{
    Address, Bits, Context, Demand, Interrupt, Map, Peripheral, PeripheralTable, Plan, Registers,
    Sleep, Write, bit, byte,
};

const EERE: u8 = 0;
const EEPE: u8 = 1;
const EEMPE: u8 = 2;
const READ_HALT_CYCLES: u64 = 4;
const WRITE_HALT_CYCLES: u64 = 2;

pub(crate) struct EepromTable {
    /// EECR.
    pub control: Address,
    /// EEDR.
    pub data: Address,
    /// EEARL and EEARH.
    pub address: [Address; 2],
    /// EEPM.
    pub mode: Option<Bits>,
    /// For erasing and writing in one.
    pub write_time: Time,
    /// For one of the two.
    pub split_time: Time,
    pub ready: Interrupt,
    /// Whether a write to the flash holds `ready` off too.
    pub ready_waits_for_flash: bool,
}

impl PeripheralTable for EepromTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        map.storage(byte(self.data));
        self.address.into_iter().for_each(|address| map.on_write(address));
        self.mode.into_iter().for_each(|mode| map.storage(mode));
        map.on_read(self.control);
        map.level_interrupt(self.ready);
        map.on_sleep();
        map.on_instructions();
        Box::new(Eeprom { table: self, window: Window::default(), alarm: Time::NEVER })
    }
}

#[derive(Clone)]
struct Eeprom {
    table: &'static EepromTable,
    window: Window,
    alarm: Time,
}

impl Eeprom {
    fn address(&self, registers: &Registers) -> usize {
        u16::from_le_bytes(self.table.address.map(|address| registers[address])).into()
    }

    /// Ready is a level, low during a write. It ends only the lighter sleeps.
    fn show_ready(&mut self, sleep: Option<Sleep>, chip: &mut Context) {
        let system = &chip.shared.system;
        let mut busy_until = system.eeprom_busy_until;
        if self.table.ready_waits_for_flash {
            busy_until = busy_until.max(system.flash_busy_until);
        }
        let is_busy = chip.time() < busy_until;
        self.alarm = if is_busy { busy_until } else { Time::NEVER };
        if is_busy || !sleep.is_some_and(Sleep::is_deep) {
            chip.registers.set(self.table.ready.flag, !is_busy);
        }
    }

    fn control(&mut self, write: Write, is_busy: bool, chip: &mut Context) {
        if !is_busy {
            chip.shared.system.eeprom_mode = write.value;
        }
        let sets = |number| write.sets(bit(write.address, number));
        if sets(EEPE) && !is_busy {
            if self.window.take(chip.now) {
                return self.program(chip);
            }
            chip.misuse(
                "an EEPROM write is lost: it does not follow its master enable within four cycles",
            );
        } else if sets(EEMPE) && !sets(EEPE) {
            self.window = Window::opened_at(chip.now);
        }
        if sets(EERE) && is_busy {
            chip.misuse("the firmware reads the EEPROM while a write is under way");
        } else if sets(EERE) {
            chip.registers[self.table.data] =
                chip.shared.system.eeprom[self.address(chip.registers)];
            chip.demand(Demand::Halt(READ_HALT_CYCLES));
        }
    }

    fn program(&mut self, chip: &mut Context) {
        if chip.time() < chip.shared.system.flash_busy_until {
            return chip.misuse("an EEPROM write is lost: the flash is being written");
        }
        let (address, data) = (self.address(chip.registers), chip.registers[self.table.data]);
        let (value, duration) = match self.table.mode.map_or(0, |mode| chip.registers.get(mode)) {
            0 => (data, self.table.write_time),
            1 => (0xFF, self.table.split_time),
            2 => (data & chip.shared.system.eeprom[address], self.table.split_time),
            _ => return chip.misuse("the firmware selects the reserved EEPROM programming mode"),
        };
        Arc::make_mut(&mut chip.shared.system.eeprom)[address] = value;
        chip.shared.system.eeprom_busy_until = chip.time() + duration;
        chip.shared.system.page_buffer.clear();
        chip.demand(Demand::Halt(WRITE_HALT_CYCLES));
    }
}

impl Peripheral for Eeprom {
    fn catch_up(&mut self, chip: &mut Context) {
        let system = &chip.shared.system;
        if let Some(Bits { address, mask }) = self.table.mode
            && chip.time() < system.eeprom_busy_until
        {
            chip.registers[address] = chip.registers[address] & !mask | system.eeprom_mode & mask;
        }
        self.show_ready(chip.shared.sleep, chip);
    }

    fn read(&mut self, address: Address, chip: &mut Context) {
        let is_busy = chip.time() < chip.shared.system.eeprom_busy_until;
        chip.registers.set(bit(address, EEPE), is_busy);
        chip.registers.set(bit(address, EEMPE), self.window.reads_set(chip.now));
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        let is_busy = chip.time() < chip.shared.system.eeprom_busy_until;
        if write.address == self.table.control {
            self.control(write, is_busy, chip);
            self.catch_up(chip);
        } else if !is_busy {
            let masks = (chip.shared.model.eeprom_bytes as u16 - 1).to_le_bytes();
            let mask = masks[usize::from(write.address == self.table.address[1])];
            chip.registers[write.address] = write.value & mask;
        }
    }

    fn sleep_changed(&mut self, mode: Option<Sleep>, chip: &mut Context) {
        self.show_ready(mode, chip);
    }

    fn plan(&self, _registers: &Registers) -> Plan {
        Plan { alarm: self.alarm, ..Plan::IDLE }
    }
}
