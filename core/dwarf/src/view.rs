//! One look at a stopped chip, with a bound on its work.

use std::cell::Cell;

use mcu::unwind::{Activation, Unwind};

use crate::entries::{DebugInfo, Entry};

/// Types can nest in a circle, and any number of variables can share one.
const MAX_STEPS: usize = 400_000;

pub struct View<'a> {
    pub(crate) info: &'a DebugInfo,
    pub(crate) chip: &'a dyn Unwind,
    pub(crate) read: &'a dyn Fn(u32) -> Option<u8>,
    /// The name of the function that starts at an address.
    pub(crate) function_name: &'a dyn Fn(u32) -> Option<String>,
    steps: Cell<usize>,
}

/// Where one activation stands.
pub struct Moment<'a> {
    pub activation: &'a Activation,
    /// As the ELF has it, and within the call for one that waits for a call.
    pub address: u32,
    /// The caller's stack pointer, by the call frame information.
    pub frame_address: Option<u32>,
    /// False while the frame is being made or taken down.
    pub has_frame: bool,
}

impl<'a> View<'a> {
    pub fn new(
        info: &'a DebugInfo,
        chip: &'a dyn Unwind,
        read: &'a dyn Fn(u32) -> Option<u8>,
        function_name: &'a dyn Fn(u32) -> Option<String>,
    ) -> View<'a> {
        View { info, chip, read, function_name, steps: Cell::new(0) }
    }

    /// Whether something has been left out for lack of time.
    pub fn is_spent(&self) -> bool {
        self.steps.get() >= MAX_STEPS
    }

    /// False once there is nothing left to spend.
    pub(crate) fn spend(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        !self.is_spent()
    }

    pub(crate) fn children(&self, parent: &Entry) -> impl Iterator<Item = &'a Entry> + use<'a, '_> {
        let (entries, end) = (&self.info.entries, parent.end);
        let child = move |index: usize| entries.get(index).filter(|_| index < end && self.spend(1));
        std::iter::successors(child(parent.index + 1), move |before| child(before.end))
    }
}
