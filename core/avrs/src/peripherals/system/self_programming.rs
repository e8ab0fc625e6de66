//! SPM, and what LPM reads in place of the flash: fuses, signature, and guarded sections.
//!
//! Assumed: programming takes the data sheet's longest time and is never cut short, and flash that
//! may not be read gives 0xFF.

use mcu::Time;

use super::clock::FACTORY_CALIBRATION;
use super::window::Window;
use crate::flash::ERASED;
use crate::io::{
    Address, Context, Demand, Instruction, Interrupt, Map, NEVER, Peripheral, PeripheralTable,
    Plan, Registers, Sleep, Write, bit,
};

const PROGRAMMING_TIME: Time = Time::from_micros(4_500);
const RWWSB: u8 = 6;

// The commands: SPMEN, alone or with one more bit.
const FILL_BUFFER: u8 = 0x01;
const ERASE_PAGE: u8 = 0x03;
const WRITE_PAGE: u8 = 0x05;
const LOCK_BITS: u8 = 0x09;
const ENABLE_RWW: u8 = 0x11;
const SIGNATURE: u8 = 0x21;

pub(crate) struct SelfProgrammingTable {
    /// SPMCSR.
    pub control: Address,
    /// The bits of it that hold a command.
    pub command_mask: u8,
    /// The lock bits that SPM can program.
    pub lock_mask: u8,
    pub ready: Interrupt,
    /// Whether a write to the EEPROM holds `ready` off too.
    pub ready_waits_for_eeprom: bool,
}

impl PeripheralTable for SelfProgrammingTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        map.level_interrupt(self.ready);
        map.on_sleep();
        map.on_instructions();
        let window = Window::default();
        Box::new(SelfProgramming { table: self, command: 0, window, plan: Plan::IDLE })
    }
}

#[derive(Clone)]
struct SelfProgramming {
    table: &'static SelfProgrammingTable,
    /// The latest written. It counts while the window is open or the flash is busy.
    command: u8,
    window: Window,
    plan: Plan,
}

impl SelfProgramming {
    fn show(&mut self, sleep: Option<Sleep>, chip: &mut Context) {
        let SelfProgrammingTable { control, command_mask, ready, .. } = *self.table;
        let busy_until = Some(chip.shared.system.flash_busy_until).filter(|&at| chip.time() < at);
        let closes_at = self.window.closing_after(chip.now);
        let is_active = busy_until.is_some() || closes_at.is_some();
        let command = if is_active { self.command } else { 0 };
        chip.registers[control] = chip.registers[control] & !command_mask | command;
        chip.registers.set(bit(control, RWWSB), chip.shared.system.rww_is_blocked);
        let eeprom_until = Some(chip.shared.system.eeprom_busy_until)
            .filter(|&at| self.table.ready_waits_for_eeprom && chip.time() < at);
        if is_active || !sleep.is_some_and(Sleep::is_deep) {
            chip.registers.set(ready.flag, !is_active && eeprom_until.is_none());
        }
        self.plan.next_event = closes_at.unwrap_or(NEVER);
        self.plan.alarm = busy_until.or(eeprom_until).unwrap_or(Time::NEVER);

        let reads_rows = closes_at.is_some() && matches!(command, LOCK_BITS | SIGNATURE);
        let is_locked = chip.shared.model.has_read_lock(chip.shared.fuses);
        let guards_lpm = reads_rows || is_locked || chip.shared.system.rww_is_blocked;
        if std::mem::replace(&mut chip.shared.system.guards_lpm, guards_lpm) != guards_lpm {
            chip.demand(Demand::GuardLpm(guards_lpm));
        }
    }

