//! Tells the user when firmware goes wrong. The chip goes on as it would untold.

use mcu::crash::{CrashLog, Evidence};
use mcu::{Cycle, NoticeKind, Surroundings};

use super::{Avr, State, program};
use crate::cpu::{Op, SPH, SPL, decode};
use crate::io::Reset;

/// One watchdog reset is a common way to restart, and a bootloader adds another.
const RESETS_IN_A_LOOP: u8 = 3;
const SBRS_R31_7: u16 = 0xFFF7;
/// The masks and bits of EIJMP and EICALL, and of the two forms of ELPM.
const LARGE_CHIPS_ONLY: [(u16, u16); 3] = [(0xFEFF, 0x9419), (0xFFFF, 0x95D8), (0xFE0E, 0x9006)];

#[derive(Clone, Default)]
pub(super) struct Faults {
    /// Where static data ends: as the user says, and as the start-up code shows.
    given_data_end: Option<u16>,
    inferred_data_end: Option<u16>,
    has_hit_data: bool,
    has_left_sram: bool,
    /// The vectors found since the flash last changed, a bit each; the boot section's from bit 32.
    checked_vectors: u64,
    watchdog_resets: u8,
    /// The word address and the cycle of the latest WDR since the reset.
    last_feeding: Option<(u16, Cycle)>,
    latest_undefined_word: u16,
    pub crashes: CrashLog,
}

impl Avr {
    /// Names the first address in data space after the firmware's static data, as an ELF gives it.
    ///
    /// A stack that grows below it raises a notice. Without this call, the address is taken from
    /// avr-libc's start-up code, if the firmware has that.
    pub fn set_static_data_end(&mut self, address: u16) {
        self.faults.given_data_end = Some(address);
        self.place_stack();
    }

    pub(super) fn review_program(&mut self) {
        self.faults.inferred_data_end = program::static_data_end(&self.flash);
        self.faults.checked_vectors = 0;
        self.place_stack();
    }

    /// A stack that is put inside static data, as a scheduler does for its tasks, belongs there.
    pub(super) fn place_stack(&mut self) {
        let end = self.faults.given_data_end.or(self.faults.inferred_data_end);
        let floor = end.filter(|&end| self.cpu.sp >= end && !self.faults.has_hit_data);
        self.cpu.set_stack_floor(floor.unwrap_or(0));
    }

    /// Follows a store to half of SP, which means nothing until the other half is written too.
    pub(super) fn stack_pointer_written(&mut self, address: u16, outside: &mut dyn Surroundings) {
        let at = self.cpu.requester();
        if address == SPL && program::makes_stack_frame(&self.flash, at) {
            if !self.cpu.is_stack(self.cpu.sp.wrapping_add(1)) {
                self.stack_fault(self.cpu.sp.wrapping_add(1), self.cpu.cycle - 1, outside);
            }
        } else if address != SPH || !program::writes_spl_next(&self.flash, at) {
            self.place_stack();
        }
    }

    /// The stack has taken `address`, which is not its to take.
    #[cold]
    pub(super) fn stack_fault(
        &mut self,
        address: u16,
        cycle: Cycle,
        outside: &mut dyn Surroundings,
    ) {
        let evidence = self.stack_evidence(address);
        let message = if self.cpu.is_sram(address) && !self.cpu.is_stack(address) {
            let end = self.cpu.stack_floor();
            self.faults.has_hit_data = true;
            self.place_stack();
            format!("the stack grows into static data, which ends at 0x{end:04X}")
        } else if !std::mem::replace(&mut self.faults.has_left_sram, true) {
            let (first, bytes) = (self.model.sram_start, self.model.sram_bytes);
            let last = first + bytes - 1;
            format!("the stack is at 0x{address:04X}, outside SRAM (0x{first:04X} to 0x{last:04X})")
        } else {
            return;
        };
        self.crash(NoticeKind::StackOverflow, &message, evidence, cycle, outside);
    }

    fn stack_evidence(&self, address: u16) -> Evidence {
        let (first, end) = (self.model.sram_start, self.model.sram_start + self.model.sram_bytes);
        let has_grown = (1..end).contains(&address)
            || self.faults.has_hit_data
            || program::makes_stack_frame(&self.flash, self.cpu.requester());
        if !has_grown {
            return Evidence::StackMisplaced;
        }
        let data_end = self.faults.given_data_end.or(self.faults.inferred_data_end);
        let room = end - data_end.unwrap_or(first).clamp(first, end);
        Evidence::StackFull { bytes: end.wrapping_sub(address).into(), room: room.into() }
    }

    /// Checks the two bytes of the return address just pushed.
    pub(super) fn check_return_address(&mut self, cycle: Cycle, outside: &mut dyn Surroundings) {
        let mut pushed = [2, 1].into_iter().map(|above| self.cpu.sp.wrapping_add(above));
        if let Some(address) = pushed.find(|&address| !self.cpu.is_stack(address)) {
            self.stack_fault(address, cycle, outside);
        }
    }

