//! The CPU with its registers and SRAM. It knows no peripheral: it stops with a [`Request`].
//!
//! Not modelled: a return address pushed into I/O space does not reach the peripherals there.

mod countdown;
mod decode;
mod execute;
mod flags;
mod op;
mod request;

use mcu::Cycle;

use crate::{Fuses, Model};
pub(crate) use countdown::Countdown;
pub(crate) use decode::decode;
use flags::Flags;
pub(crate) use op::{Op, Reg, Y, Z};
pub(crate) use request::Request;

pub(crate) const SPL: u16 = 0x5D;
pub(crate) const SPH: u16 = 0x5E;
pub(crate) const SREG: u16 = 0x5F;
const REGISTER_COUNT: u16 = 32;
/// Room for the data space of every model. A power of two, so that a mask is the bounds check.
pub(crate) const DATA_BYTES: usize = 0x1000;
const INTERRUPT_ENTRY_CYCLES: Cycle = 4;

#[derive(Clone)]
pub(crate) struct Cpu {
    /// The registers and SRAM, at their addresses. What lies between them is unused.
    data: [u8; DATA_BYTES],
    sram_start: u16,
    sram_bytes: u16,
    /// The part of SRAM that the stack may use without a [`Request`].
    stack_floor: u16,
    stack_bytes: u16,
    /// Whether LPM may read something other than the flash.
    pub guards_lpm: bool,
    pub takes_shortcuts: bool,
    /// Where the latest instruction stands that read from a forecast.
    forecast_reader: Option<u16>,
    pc_mask: u16,
    /// The next instruction's word address. Bits above the flash's size mean nothing.
    pc: u16,
    /// Where the instruction behind the latest [`Request`] stands.
    requester: u16,
    /// Where the latest jump, call or return stood, and where it led.
    last_jump: Option<[u16; 2]>,
    pub sp: u16,
    /// The cycle in which the next instruction starts.
    pub cycle: Cycle,
    flags: Flags,
    /// The T and I bits of SREG.
    control_flags: u8,
    /// When SEI, RETI or a write to SREG last set I. One more instruction runs from there.
    enabled_at: Cycle,
}

impl Cpu {
    pub fn new(model: &Model, fuses: Fuses) -> Cpu {
        Cpu {
            data: [0; DATA_BYTES],
            sram_start: model.sram_start,
            sram_bytes: model.sram_bytes,
            stack_floor: model.sram_start,
            stack_bytes: model.sram_bytes,
            guards_lpm: false,
            takes_shortcuts: true,
            forecast_reader: None,
            pc_mask: (model.flash_bytes / 2 - 1) as u16,
            pc: (model.reset_address(fuses) / 2) as u16,
            requester: 0,
            last_jump: None,
            sp: if model.is_first_generation { 0 } else { model.sram_start + model.sram_bytes - 1 },
            cycle: 0,
            flags: Flags::from_sreg(0),
            control_flags: 0,
            enabled_at: Cycle::MAX,
        }
    }

    /// The registers and SRAM keep their contents.
    pub fn reset(&mut self, model: &Model, fuses: Fuses) {
        let Cpu { data, cycle, takes_shortcuts, .. } = *self;
        *self = Cpu { data, cycle, takes_shortcuts, ..Cpu::new(model, fuses) };
    }

    pub fn stack_floor(&self) -> u16 {
        self.stack_floor
    }

    /// Leaves the stack the SRAM from `address` up.
    pub fn set_stack_floor(&mut self, address: u16) {
        let end = self.sram_start + self.sram_bytes;
        self.stack_floor = address.clamp(self.sram_start, end - 1);
        self.stack_bytes = end - self.stack_floor;
    }

    #[inline(always)]
    pub fn is_stack(&self, address: u16) -> bool {
        address.wrapping_sub(self.stack_floor) < self.stack_bytes
    }

    /// The next instruction's word address.
    pub fn pc(&self) -> u16 {
        self.pc & self.pc_mask
    }

    /// Likewise, but in whichever repeat of a small flash the CPU runs.
    pub fn unwrapped_pc(&self) -> u16 {
        self.pc
    }

    /// The word address of the latest instruction to read from a forecast, since the last call.
    pub fn take_forecast_reader(&mut self) -> Option<u16> {
        self.forecast_reader.take().map(|at| at & self.pc_mask)
    }

    /// Whether all that instructions can see is as it was `earlier`.
    pub fn repeats(&self, earlier: &Cpu) -> bool {
        self.pc == earlier.pc
            && (self.sp, self.sreg()) == (earlier.sp, earlier.sreg())
            && self.data == earlier.data
    }

    /// Moves the present state to a later time.
    pub fn postpone(&mut self, cycles: Cycle) {
        if self.just_enabled_interrupts() {
            self.enabled_at += cycles;
        }
        self.cycle += cycles;
    }

