//! The call frame information: where each function keeps its caller's registers.

use std::ops::Range;

use gimli::{BaseAddresses, CieOrFde, DebugFrame, UnwindSection};
use mcu::unwind::{Activation, Unwind};

type Instruction = gimli::CallFrameInstruction<usize>;

/// Of the descriptions that are read, with a shared one counted at each use.
const MAX_BYTES: usize = 1 << 20;
const MAX_FUNCTION_BYTES: usize = 4_096;
const REGISTERS: usize = 40;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CallFrames(Vec<Description>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Description {
    code: Range<u32>,
    code_factor: u32,
    data_factor: i32,
    return_register: usize,
    instructions: Vec<Instruction>,
}

/// A function's frame at one address.
#[derive(Clone)]
pub struct Layout {
    /// The caller's stack pointer is this register plus the offset.
    base: usize,
    offset: i32,
    /// For each register, where it is saved, from the caller's stack pointer.
    saved: [Option<i32>; REGISTERS],
    return_register: usize,
    /// Whether the prologue has yet to set the frame pointer.
    pub is_in_prologue: bool,
}

impl CallFrames {
    /// As much of `.debug_frame` as can be read.
    pub fn read(section: &[u8]) -> CallFrames {
        let mut frames = CallFrames::default();
        let _ = frames.add_all(section);
        frames
    }

    fn add_all(&mut self, bytes: &[u8]) -> gimli::Result<()> {
        let mut section = DebugFrame::new(bytes, gimli::LittleEndian);
        section.set_address_size(4);
        let (bases, mut bytes_read) = (BaseAddresses::default(), 0);
        let mut entries = section.entries(&bases);
        while let Some(entry) = entries.next()?.filter(|_| bytes_read < MAX_BYTES) {
            let CieOrFde::Fde(partial) = entry else { continue };
            let own = partial.parse(DebugFrame::cie_from_offset)?;
            let (common, start) = (own.cie(), own.initial_address() as u32);
            let length = own.entry_len() + common.entry_len();
            bytes_read += length;
            // The linker leaves code that it has dropped at address 0.
            if start == 0 || length > MAX_FUNCTION_BYTES {
                continue;
            }
            let mut instructions = Vec::new();
            for mut list in
                [common.instructions(&section, &bases), own.instructions(&section, &bases)]
            {
                while let Some(instruction) = list.next()? {
                    instructions.push(instruction);
                }
            }
            self.0.push(Description {
                code: start..start.saturating_add(own.len() as u32),
                code_factor: common.code_alignment_factor() as u32,
                data_factor: common.data_alignment_factor() as i32,
                return_register: common.return_address_register().0.into(),
                instructions,
            });
        }
        Ok(())
    }

    pub fn layout_at(&self, address: u32) -> Option<Layout> {
        self.0.iter().find(|function| function.code.contains(&address))?.layout_at(address)
    }
}

impl Description {
    fn layout_at(&self, address: u32) -> Option<Layout> {
        let mut layout = Layout {
            base: 0,
            offset: 0,
            saved: [None; REGISTERS],
            return_register: self.return_register,
            is_in_prologue: false,
        };
        let (mut reached, mut remembered) = (self.code.start, Vec::new());
        let (mut rest, mut base_changes) = (self.instructions.iter(), 0);
        let scaled = |factored: i64| (factored as i32).wrapping_mul(self.data_factor);
        for instruction in rest.by_ref() {
            base_changes += usize::from(sets_base(instruction));
            match *instruction {
                Instruction::AdvanceLoc { delta } => {
                    reached = reached.saturating_add(delta.saturating_mul(self.code_factor));
                    if reached > address {
                        break;
                    }
                }
                Instruction::DefCfa { register, offset } => {
                    layout.base = register.0.into();
                    layout.offset = offset as i32;
                }
                Instruction::DefCfaRegister { register } => layout.base = register.0.into(),
                Instruction::DefCfaOffset { offset } => layout.offset = offset as i32,
                Instruction::Offset { register, factored_offset } => {
                    *layout.slot(register)? = Some(scaled(factored_offset as i64));
                }
                Instruction::OffsetExtendedSf { register, factored_offset } => {
                    *layout.slot(register)? = Some(scaled(factored_offset));
                }
                Instruction::Restore { register } | Instruction::SameValue { register } => {
                    *layout.slot(register)? = None;
                }
                Instruction::RememberState => remembered.push(layout.clone()),
                Instruction::RestoreState => layout = remembered.pop()?,
                Instruction::Nop | Instruction::ArgsSize { .. } => {}
                _ => return None,
            }
        }
        layout.is_in_prologue = base_changes == 1 && rest.any(sets_base);
        Some(layout)
    }
}

fn sets_base(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::DefCfa { .. } | Instruction::DefCfaRegister { .. })
}

impl Layout {
    fn slot(&mut self, register: gimli::Register) -> Option<&mut Option<i32>> {
        self.saved.get_mut(usize::from(register.0))
    }

    /// The caller's stack pointer, which DWARF calls the canonical frame address.
    pub fn frame_address(&self, chip: &dyn Unwind, of: &Activation) -> Option<u32> {
        let mut base = *of.registers.get(self.base)?;
        if chip.register_bytes() == 1 && self.base != chip.stack_pointer() {
            base |= of.registers.get(self.base + 1)? << 8;
        }
        Some(base.wrapping_add_signed(self.offset))
    }

    /// None unless the return address follows a call.
    pub fn caller(&self, chip: &dyn Unwind, of: &Activation) -> Option<Activation> {
        let (frame, mut caller) = (self.frame_address(chip, of)?, of.clone());
        for (register, offset) in caller.registers.iter_mut().zip(self.saved) {
            if let Some(offset) = offset {
                *register = chip.saved_register(frame.wrapping_add_signed(offset))?;
            }
        }
        caller.registers[chip.stack_pointer()] = frame;
        caller.is_calling = true;
        caller.pc = match self.saved.get(self.return_register)? {
            Some(offset) => chip.saved_return(frame.wrapping_add_signed(*offset))?,
            None => *of.registers.get(self.return_register).filter(|_| !of.is_calling)?,
        };
        chip.follows_call(caller.pc).then_some(caller)
    }
}
