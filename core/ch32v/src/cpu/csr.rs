//! The control and status registers.

use super::{Cpu, Kind, Op};
use crate::is_set;

// The registers, by their numbers.
const MSTATUS: u16 = 0x300;
const MISA: u16 = 0x301;
const MTVEC: u16 = 0x305;
const MSCRATCH: u16 = 0x340;
const MEPC: u16 = 0x341;
const MCAUSE: u16 = 0x342;
const MTVAL: u16 = 0x343;
const DBGMCU_CR: u16 = 0x7C0;
const INTSYSCR: u16 = 0x804;
const MVENDORID: u16 = 0xF11;
const MARCHID: u16 = 0xF12;
const MIMPID: u16 = 0xF13;
const MHARTID: u16 = 0xF14;

/// Those that a debugger shows, with gdb's names.
pub const SHOWN: [(&str, u16); 6] = [
    ("mstatus", MSTATUS),
    ("mtvec", MTVEC),
    ("mscratch", MSCRATCH),
    ("mepc", MEPC),
    ("mcause", MCAUSE),
    ("mtval", MTVAL),
];

// INTSYSCR.
const HWSTKEN: u32 = 1 << 0;
const INESTEN: u32 = 1 << 1;

// MSTATUS.
pub const MIE: u32 = 1 << 3;
pub const MPIE: u32 = 1 << 7;
/// Whether MRET unstacks the registers, and the same for the handler one level out.
pub const MPOP: u32 = 1 << 23;
pub const MPPOP: u32 = 1 << 24;
/// MPP. The core has only machine mode.
const MACHINE_MODE: u32 = 3 << 11;
/// RV32, with C, E and a vendor's extension.
const MISA_VALUE: u32 = 1 << 30 | 1 << 23 | 1 << 4 | 1 << 2;
/// "WCH-V2A" and "WCH", in five bits a letter.
const MARCHID_VALUE: u32 = 0xDC68_D841;
const MIMPID_VALUE: u32 = 0xDC68_8001;

#[derive(Clone, Default)]
pub struct Csrs {
    pub mstatus: u32,
    pub mtvec: u32,
    pub mepc: u32,
    pub mcause: u32,
    pub mtval: u32,
    mscratch: u32,
    intsyscr: u32,
    dbgmcu: u32,
}

impl Csrs {
    pub fn stacks_in_hardware(&self) -> bool {
        is_set(self.intsyscr, HWSTKEN)
    }

    pub fn nests(&self) -> bool {
        is_set(self.intsyscr, INESTEN)
    }

    pub fn read(&self, number: u16) -> Option<u32> {
        Some(match number {
            MSTATUS => self.mstatus | MACHINE_MODE,
            MISA => MISA_VALUE,
            MTVEC => self.mtvec,
            MSCRATCH => self.mscratch,
            MEPC => self.mepc,
            MCAUSE => self.mcause,
            MTVAL => self.mtval,
            DBGMCU_CR => self.dbgmcu,
            INTSYSCR => self.intsyscr,
            MARCHID => MARCHID_VALUE,
            MIMPID => MIMPID_VALUE,
            // The vendor and hart numbers, which the manual does not list.
            MVENDORID | MHARTID => 0,
            _ => return None,
        })
    }

    pub fn write(&mut self, number: u16, value: u32) {
        match number {
            MSTATUS => self.mstatus = value & (MIE | MPIE | MPOP | MPPOP),
            MTVEC => self.mtvec = value,
            MSCRATCH => self.mscratch = value,
            MEPC => self.mepc = value & !1,
            MCAUSE => self.mcause = value,
            MTVAL => self.mtval = value,
            DBGMCU_CR => self.dbgmcu = value,
            INTSYSCR => self.intsyscr = value & (HWSTKEN | INESTEN),
            _ => {}
        }
    }
}

impl Cpu {
    /// Runs a CSR instruction, and says whether the CSR is known. Any other reads as 0.
    pub fn access_csr(&mut self, op: Op) -> bool {
        let old = self.csrs.read(op.imm as u16);
        let operand = match op.kind {
            Kind::Csrrw | Kind::Csrrs | Kind::Csrrc => self.x[usize::from(op.rs1)],
            _ => op.rs1.into(),
        };
        let value = old.unwrap_or(0);
        let new = match op.kind {
            Kind::Csrrw | Kind::Csrrwi => operand,
            Kind::Csrrs | Kind::Csrrsi => value | operand,
            _ => value & !operand,
        };
        self.csrs.write(op.imm as u16, new);
        self.retire(op, value);
        old.is_some()
    }
}
