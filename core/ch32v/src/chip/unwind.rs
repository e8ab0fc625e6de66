//! The use of the registers and the stack in the ILP32E calling convention.

use mcu::unwind::{Activation, Flow, Path, Unwind};

use super::Ch32v;
use crate::cpu::{DISCARD, Kind, Op, decode};
use crate::memory::{self, FLASH_START, SRAM_START};

const RA: usize = 1;
const SP: usize = 2;
/// The other link register, for the routines of -msave-restore and of division.
const T0: usize = 5;

impl Ch32v {
    pub(super) fn op_at(&self, address: u32) -> Option<Op> {
        self.system.memory.instruction(address & !1).map(decode)
    }
}

impl Unwind for Ch32v {
    fn activation(&self) -> Activation {
        let mut registers = [0; 33];
        registers[..16].copy_from_slice(&self.registers());
        Activation::new(self.pc(), registers)
    }

    fn stack_pointer(&self) -> usize {
        SP
    }

    fn register_bytes(&self) -> usize {
        4
    }

    fn is_preserved(&self, register: usize) -> bool {
        matches!(register, 0 | 2..=4 | 8 | 9)
    }

    fn data_address(&self, pointer: u32) -> u32 {
        pointer
    }

    fn code_address(&self, pointer: u32) -> u32 {
        pointer
    }

    fn mirror(&self, address: u32) -> u32 {
        if address < SRAM_START { address ^ FLASH_START } else { address }
    }

    fn saved_register(&self, pointer: u32) -> Option<u32> {
        memory::read(self.sram(), pointer.checked_sub(SRAM_START)?, 4)
    }

    fn saved_return(&self, pointer: u32) -> Option<u32> {
        self.saved_register(pointer)
    }

    fn follows_call(&self, address: u32) -> bool {
        [2, 4].into_iter().any(|bytes: u8| {
            let op = address.checked_sub(bytes.into()).and_then(|at| self.op_at(at));
            op.is_some_and(|op| {
                op.bytes == bytes && matches!(op.kind, Kind::Jal | Kind::Jalr) && op.rd != DISCARD
            })
        })
    }

    /// The flag is set while the path is in a routine that it has called through T0.
    fn follow(&self, path: &mut Path) -> Flow {
        use Kind::*;
        let pc = path.at.pc;
        let Some(op) = self.op_at(pc) else { return Flow::Lost };
        let (rd, rs1) = (usize::from(op.rd), usize::from(op.rs1));
        let sum = path.at.registers[rs1].wrapping_add_signed(op.imm);
        let relative = pc.wrapping_add_signed(op.imm);
        path.at.pc = pc + u32::from(op.bytes);
        match op.kind {
            Beq | Bne | Blt | Bge | Bltu | Bgeu => return Flow::Fork(relative),
            Jal | Jalr if rd == RA => return Flow::Call,
            Jalr if op.rd == DISCARD && (rs1 == RA || rs1 == T0) => {
                path.at.pc = sum;
                if rs1 == RA || !std::mem::take(&mut path.at.flag) {
                    return Flow::Return;
                }
            }
            Jalr if self.op_at(pc.wrapping_sub(4)).is_none_or(|before| before.kind != Auipc) => {
                return Flow::Lost;
            }
            Jal | Jalr => {
                path.at.flag |= rd == T0;
                path.at.registers[rd] = path.at.pc;
                path.at.pc = if op.kind == Jal { relative } else { sum };
            }
            Mret => return self.follow_mret(path),
            Illegal => return Flow::Lost,
            Addi | GrowStack => path.at.registers[rd] = sum,
            Auipc => path.at.registers[rd] = relative,
            Lw if rs1 == SP => path.load(rd, sum, self),
            Sw if rs1 == SP => path.store(sum, path.at.registers[usize::from(op.rs2)]),
            _ if rd == SP => return Flow::Lost,
            _ => {}
        }
        Flow::Next
    }
}
