//! Works out where a variable is, by DWARF's stack machine.

use gimli::Operation;

use crate::entries::{Entry, Location};
use crate::view::{Moment, View};

const MAX_OPERATIONS: usize = 200;
const MAX_PIECES_BYTES: usize = 256;

/// Where a value is.
#[derive(Clone)]
pub enum Storage {
    /// At a debugger's address.
    Memory(u32),
    /// In registers, or known to the compiler. Some of its bytes may be nowhere.
    Bytes(Vec<Option<u8>>),
}

/// Why there is no value to show.
#[derive(Clone, Copy)]
pub enum Missing {
    OptimisedAway,
    NoFrame,
    Unreadable,
}

/// The function whose frame a variable uses, and where that stands. None for a global.
pub type Site<'a> = Option<(&'a Entry, &'a Moment<'a>)>;

impl View<'_> {
    pub(crate) fn storage(&self, variable: &Entry, site: Site) -> Result<Storage, Missing> {
        for entry in self.info.origins(variable) {
            if let Some(constant) = &entry.constant {
                return Ok(known(constant));
            }
            if !entry.locations.is_empty() {
                return Machine::new(self, site).run(self.location(entry, site)?);
            }
        }
        Err(Missing::OptimisedAway)
    }

    fn location<'e>(&self, entry: &'e Entry, site: Site) -> Result<&'e Location, Missing> {
        if !self.spend(entry.locations.len()) {
            return Err(Missing::Unreadable);
        }
        let holds = |location: &&Location| match (&location.code, site) {
            (Some(code), Some((_, moment))) => code.contains(&moment.address),
            (code, _) => code.is_none(),
        };
        entry.locations.iter().find(holds).ok_or(Missing::OptimisedAway)
    }

    /// A number of up to eight bytes, the lowest first.
    pub(crate) fn number(&self, storage: &Storage, bytes: usize) -> Result<u64, Missing> {
        if bytes > 8 {
            return Err(Missing::Unreadable);
        }
        (0..bytes).rev().try_fold(0, |sum, at| Ok(sum << 8 | u64::from(self.byte(storage, at)?)))
    }

    pub(crate) fn byte(&self, storage: &Storage, offset: usize) -> Result<u8, Missing> {
        self.spend(1);
        match storage {
            Storage::Memory(at) => {
                (self.read)(at.wrapping_add(offset as u32)).ok_or(Missing::Unreadable)
            }
            Storage::Bytes(all) => all.get(offset).copied().flatten().ok_or(Missing::OptimisedAway),
        }
    }
}

impl Storage {
    pub fn skip(&self, bytes: u32) -> Storage {
        match self {
            Storage::Memory(address) => Storage::Memory(address.wrapping_add(bytes)),
            Storage::Bytes(all) => {
                let rest = all.iter().copied().skip(bytes as usize);
                Storage::Bytes(rest.take(MAX_PIECES_BYTES).collect())
            }
        }
    }
}

fn known(bytes: &[u8]) -> Storage {
    Storage::Bytes(bytes.iter().copied().map(Some).collect())
}

struct Machine<'a> {
    view: &'a View<'a>,
    site: Site<'a>,
    stack: Vec<u32>,
    /// Set by an operation that says the value is not in memory.
    result: Option<Storage>,
    /// An address has come from the linker, and so says which memory it is in.
    is_linked: bool,
    /// A number has come from 8-bit registers, and nothing says how many of them belong to it.
    has_loose_bits: bool,
    is_frame_base: bool,
}

