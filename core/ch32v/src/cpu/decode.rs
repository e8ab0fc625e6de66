//! From bits to [`Op`]: RV32E, Zicsr, Zifencei, C and WCH's XW.

use super::op::Kind::{self, *};
use super::op::{Op, SP};
use crate::{bit, field};

type Peripherals = (Kind, [u32; 3], i32);
const ILLEGAL: Peripherals = (Illegal, [0; 3], 0);

/// The upper half of `word` counts only if the instruction is not compressed.
pub fn decode(word: u32) -> Op {
    let (bytes, (kind, registers, imm)) =
        if word & 3 == 3 { (4, full(word)) } else { (2, compressed(word & 0xFFFF)) };
    Op::new(bytes, kind, registers, imm)
}

/// Joins fields, each as (lowest bit in the word, width, lowest bit in the result).
fn gather(word: u32, fields: &[(u32, u32, u32)]) -> i32 {
    fields.iter().fold(0, |all, &(low, width, to)| all | field(word, low, width) << to) as i32
}

fn signed(value: i32, bits: u32) -> i32 {
    value << (32 - bits) >> (32 - bits)
}

fn full(word: u32) -> Peripherals {
    let (rd, rs1, rs2) = (field(word, 7, 5), field(word, 15, 5), field(word, 20, 5));
    let (funct3, funct7) = (field(word, 12, 3) as usize, word >> 25);
    let immediate = |kind| (kind, [rd, rs1, 0], word as i32 >> 20);
    let upper = |kind| (kind, [rd, 0, 0], (word & !0xFFF) as i32);
    let shift = |kind| (kind, [rd, rs1, 0], rs2 as i32);
    let registers = |kind| (kind, [rd, rs1, rs2], 0);
    let bare = |kind| (kind, [0; 3], 0);
    match (word & 0x7F, funct3, funct7) {
        (0x37, ..) => upper(Lui),
        (0x17, ..) => upper(Auipc),
        (0x6F, ..) => {
            let offset = gather(word, &[(21, 10, 1), (20, 1, 11), (12, 8, 12), (31, 1, 20)]);
            (Jal, [rd, 0, 0], signed(offset, 21))
        }
        (0x67, 0, _) => immediate(Jalr),
        (0x63, ..) => {
            let kind = [Beq, Bne, Illegal, Illegal, Blt, Bge, Bltu, Bgeu][funct3];
            let offset = gather(word, &[(8, 4, 1), (25, 6, 5), (7, 1, 11), (31, 1, 12)]);
            (kind, [0, rs1, rs2], signed(offset, 13))
        }
        (0x03, ..6, _) => immediate([Lb, Lh, Lw, Illegal, Lbu, Lhu][funct3]),
        (0x23, ..3, _) => {
            let offset = gather(word, &[(7, 5, 0), (25, 7, 5)]);
            ([Sb, Sh, Sw][funct3], [0, rs1, rs2], signed(offset, 12))
        }
        (0x13, 1, 0) => shift(Slli),
        (0x13, 5, 0) => shift(Srli),
        (0x13, 5, 0x20) => shift(Srai),
        (0x13, ..) => immediate([Addi, Illegal, Slti, Sltiu, Xori, Illegal, Ori, Andi][funct3]),
        (0x33, _, 0) => registers([Add, Sll, Slt, Sltu, Xor, Srl, Or, And][funct3]),
        (0x33, 0, 0x20) => registers(Sub),
        (0x33, 5, 0x20) => registers(Sra),
        (0x0F, 0, _) => bare(Fence),
        (0x0F, 1, _) => bare(FenceI),
        (0x73, 0, _) => match word {
            0x0000_0073 => bare(Ecall),
            0x0010_0073 => bare(Ebreak),
            0x3020_0073 => bare(Mret),
            0x1050_0073 => bare(Wfi),
            _ => ILLEGAL,
        },
        (0x73, ..) => {
            let kind = [Illegal, Csrrw, Csrrs, Csrrc, Illegal, Csrrwi, Csrrsi, Csrrci][funct3];
            (kind, [rd, rs1, 0], (word >> 20) as i32)
        }
        _ => ILLEGAL,
    }
}

