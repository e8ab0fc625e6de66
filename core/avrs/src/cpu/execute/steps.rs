//! The steps that instructions are made of. Each is inlined into the loop.

use std::ops::ControlFlow::{Break, Continue};

use mcu::Cycle;

use super::{Flow, Run};
use crate::cpu::flags::{Flags, I, T};
use crate::cpu::{Reg, Request};

impl Run<'_> {
    #[inline(always)]
    pub(super) fn now(&self) -> Cycle {
        self.cpu.cycle.wrapping_add_signed(-i64::from(self.cycles_left))
    }

    /// Makes the instruction last `cycles` in all.
    #[inline(always)]
    pub(super) fn takes(&mut self, cycles: i32) {
        self.cycles_left -= cycles - 1;
    }

    #[inline(always)]
    pub(super) fn ask(&mut self, request: Request) -> Flow {
        self.cpu.requester = (self.pc - 1) as u16;
        Break(Some(request))
    }

    #[inline(always)]
    pub(super) fn reg(&self, number: Reg) -> u8 {
        self.cpu.reg(number)
    }

    #[inline(always)]
    pub(super) fn sreg(&self) -> u8 {
        self.flags.to_sreg() | self.cpu.control_flags
    }

    #[inline(always)]
    pub(super) fn set_sreg(&mut self, sreg: u8) {
        self.flags = Flags::from_sreg(sreg);
        self.cpu.control_flags = sreg & (T | I);
    }

    #[inline(always)]
    pub(super) fn enable_interrupts(&mut self) -> Flow {
        self.cpu.control_flags |= I;
        self.cpu.enabled_at = self.now();
        if self.waiting { Break(None) } else { Continue(()) }
    }

    #[inline(always)]
    pub(super) fn modify(&mut self, d: Reg, operation: impl FnOnce(&mut Flags, u8) -> u8) {
        let result = operation(&mut self.flags, self.cpu.reg(d));
        self.cpu.set_reg(d, result);
    }

    #[inline(always)]
    pub(super) fn alu(&mut self, d: Reg, b: u8, operation: impl FnOnce(&mut Flags, u8, u8) -> u8) {
        self.modify(d, |flags, a| operation(flags, a, b));
    }

    #[inline(always)]
    pub(super) fn logic(&mut self, d: Reg, result: u8) {
        self.cpu.set_reg(d, self.flags.logic(result));
    }

    #[inline(always)]
    pub(super) fn add_to_word(&mut self, d: Reg, step: i32) {
        self.takes(2);
        self.cpu.set_pair(d, self.flags.add_to_word(self.cpu.pair(d), step));
    }

    #[inline(always)]
    pub(super) fn multiply(&mut self, a: i32, b: i32, shift: u32) {
        self.takes(2);
        self.cpu.set_pair(0, self.flags.product(a * b, shift));
    }

    #[inline(always)]
    pub(super) fn displaced(&self, pointer: Reg, offset: u8) -> u16 {
        self.cpu.pair(pointer).wrapping_add(offset.into())
    }

    #[inline(always)]
    pub(super) fn post_increment(&mut self, pointer: Reg) -> u16 {
        let address = self.cpu.pair(pointer);
        self.cpu.set_pair(pointer, address.wrapping_add(1));
        address
    }

    #[inline(always)]
    pub(super) fn pre_decrement(&mut self, pointer: Reg) -> u16 {
        let address = self.cpu.pair(pointer).wrapping_sub(1);
        self.cpu.set_pair(pointer, address);
        address
    }

    #[inline(always)]
    pub(super) fn load(&mut self, d: Reg, address: u16) -> Flow {
        self.takes(2);
        if !self.cpu.is_sram(address) {
            return self.load_io(d, address);
        }
        self.cpu.set_reg(d, self.cpu.memory(address));
        Continue(())
    }

    /// What the instruction reads outside SRAM in its last cycle, if a forecast tells.
    #[inline(always)]
    fn foreseen(&mut self, address: u16) -> Option<u8> {
        let value = self.forecasts.read(address, self.now() - 1)?;
        self.cpu.forecast_reader = Some((self.pc - 1) as u16);
        Some(value)
    }

    #[inline(always)]
    pub(super) fn load_io(&mut self, d: Reg, address: u16) -> Flow {
        let Some(value) = self.foreseen(address) else {
            return self.ask(Request::Load { d, address });
        };
        self.cpu.set_reg(d, value);
        Continue(())
    }

    #[inline(always)]
    pub(super) fn skip_if(&mut self, address: u8, mask: u8, set: bool, words: u8) -> Flow {
        let Some(value) = self.foreseen(address.into()) else {
            return self.ask(Request::SkipIf { address, mask, set, words });
        };
        self.skip((value & mask != 0) == set, words);
        Continue(())
    }

    #[inline(always)]
    pub(super) fn store(&mut self, value: u8, address: u16) -> Flow {
        self.takes(2);
        if !self.cpu.is_sram(address) {
            return self.ask(Request::Store { value, address });
        }
        self.cpu.set_memory(address, value);
        Continue(())
    }

    #[inline(always)]
    pub(super) fn store_bit(&mut self, address: u8, mask: u8, set: bool) -> Flow {
        self.takes(2);
        self.ask(Request::StoreBit { address, mask, set })
    }

    #[inline(always)]
    pub(super) fn load_flash(&mut self, d: Reg, address: u16) -> Flow {
        self.takes(3);
        self.cpu.set_reg(d, self.flash.byte(address));
        if self.cpu.guards_lpm { self.ask(Request::Lpm { d, address }) } else { Continue(()) }
    }

    #[inline(always)]
    pub(super) fn jump(&mut self, to: u16, cycles: i32) {
        self.cpu.last_jump = Some([(self.pc - 1) as u16, to]);
        self.takes(cycles);
        self.pc = to.into();
    }

    #[inline(always)]
    pub(super) fn call(&mut self, to: u16, words: usize, cycles: i32) -> Flow {
        let fits = self.cpu.is_stack(self.cpu.sp.wrapping_sub(1));
        let flow = if fits { Continue(()) } else { self.ask(Request::CallOverflow) };
        self.cpu.push_return_address((self.pc + words - 1) as u16);
        self.jump(to, cycles);
        flow
    }

    #[inline(always)]
    pub(super) fn leave(&mut self) {
        let to = self.cpu.pop_return_address();
        self.jump(to, 4);
    }

    #[inline(always)]
    pub(super) fn branch(&mut self, taken: bool, to: u16) {
        if taken {
            self.takes(2);
            self.pc = to.into();
        }
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, taken: bool, words: u8) {
        if taken {
            self.takes(1 + i32::from(words));
            self.pc += usize::from(words);
        }
    }
}
