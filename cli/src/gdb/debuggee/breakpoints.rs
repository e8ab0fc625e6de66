//! Breakpoints and watchpoints, and the stop replies that name them.

use bench::debug::{Access, AccessKind};
use gdbstub::stub::SingleThreadStopReason as Reason;
use gdbstub::target::ext::breakpoints::{
    Breakpoints, HwBreakpoint, HwBreakpointOps, HwWatchpoint, HwWatchpointOps, SwBreakpoint,
    SwBreakpointOps, WatchKind,
};

use super::{Answer, Debuggee};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Software,
    Hardware,
}

impl Debuggee<'_> {
    fn has_breakpoint(&self, address: u32, kind: Kind) -> bool {
        self.breakpoints.contains(&(address, kind))
    }

    fn set_breakpoint(&mut self, address: u32, kind: Kind, is_set: bool) -> bool {
        self.breakpoints.remove(&(address, kind));
        let has_other =
            [Kind::Software, Kind::Hardware].iter().any(|&kind| self.has_breakpoint(address, kind));
        let is_possible = self.bench.set_breakpoint(address, is_set || has_other);
        self.breakpoints.extend((is_possible && is_set).then_some((address, kind)));
        is_possible
    }

    pub fn break_reason(&self) -> Reason<u32> {
        if self.has_breakpoint(self.bench.pc(), Kind::Hardware) {
            Reason::HwBreak(())
        } else {
            Reason::SwBreak(())
        }
    }

    fn watch(&mut self, address: u32, bytes: u32, kind: WatchKind, is_set: bool) -> bool {
        let kind = match kind {
            WatchKind::Read => AccessKind::Read,
            WatchKind::Write => AccessKind::Write,
            WatchKind::ReadWrite => AccessKind::Any,
        };
        self.bench.set_watchpoint(Access { address, bytes, kind }, is_set);
        true
    }
}

pub fn watch_reason(access: Access) -> Reason<u32> {
    let kind = match access.kind {
        AccessKind::Read => WatchKind::Read,
        AccessKind::Write => WatchKind::Write,
        AccessKind::Any => WatchKind::ReadWrite,
    };
    Reason::Watch { tid: (), kind, addr: access.address }
}

impl Breakpoints for Debuggee<'_> {
    fn support_sw_breakpoint(&mut self) -> Option<SwBreakpointOps<'_, Self>> {
        Some(self)
    }

    fn support_hw_breakpoint(&mut self) -> Option<HwBreakpointOps<'_, Self>> {
        Some(self)
    }

    fn support_hw_watchpoint(&mut self) -> Option<HwWatchpointOps<'_, Self>> {
        Some(self)
    }
}

impl<'a> SwBreakpoint for Debuggee<'a> {
    fn add_sw_breakpoint(&mut self, address: u32, _: usize) -> Answer<'a, bool> {
        Ok(self.set_breakpoint(address, Kind::Software, true))
    }

    fn remove_sw_breakpoint(&mut self, address: u32, _: usize) -> Answer<'a, bool> {
        Ok(self.set_breakpoint(address, Kind::Software, false))
    }
}

impl<'a> HwBreakpoint for Debuggee<'a> {
    fn add_hw_breakpoint(&mut self, address: u32, _: usize) -> Answer<'a, bool> {
        Ok(self.set_breakpoint(address, Kind::Hardware, true))
    }

    fn remove_hw_breakpoint(&mut self, address: u32, _: usize) -> Answer<'a, bool> {
        Ok(self.set_breakpoint(address, Kind::Hardware, false))
    }
}

impl<'a> HwWatchpoint for Debuggee<'a> {
    fn add_hw_watchpoint(&mut self, at: u32, bytes: u32, kind: WatchKind) -> Answer<'a, bool> {
        Ok(self.watch(at, bytes, kind, true))
    }

    fn remove_hw_watchpoint(&mut self, at: u32, bytes: u32, kind: WatchKind) -> Answer<'a, bool> {
        Ok(self.watch(at, bytes, kind, false))
    }
}