fn compressed(half: u32) -> Peripherals {
    let bits = |fields: &[(u32, u32, u32)]| gather(half, fields);
    let (rd, rs2) = (field(half, 7, 5), field(half, 2, 5));
    // The three-bit register fields.
    let (upper, lower) = (8 + field(half, 7, 3), 8 + field(half, 2, 3));
    let small = signed(bits(&[(2, 5, 0), (12, 1, 5)]), 6);
    let load = |kind, base, offset| (kind, [lower, base, 0], offset);
    let store = |kind, base, offset| (kind, [0, base, lower], offset);
    let byte_offset = || bits(&[(12, 1, 0), (5, 2, 1), (10, 2, 3)]);
    let half_offset = || bits(&[(5, 2, 1), (10, 3, 3)]);
    let word_offset = || bits(&[(6, 1, 2), (10, 3, 3), (5, 1, 6)]);
    let unless_zero = |parts: Peripherals| if parts.2 == 0 { ILLEGAL } else { parts };
    match (half & 3, half >> 13) {
        (0, 0) => unless_zero(load(Addi, SP, bits(&[(6, 1, 2), (5, 1, 3), (11, 2, 4), (7, 4, 6)]))),
        (0, 2) => load(Lw, upper, word_offset()),
        (0, 6) => store(Sw, upper, word_offset()),

        // XW lies where the double-precision loads and stores would, and in a reserved group.
        (0, 1) => load(Lbu, upper, byte_offset()),
        (0, 5) => store(Sb, upper, byte_offset()),
        (2, 1) => load(Lhu, upper, half_offset()),
        (2, 5) => store(Sh, upper, half_offset()),
        (0, 4) if field(half, 11, 2) == 0 => match field(half, 5, 2) {
            0 => load(Lbu, SP, bits(&[(7, 4, 0)])),
            1 => load(Lhu, SP, bits(&[(8, 3, 1), (7, 1, 4)])),
            2 => store(Sb, SP, bits(&[(7, 4, 0)])),
            _ => store(Sh, SP, bits(&[(8, 3, 1), (7, 1, 4)])),
        },

        (1, 0) => (Addi, [rd, rd, 0], small),
        (1, funct3 @ (1 | 5)) => {
            let low = bits(&[(3, 3, 1), (11, 1, 4), (2, 1, 5), (7, 1, 6), (6, 1, 7)]);
            let high = bits(&[(9, 2, 8), (8, 1, 10), (12, 1, 11)]);
            (Jal, [u32::from(funct3 == 1), 0, 0], signed(low | high, 12))
        }
        (1, 2) => (Addi, [rd, 0, 0], small),
        (1, 3) if rd == SP => {
            let step = bits(&[(6, 1, 4), (2, 1, 5), (5, 1, 6), (3, 2, 7), (12, 1, 9)]);
            unless_zero((Addi, [SP, SP, 0], signed(step, 10)))
        }
        (1, 3) => unless_zero((Lui, [rd, 0, 0], small << 12)),
        (1, 4) => match (field(half, 10, 2), bit(half, 12)) {
            (0, false) => (Srli, [upper, upper, 0], small),
            (1, false) => (Srai, [upper, upper, 0], small),
            (2, _) => (Andi, [upper, upper, 0], small),
            (3, false) => {
                ([Sub, Xor, Or, And][field(half, 5, 2) as usize], [upper, upper, lower], 0)
            }
            _ => ILLEGAL,
        },
        (1, funct3 @ (6 | 7)) => {
            let offset = bits(&[(3, 2, 1), (10, 2, 3), (2, 1, 5), (5, 2, 6), (12, 1, 8)]);
            (if funct3 == 6 { Beq } else { Bne }, [0, upper, 0], signed(offset, 9))
        }
        (2, 0) if !bit(half, 12) => (Slli, [rd, rd, 0], small),
        (2, 2) if rd != 0 => (Lw, [rd, SP, 0], bits(&[(4, 3, 2), (12, 1, 5), (2, 2, 6)])),
        (2, 4) => match (bit(half, 12), rd, rs2) {
            (false, 0, 0) => ILLEGAL,
            (true, 0, 0) => (Ebreak, [0; 3], 0),
            (links, _, 0) => (Jalr, [links.into(), rd, 0], 0),
            (false, ..) => (Add, [rd, 0, rs2], 0),
            (true, ..) => (Add, [rd, rd, rs2], 0),
        },
        (2, 6) => (Sw, [0, SP, rs2], bits(&[(9, 4, 2), (7, 2, 6)])),
        _ => ILLEGAL,
    }
}