impl<'a> Machine<'a> {
    fn new(view: &'a View<'a>, site: Site<'a>) -> Machine<'a> {
        Machine {
            view,
            site,
            stack: Vec::new(),
            result: None,
            is_linked: false,
            has_loose_bits: false,
            is_frame_base: false,
        }
    }

    fn run(&mut self, location: &Location) -> Result<Storage, Missing> {
        let mut pieces = Vec::new();
        let mut rest = crate::bytes(&location.expression);
        for _ in 0..MAX_OPERATIONS {
            if rest.is_empty() {
                return if pieces.is_empty() { self.finish() } else { Ok(Storage::Bytes(pieces)) };
            }
            self.view.spend(1);
            match Operation::parse(&mut rest, location.encoding).or(Err(Missing::Unreadable))? {
                Operation::Piece { size_in_bits, bit_offset: None } => {
                    let (piece, bytes) = (self.finish(), size_in_bits as usize / 8);
                    let byte = |at| self.view.byte(piece.as_ref().ok()?, at).ok();
                    pieces.extend((0..bytes.min(MAX_PIECES_BYTES - pieces.len())).map(byte));
                    *self = Machine {
                        is_frame_base: self.is_frame_base,
                        ..Machine::new(self.view, self.site)
                    };
                }
                operation => self.apply(operation, location)?,
            }
        }
        Err(Missing::Unreadable)
    }

    fn finish(&mut self) -> Result<Storage, Missing> {
        match self.result.take() {
            Some(result) => Ok(result),
            None if self.stack.is_empty() => Err(Missing::OptimisedAway),
            None => self.pop_address().map(Storage::Memory),
        }
    }

    fn pop(&mut self) -> Result<u32, Missing> {
        self.stack.pop().ok_or(Missing::Unreadable)
    }

    fn pop_address(&mut self) -> Result<u32, Missing> {
        let pointer = self.pop()?;
        match (std::mem::take(&mut self.is_linked), self.has_loose_bits) {
            (true, true) => Err(Missing::Unreadable),
            (true, false) => Ok(pointer),
            (false, _) => Ok(self.view.chip.data_address(pointer)),
        }
    }

    fn moment(&self) -> Result<&'a Moment<'a>, Missing> {
        self.site.map(|(_, moment)| moment).ok_or(Missing::Unreadable)
    }

    /// The bytes of a register and of those after it.
    fn registers(&self, first: gimli::Register) -> Result<Vec<Option<u8>>, Missing> {
        let (chip, activation) = (self.view.chip, self.moment()?.activation);
        let first = usize::from(first.0);
        let width = if first == chip.stack_pointer() { 4 } else { chip.register_bytes() };
        let byte = |at: usize| {
            let number = first + at / width;
            let is_kept = !activation.is_calling || chip.is_preserved(number);
            let value = activation.registers.get(number).filter(|_| is_kept)?;
            Some(value.to_le_bytes()[at % width])
        };
        Ok((0..8).map(byte).collect())
    }

    fn register_value(&mut self, register: gimli::Register) -> Result<u32, Missing> {
        let bytes = self.registers(register)?;
        bytes[0].ok_or(Missing::OptimisedAway)?;
        self.has_loose_bits |= self.view.chip.register_bytes() < 4;
        Ok(u32::from_le_bytes(std::array::from_fn(|at| bytes[at].unwrap_or(0))))
    }

    fn frame_base(&self) -> Result<u32, Missing> {
        let (function, moment) =
            self.site.filter(|_| !self.is_frame_base).ok_or(Missing::Unreadable)?;
        if !moment.has_frame {
            return Err(Missing::NoFrame);
        }
        let mut machine = Machine { is_frame_base: true, ..Machine::new(self.view, self.site) };
        match machine.run(self.view.location(function, self.site)?)? {
            Storage::Memory(address) => Ok(address),
            register => Ok(self.view.number(&register, 4)? as u32),
        }
    }

    fn apply(
        &mut self,
        operation: Operation<crate::Bytes>,
        location: &Location,
    ) -> Result<(), Missing> {
        let value = match operation {
            Operation::Register { register } => {
                self.result = Some(Storage::Bytes(self.registers(register)?));
                return Ok(());
            }
            Operation::ImplicitValue { data } => {
                self.result = Some(known(&data));
                return Ok(());
            }
            Operation::StackValue => {
                self.result = Some(known(&self.pop()?.to_le_bytes()));
                return Ok(());
            }
            Operation::Nop => return Ok(()),
            Operation::Drop => return self.pop().map(drop),
            Operation::EntryValue { .. }
            | Operation::ParameterRef { .. }
            | Operation::ImplicitPointer { .. }
            | Operation::Uninitialized => return Err(Missing::OptimisedAway),
            // Two bytes do not say which of an AVR's memories is meant.
            Operation::Address { address } if location.encoding.address_size == 4 => {
                // The linker leaves a variable that it has dropped at address 0.
                if address == 0 || address == self.view.chip.data_address(0).into() {
                    return Err(Missing::OptimisedAway);
                }
                self.is_linked = true;
                address as u32
            }
            Operation::UnsignedConstant { value } => value as u32,
            Operation::SignedConstant { value } => value as u32,
            Operation::RegisterOffset { register, offset, base_type: gimli::UnitOffset(0) } => {
                // A location for a whole scope makes no allowance for the prologue.
                if location.code.is_none() && !self.moment()?.has_frame {
                    return Err(Missing::NoFrame);
                }
                self.register_value(register)?.wrapping_add(offset as u32)
            }
            Operation::FrameOffset { offset } => {
                let (chip, pointer) =
                    (self.view.chip, self.frame_base()?.wrapping_add(offset as u32));
                let top = self.moment()?.activation.registers[chip.stack_pointer()];
                if chip.data_address(pointer) < chip.data_address(top) {
                    return Err(Missing::NoFrame);
                }
                pointer
            }
            Operation::CallFrameCFA => self.moment()?.frame_address.ok_or(Missing::Unreadable)?,
            Operation::Deref { size, space: false, base_type: gimli::UnitOffset(0) } => {
                let storage = Storage::Memory(self.pop_address()?);
                self.view.number(&storage, size.into())? as u32
            }
            Operation::Pick { index } => {
                *self.stack.iter().rev().nth(index.into()).ok_or(Missing::Unreadable)?
            }
            Operation::Swap => {
                let (top, below) = (self.pop()?, self.pop()?);
                self.stack.push(top);
                below
            }
            Operation::PlusConstant { value } => self.pop()?.wrapping_add(value as u32),
            Operation::Neg => self.pop()?.wrapping_neg(),
            Operation::Not => !self.pop()?,
            _ => {
                let (right, left) = (self.pop()?, self.pop()?);
                self.combine(&operation, left, right).ok_or(Missing::Unreadable)?
            }
        };
        self.stack.push(value);
        Ok(())
    }

    fn combine(&self, operation: &Operation<crate::Bytes>, left: u32, right: u32) -> Option<u32> {
        let order = (left as i32).cmp(&(right as i32));
        Some(match operation {
            Operation::Plus => left.wrapping_add(right),
            Operation::Minus => left.wrapping_sub(right),
            Operation::Mul => left.wrapping_mul(right),
            Operation::And => left & right,
            Operation::Or => left | right,
            Operation::Xor => left ^ right,
            Operation::Shl => left.checked_shl(right)?,
            // In the rest, high bits bear on low ones.
            _ if self.has_loose_bits => return None,
            Operation::Shr => left.checked_shr(right)?,
            Operation::Shra => (left as i32).checked_shr(right)? as u32,
            Operation::Div => (left as i32).checked_div(right as i32)? as u32,
            Operation::Mod => left.checked_rem(right)?,
            Operation::Eq => order.is_eq().into(),
            Operation::Ne => order.is_ne().into(),
            Operation::Lt => order.is_lt().into(),
            Operation::Le => order.is_le().into(),
            Operation::Gt => order.is_gt().into(),
            Operation::Ge => order.is_ge().into(),
            _ => return None,
        })
    }
}