    /// `table` is the word address of the vectors.
    pub(super) fn check_handler(&mut self, table: u16, vector: u8, outside: &mut dyn Surroundings) {
        let bit = 1 << (vector + if table == 0 { 0 } else { 32 });
        if self.faults.checked_vectors & bit != 0 {
            return;
        }
        self.faults.checked_vectors |= bit;
        let at = table + u16::from(vector) * self.model.vector_words;
        if let Some(result) = program::missing_handler(&self.flash, table, at) {
            let name = self.model.vector_names[usize::from(vector)];
            let message = format!("the interrupt {name} has no handler, so {result}");
            self.io.blame(at);
            let enabled_at = self.io.enabler(vector).map(|at| 2 * u32::from(at));
            let evidence = Evidence::Interrupt { name, enabled_at };
            self.crash(NoticeKind::UnhandledInterrupt, &message, evidence, self.cpu.cycle, outside);
        }
    }

    pub(super) fn note_feeding(&mut self) {
        self.faults.last_feeding = Some((self.cpu.requester(), self.cpu.cycle));
    }

    pub(super) fn count_reset(&mut self, cause: Reset, outside: &mut dyn Surroundings) {
        let last_feeding = self.faults.last_feeding.take();
        let count = &mut self.faults.watchdog_resets;
        *count = if cause == Reset::Watchdog { count.saturating_add(1) } else { 0 };
        if *count == RESETS_IN_A_LOOP {
            let stays_on = self.io.system().reset_flags & Reset::Watchdog.flag() != 0
                && !self.model.is_first_generation;
            let is_left_on = stays_on
                && last_feeding.is_none()
                && !self.model.is_programmed("wdton", self.io.fuses());
            let hint = if is_left_on { "; it stays on until the firmware clears WDRF" } else { "" };
            let message = format!("the watchdog has reset the chip {count} times in a row{hint}");
            self.io.blame(self.cpu.pc());
            let clock = self.io.clock();
            let ago = |cycle| clock.time_of(self.cpu.cycle) - clock.time_of(cycle);
            let last_fed = last_feeding.map(|(at, cycle)| (2 * u32::from(at), ago(cycle)));
            let is_asleep = matches!(self.state, State::Asleep { .. });
            let evidence = if is_left_on {
                Evidence::WatchdogLeftOn
            } else {
                Evidence::Starved { last_fed, is_asleep }
            };
            self.crash(NoticeKind::WatchdogLoop, &message, evidence, self.cpu.cycle, outside);
        }
    }

    /// Erased flash acts as `sbrs r31, 7`. Assumed: JMP and CALL work on the chips whose data sheet
    /// lacks them, and any other word acts as a NOP.
    #[cold]
    pub(super) fn undefined_opcode(&mut self, cycle: Cycle, outside: &mut dyn Surroundings) {
        let at = self.cpu.requester();
        let (word, next) = (self.flash.word(at), self.flash.word(at + 1));
        let op = decode(at, if word == 0xFFFF { SBRS_R31_7 } else { word }, next);
        if std::mem::replace(&mut self.faults.latest_undefined_word, word) != word {
            let chip = self.model.spec.name;
            let (kind, message) = match op {
                Op::Sbrs { .. } => {
                    (NoticeKind::ErasedFlash, "the CPU runs into erased flash".into())
                }
                Op::Jmp { .. } | Op::Call { .. } => (
                    NoticeKind::UndefinedOpcode,
                    format!(
                        "the CPU meets JMP or CALL (0x{word:04X}), which the {chip} lacks: the firmware may be for a larger chip"
                    ),
                ),
                _ => (
                    NoticeKind::UndefinedOpcode,
                    format!("the CPU meets 0x{word:04X}, which is no instruction of the {chip}"),
                ),
            };
            let evidence = match op {
                Op::Jmp { .. } | Op::Call { .. } => Evidence::ForeignInstruction,
                _ if LARGE_CHIPS_ONLY.iter().any(|&(mask, bits)| word & mask == bits) => {
                    Evidence::ForeignInstruction
                }
                _ => self.arrival_at(at),
            };
            self.crash(kind, &message, evidence, cycle, outside);
        }
        match op {
            Op::Sbrs { r, mask, skip } if self.cpu.reg(r) & mask != 0 => self.cpu.skip(skip),
            Op::Jmp { to } => {
                self.cpu.cycle += 2;
                self.cpu.jump(to);
            }
            Op::Call { to } => {
                self.cpu.cycle += 3;
                self.cpu.push_return_address(at + 2);
                self.cpu.jump(to);
                self.check_return_address(cycle, outside);
            }
            _ => {}
        }
    }
}
