//! Picks the interrupt to serve from the flag and enable bits.

use super::Registers;
use super::map::InterruptCause;

pub(crate) const MAX_VECTORS: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Interrupts {
    /// The sources whose enable bit is set, the most urgent first. There are seldom many.
    enabled: Vec<InterruptCause>,
    pending: Option<u8>,
    /// By vector, the word address of the instruction that enabled it.
    enablers: [u16; MAX_VECTORS],
}

impl Interrupts {
    /// The vector of the most urgent source that is both flagged and enabled.
    pub fn pending(&self) -> Option<u8> {
        self.pending
    }

    pub fn enabled_source(&self, vector: u8) -> Option<InterruptCause> {
        self.enabled.iter().find(|source| source.interrupt.vector == vector).copied()
    }

    pub fn enabler(&self, vector: u8) -> Option<u16> {
        self.enablers.get(usize::from(vector)).copied()
    }

    /// After a store by the instruction at `writer`.
    pub fn read_enable_bits(
        &mut self,
        sources: &[InterruptCause],
        registers: &Registers,
        writer: u16,
    ) {
        let before = self.enabled.drain(..).fold(0_u64, |set, it| set | 1 << it.interrupt.vector);
        self.enabled.extend(sources.iter().filter(|it| registers.is_set(it.interrupt.enable)));
        for vector in self.enabled.iter().map(|source| usize::from(source.interrupt.vector)) {
            if let Some(enabler) =
                self.enablers.get_mut(vector).filter(|_| before >> vector & 1 == 0)
            {
                *enabler = writer;
            }
        }
    }

    #[inline]
    pub fn read_flags(&mut self, registers: &Registers) {
        let mut interrupts = self.enabled.iter().map(|source| source.interrupt);
        self.pending = interrupts
            .find(|it| registers.is_set(it.flag) && registers.is_set(it.enable))
            .map(|it| it.vector);
    }
}