    pub fn jump(&mut self, word_address: u16) {
        self.pc = word_address;
    }

    /// The word address of the instruction behind the latest [`Request`].
    pub fn requester(&self) -> u16 {
        self.requester & self.pc_mask
    }

    /// The word address of the latest jump, call or return, if that led to `to`.
    pub fn jump_to(&self, to: u16) -> Option<u16> {
        let [from, target] = self.last_jump?.map(|address| address & self.pc_mask);
        (target == to).then_some(from)
    }

    /// Passes over an instruction, at a cycle a word.
    pub fn skip(&mut self, words: u8) {
        self.pc = self.pc.wrapping_add(words.into());
        self.cycle += Cycle::from(words);
    }

    #[inline(always)]
    pub fn reg(&self, number: Reg) -> u8 {
        self.data[usize::from(number)]
    }

    #[inline(always)]
    pub fn set_reg(&mut self, number: Reg, value: u8) {
        self.data[usize::from(number)] = value;
    }

    pub fn sram(&self) -> &[u8] {
        &self.data[self.sram_start.into()..][..self.sram_bytes.into()]
    }

    pub fn sreg(&self) -> u8 {
        self.flags.to_sreg() | self.control_flags
    }

    pub fn set_sreg(&mut self, sreg: u8) {
        if sreg & !self.control_flags & flags::I != 0 {
            self.enabled_at = self.cycle;
        }
        self.flags = Flags::from_sreg(sreg);
        self.control_flags = sreg & (flags::T | flags::I);
    }

    pub fn interrupts_enabled(&self) -> bool {
        self.control_flags & flags::I != 0
    }

    /// Whether the last instruction set I, so that the next runs before any interrupt.
    pub fn just_enabled_interrupts(&self) -> bool {
        self.enabled_at == self.cycle
    }

    pub fn enter_interrupt(&mut self, vector_word_address: u16) {
        self.push_return_address(self.pc);
        self.control_flags &= !flags::I;
        self.pc = vector_word_address;
        self.cycle += INTERRUPT_ENTRY_CYCLES;
    }

    /// The I/O register at `address`, if that is one and the peripherals have it.
    #[inline]
    pub fn peripheral_address(&self, address: u16) -> Option<u8> {
        let is_io = (REGISTER_COUNT..self.sram_start).contains(&address);
        (is_io && !(SPL..=SREG).contains(&address)).then_some(address as u8)
    }

    /// Reads what is not the peripherals'. There is nothing above SRAM, which is taken to read 0.
    pub fn read(&self, address: u16) -> u8 {
        match address {
            SPL => self.sp as u8,
            SPH => (self.sp >> 8) as u8,
            SREG => self.sreg(),
            _ if self.is_memory(address) => self.memory(address),
            _ => 0,
        }
    }

    /// Writes what is not the peripherals'.
    pub fn write(&mut self, address: u16, value: u8) {
        match address {
            SPL => self.sp = self.sp & 0xFF00 | u16::from(value),
            SPH => self.sp = self.sp & 0x00FF | u16::from(value) << 8,
            SREG => self.set_sreg(value),
            _ if self.is_memory(address) => self.set_memory(address, value),
            _ => {}
        }
    }

    fn is_memory(&self, address: u16) -> bool {
        address < REGISTER_COUNT || self.is_sram(address)
    }

    #[inline(always)]
    pub fn is_sram(&self, address: u16) -> bool {
        address.wrapping_sub(self.sram_start) < self.sram_bytes
    }

    #[inline(always)]
    pub fn is_beyond_sram(&self, address: u16) -> bool {
        address >= self.sram_start + self.sram_bytes
    }

    #[inline(always)]
    fn memory(&self, address: u16) -> u8 {
        self.data[usize::from(address) % DATA_BYTES]
    }

    #[inline(always)]
    fn set_memory(&mut self, address: u16, value: u8) {
        self.data[usize::from(address) % DATA_BYTES] = value;
    }

    #[inline(always)]
    pub fn pair(&self, low: Reg) -> u16 {
        let low = usize::from(low);
        u16::from_le_bytes([self.data[low], self.data[low + 1]])
    }

    #[inline(always)]
    fn set_pair(&mut self, low: Reg, value: u16) {
        let low = usize::from(low);
        self.data[low..low + 2].copy_from_slice(&value.to_le_bytes());
    }

    #[inline(always)]
    pub fn push_return_address(&mut self, word_address: u16) {
        let [low, high] = (word_address & self.pc_mask).to_le_bytes();
        self.set_memory(self.sp, low);
        self.set_memory(self.sp.wrapping_sub(1), high);
        self.sp = self.sp.wrapping_sub(2);
    }

    #[inline(always)]
    fn pop_return_address(&mut self) -> u16 {
        self.sp = self.sp.wrapping_add(2);
        u16::from_le_bytes([self.memory(self.sp), self.memory(self.sp.wrapping_sub(1))])
    }
}
