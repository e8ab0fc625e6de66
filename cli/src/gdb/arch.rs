//! One architecture for all chips, since the bench lays out their registers as gdb does.

use gdbstub::arch::{Arch, Registers};

pub enum AnyChip {}

impl Arch for AnyChip {
    type Usize = u32;
    type Registers = RegisterBytes;
    type BreakpointKind = usize;
    type RegId = ();
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RegisterBytes {
    pub bytes: Vec<u8>,
    pub pc: u32,
}

impl Registers for RegisterBytes {
    type ProgramCounter = u32;

    fn pc(&self) -> u32 {
        self.pc
    }

    fn gdb_serialize(&self, write_byte: impl FnMut(Option<u8>)) {
        self.bytes.iter().copied().map(Some).for_each(write_byte);
    }

    fn gdb_deserialize(&mut self, bytes: &[u8]) -> Result<(), ()> {
        self.bytes = bytes.to_vec();
        Ok(())
    }
}
