//! avr-gcc's use of the registers and the stack.

use mcu::unwind::{Activation, Flow, Path, Unwind};

use super::Avr;
use crate::cpu::{Op, SPH, SPL, Y};
use crate::family::DATA_SPACE;

const SP: usize = 32;

impl Unwind for Avr {
    fn activation(&self) -> Activation {
        let mut registers = [self.sp().into(); 33];
        registers[..SP].copy_from_slice(&self.registers().map(u32::from));
        let mut activation = Activation::new(self.pc(), registers);
        activation.flag = self.sreg() & 1 != 0;
        activation
    }

    fn stack_pointer(&self) -> usize {
        SP
    }

    fn register_bytes(&self) -> usize {
        1
    }

    fn is_preserved(&self, register: usize) -> bool {
        matches!(register, 2..=17 | 28 | 29 | SP)
    }

    fn data_address(&self, pointer: u32) -> u32 {
        DATA_SPACE | pointer & 0xFFFF
    }

    fn code_address(&self, pointer: u32) -> u32 {
        2 * (pointer & 0xFFFF)
    }

    fn mirror(&self, address: u32) -> u32 {
        address
    }

    fn saved_register(&self, pointer: u32) -> Option<u32> {
        let offset = pointer.checked_sub(self.model.sram_start.into())?;
        self.sram().get(offset as usize).map(|&byte| byte.into())
    }

    fn saved_return(&self, pointer: u32) -> Option<u32> {
        let words = self.saved_register(pointer)? << 8 | self.saved_register(pointer + 1)?;
        Some(2 * (words % u32::from(self.flash.size_words())))
    }

    fn follows_call(&self, address: u32) -> bool {
        let before = |bytes| self.op_at(address.checked_sub(bytes)?);
        match before(2) {
            Some(Op::Rcall { to }) => self.byte_address(to) != address,
            Some(Op::Icall) => true,
            _ => matches!(before(4), Some(Op::Call { .. })),
        }
    }

    fn follow(&self, path: &mut Path) -> Flow {
        let Some(op) = self.op_at(path.at.pc) else { return Flow::Lost };
        let is_long = matches!(op, Op::Lds { .. } | Op::Sts { .. } | Op::Call { .. });
        path.at.pc += if is_long { 4 } else { 2 };
        let sp = path.at.registers[SP];
        match op {
            Op::Rjmp { to } | Op::Jmp { to } => path.at.pc = self.byte_address(to),
            // A call of the next instruction makes room for two bytes.
            Op::Rcall { to } if self.byte_address(to) == path.at.pc => {
                path.at.registers[SP] = sp.wrapping_sub(2);
            }
            Op::Rcall { .. } | Op::Call { .. } | Op::Icall => return Flow::Call,
            Op::Ret | Op::Reti => {
                let Some(pc) = self.saved_return(sp.wrapping_add(1)) else { return Flow::Lost };
                path.at.pc = pc;
                path.at.registers[SP] = sp.wrapping_add(2);
                return if op == Op::Ret { Flow::Return } else { Flow::Resume };
            }
            Op::Breq { to }
            | Op::Brne { to }
            | Op::Brcs { to }
            | Op::Brcc { to }
            | Op::Brmi { to }
            | Op::Brpl { to }
            | Op::Brlt { to }
            | Op::Brge { to }
            | Op::Brbs { to, .. }
            | Op::Brbc { to, .. } => return Flow::Fork(self.byte_address(to)),
            Op::Cpse { skip, .. }
            | Op::Sbrc { skip, .. }
            | Op::Sbrs { skip, .. }
            | Op::Sbic { skip, .. }
            | Op::Sbis { skip, .. } => return Flow::Fork(path.at.pc + 2 * u32::from(skip)),
            Op::Ijmp | Op::Undefined => return Flow::Lost,
            Op::Push { r } => {
                path.store(sp, path.at.registers[usize::from(r)]);
                path.at.registers[SP] = sp.wrapping_sub(1);
            }
            Op::Pop { d } => {
                path.load(d.into(), sp.wrapping_add(1), self);
                path.at.registers[SP] = sp.wrapping_add(1);
            }
            // The shared epilogue of -mcall-prologues restores registers in this way.
            Op::Ldd { d, pointer: Y, offset } => {
                path.load(d.into(), pair(path, Y) + u32::from(offset), self);
            }
            _ => follow_arithmetic(op, path),
        }
        Flow::Next
    }
}

impl Avr {
    fn byte_address(&self, word_address: u16) -> u32 {
        2 * u32::from(word_address % self.flash.size_words())
    }
}

fn pair(path: &Path, low: u8) -> u32 {
    path.at.registers[usize::from(low)] | path.at.registers[usize::from(low) + 1] << 8
}

/// The instructions with which a compiler works out a new stack pointer. The flag is the carry.
fn follow_arithmetic(op: Op, path: &mut Path) {
    let value = |register: u8| path.at.registers[usize::from(register)];
    let (sp, carry) = (path.at.registers[SP], u32::from(path.at.flag));
    let (target, bytes, result) = match op {
        Op::In { d, address } if u16::from(address) == SPL => (d, 1, sp & 0xFF),
        Op::In { d, address } if u16::from(address) == SPH => (d, 1, sp >> 8 & 0xFF),
        Op::Out { r, address } if u16::from(address) == SPL => {
            path.at.registers[SP] = sp & 0xFF00 | value(r);
            return;
        }
        Op::Out { r, address } if u16::from(address) == SPH => {
            path.at.registers[SP] = sp & 0xFF | value(r) << 8;
            return;
        }
        Op::OutSreg { r } => {
            path.at.flag = value(r) & 1 != 0;
            return;
        }
        Op::InSreg { d } => {
            path.at.registers[usize::from(d)] = carry;
            return;
        }
        Op::Ldi { d, k } => (d, 1, k.into()),
        Op::Mov { d, r } => (d, 1, value(r)),
        Op::Movw { d, r } => (d, 2, pair(path, r)),
        Op::Adiw { d, k } => (d, 2, pair(path, d) + u32::from(k)),
        Op::Sbiw { d, k } => (d, 2, pair(path, d).wrapping_sub(k.into())),
        Op::Subi { d, k } => (d, 1, value(d).wrapping_sub(k.into())),
        Op::Sbci { d, k } => (d, 1, value(d).wrapping_sub(u32::from(k) + carry)),
        // R1 is zero wherever a frame is made or taken down.
        Op::Sbc { d, r: 1 } => (d, 1, value(d).wrapping_sub(carry)),
        Op::Adc { d, r: 1 } => (d, 1, value(d) + carry),
        Op::Add { d, r } => (d, 1, value(d) + value(r)),
        _ => return,
    };
    if !matches!(op, Op::In { .. } | Op::Ldi { .. } | Op::Mov { .. } | Op::Movw { .. }) {
        path.at.flag = result >> (8 * bytes) != 0;
    }
    for byte in 0..bytes {
        path.at.registers[usize::from(target) + byte] = result >> (8 * byte) & 0xFF;
    }
}