    fn store(&mut self, pc: usize, z: u16, data: u16, chip: &mut Context) {
        let (model, fuses) = (chip.shared.model, chip.shared.fuses);
        if !self.window.take(chip.now) {
            return chip
                .misuse("SPM does nothing: it does not follow its command within four cycles");
        }
        match model.boot_start(fuses) {
            Some(start) if pc < start => {
                return chip.misuse("SPM does nothing outside the boot section that BOOTSZ sets");
            }
            None if !model.is_programmed("selfprgen", fuses) => {
                return chip.misuse("SPM does nothing unless the SELFPRGEN fuse is programmed");
            }
            _ => {}
        }
        let address = usize::from(z) % model.flash_bytes;
        let system = &mut chip.shared.system;
        match self.command {
            FILL_BUFFER => {
                // A word can be filled only once.
                let word = address % model.page_bytes / 2;
                if system.page_buffer.iter().all(|(filled, _)| *filled != word) {
                    system.page_buffer.push((word, data));
                }
                system.rww_is_blocked = false;
            }
            ENABLE_RWW => system.rww_is_blocked = false,
            LOCK_BITS if !model.boot_sizes.is_empty() => {
                chip.shared.fuses.lock &= data as u8 | !self.table.lock_mask;
                chip.shared.system.flash_busy_until = chip.time() + PROGRAMMING_TIME;
            }
            ERASE_PAGE | WRITE_PAGE => self.program(address - address % model.page_bytes, chip),
            _ => {}
        }
    }

    fn program(&self, page: usize, chip: &mut Context) {
        let model = chip.shared.model;
        if model.section_at(page, chip.shared.fuses).is_write_locked {
            return chip.misuse("SPM does nothing: the boot lock bits protect the page");
        }
        let demand = if self.command == ERASE_PAGE {
            Demand::ErasePage(page)
        } else {
            Demand::WritePage(page, std::mem::take(&mut chip.shared.system.page_buffer))
        };
        chip.demand(demand);
        let done = chip.time() + PROGRAMMING_TIME;
        chip.shared.system.flash_busy_until = done;
        if page < model.rww_bytes() {
            chip.shared.system.rww_is_blocked = true;
        } else {
            chip.demand(Demand::HaltUntil(done));
        }
    }

    fn load(&mut self, pc: usize, z: u16, chip: &mut Context) -> Option<u8> {
        let (model, fuses) = (chip.shared.model, chip.shared.fuses);
        // LPM has one cycle less than SPM.
        if matches!(self.command, LOCK_BITS | SIGNATURE) && self.window.take(chip.now + 1) {
            let [first, second, third] = model.signature;
            let fuses = model.fuses_as_read(fuses);
            let row: &[u8] = match self.command {
                LOCK_BITS => &[fuses.low, fuses.lock, fuses.extended, fuses.high],
                _ => &[first, FACTORY_CALIBRATION, second, ERASED, third],
            };
            if usize::from(z) >= row.len() {
                chip.not_modelled("a reserved byte of the fuse or signature row");
            }
            return Some(row.get(usize::from(z)).copied().unwrap_or(ERASED));
        }
        let address = usize::from(z) % model.flash_bytes;
        let (from, to) = (model.section_at(pc, fuses), model.section_at(address, fuses));
        if chip.shared.system.rww_is_blocked && address < model.rww_bytes() {
            chip.misuse("LPM reads the read-while-write section while RWWSB is set");
        } else if to.is_read_locked && to.is_boot != from.is_boot {
            chip.misuse("LPM reads a section that the boot lock bits protect");
        } else {
            return None;
        }
        Some(ERASED)
    }
}

impl Peripheral for SelfProgramming {
    fn catch_up(&mut self, chip: &mut Context) {
        self.show(chip.shared.sleep, chip);
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        let command = write.value & self.table.command_mask;
        let is_command = command & 1 != 0 && command.count_ones() <= 2;
        if is_command && chip.time() >= chip.shared.system.flash_busy_until {
            if chip.time() < chip.shared.system.eeprom_busy_until {
                return chip.misuse("a command for SPM is lost: the EEPROM is being written");
            }
            self.command = command;
            self.window = Window::opened_at(chip.now);
            if command == ENABLE_RWW {
                chip.shared.system.page_buffer.clear();
            }
        }
        self.catch_up(chip);
    }

    fn execute(&mut self, instruction: Instruction, chip: &mut Context) -> Option<u8> {
        let mut loaded = None;
        match instruction {
            Instruction::Wdr => return None,
            Instruction::Spm { pc, z, data } => self.store(pc, z, data, chip),
            Instruction::Lpm { pc, z } => loaded = self.load(pc, z, chip),
        }
        self.catch_up(chip);
        loaded
    }

    fn sleep_changed(&mut self, mode: Option<Sleep>, chip: &mut Context) {
        self.show(mode, chip);
    }

    fn plan(&self, _registers: &Registers) -> Plan {
        self.plan
    }
}
