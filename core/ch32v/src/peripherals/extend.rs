//! EXTEND_CTR: the reset on lock-up, and the switches of the op-amp, which is not modelled.

use super::Lack;
use crate::is_set;

// Registers, by their offsets.
pub const CTR: u32 = 0x00;

// CTR.
const LKUPEN: u32 = 1 << 6;
pub const LKUPRST: u32 = 1 << 7;
const LDOTRIM: u32 = 1 << 10;
const OPA_EN: u32 = 1 << 16;
const OPA_NSEL: u32 = 1 << 17;
const OPA_PSEL: u32 = 1 << 18;

#[derive(Clone)]
pub struct Extend {
    control: u32,
}

impl Extend {
    pub fn new(has_locked_up: bool) -> Extend {
        Extend { control: LKUPEN | if has_locked_up { LKUPRST } else { 0 } }
    }

    pub fn resets_on_lock_up(&self) -> bool {
        self.control & LKUPEN != 0
    }

    pub fn read(&self, offset: u32) -> u32 {
        if offset == CTR { self.control } else { 0 }
    }

    pub fn write(&mut self, offset: u32, value: u32) -> Lack {
        if offset == CTR {
            self.control = value & (LKUPEN | LDOTRIM | OPA_EN | OPA_NSEL | OPA_PSEL)
                | self.control & LKUPRST & !value;
        }
        is_set(self.control, OPA_EN).then_some("the op-amp is not modelled; its output stays open")
    }
}
