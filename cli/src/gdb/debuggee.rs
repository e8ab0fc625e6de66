//! The bench as `gdbstub` wants it.

mod breakpoints;

use std::collections::HashSet;
use std::io;

use bench::Bench;
use bench::debug::{Access, Stop};
use bench::export::Recorder;
use gdbstub::common::Signal;
use gdbstub::stub::SingleThreadStopReason as Reason;
use gdbstub::target::ext::base::BaseOps;
use gdbstub::target::ext::base::singlethread::{
    SingleThreadBase, SingleThreadResume, SingleThreadResumeOps, SingleThreadSingleStep,
    SingleThreadSingleStepOps,
};
use gdbstub::target::ext::breakpoints::BreakpointsOps;
use gdbstub::target::ext::monitor_cmd::{ConsoleOutput, MonitorCmd, MonitorCmdOps, outputln};
use gdbstub::target::ext::target_description_xml_override::{
    TargetDescriptionXmlOverride, TargetDescriptionXmlOverrideOps,
};
use gdbstub::target::{Target, TargetError, TargetResult};
use mcu::Time;
use mcu::describe::Family;

use super::arch::{AnyChip, RegisterBytes};
use super::monitor;
use crate::files::Output;
use breakpoints::{Kind, watch_reason};

/// The simulated time between two looks for a Ctrl-C.
const SLICE: Time = Time::from_millis(5);

pub struct Debuggee<'a> {
    pub bench: &'a mut Bench,
    /// The bench keeps one breakpoint at an address, where gdb may have one of each kind.
    pub breakpoints: HashSet<(u32, Kind)>,
    recorder: &'a mut Recorder<Output>,
    limit: Time,
    /// The watchpoint whose access is being stepped over.
    met: Option<Access>,
}

impl<'a> Debuggee<'a> {
    pub fn new(bench: &'a mut Bench, recorder: &'a mut Recorder<Output>, limit: Time) -> Self {
        Debuggee { bench, breakpoints: HashSet::new(), recorder, limit, met: None }
    }

    fn family(&self) -> &'static dyn Family {
        self.bench.board().chip.description().family()
    }

    pub fn run_a_while(&mut self) -> io::Result<Option<Reason<u32>>> {
        let until = self.limit.min(self.bench.now() + SLICE);
        self.recorder.run_until(self.bench, until)?;
        Ok(match self.bench.stop() {
            Some(Stop::Watchpoint(access)) if self.family().gdb_stops_after_access() => {
                self.met = Some(access);
                self.bench.set_stepping(true);
                None
            }
            Some(Stop::Watchpoint(access)) => Some(watch_reason(access)),
            Some(Stop::Step) => Some(self.met.take().map_or(Reason::DoneStep, watch_reason)),
            Some(Stop::Breakpoint) => Some(self.break_reason()),
            None => (until == self.limit).then_some(Reason::Exited(0)),
        })
    }

    fn go(&mut self, is_stepping: bool) -> io::Result<()> {
        self.met = None;
        self.bench.set_stepping(is_stepping);
        Ok(())
    }
}

pub type Answer<'a, T> = TargetResult<T, Debuggee<'a>>;

impl Target for Debuggee<'_> {
    type Arch = AnyChip;
    type Error = io::Error;

    fn base_ops(&mut self) -> BaseOps<'_, AnyChip, io::Error> {
        BaseOps::SingleThread(self)
    }

    fn support_breakpoints(&mut self) -> Option<BreakpointsOps<'_, Self>> {
        Some(self)
    }

    fn support_monitor_cmd(&mut self) -> Option<MonitorCmdOps<'_, Self>> {
        Some(self)
    }

    fn support_target_description_xml_override(
        &mut self,
    ) -> Option<TargetDescriptionXmlOverrideOps<'_, Self>> {
        if self.family().gdb_target_xml().is_some() { Some(self) } else { None }
    }
}

impl<'a> SingleThreadBase for Debuggee<'a> {
    fn read_registers(&mut self, out: &mut RegisterBytes) -> Answer<'a, ()> {
        let registers = self.bench.registers().into_iter();
        let bytes = registers.flat_map(|r| r.value.to_le_bytes().into_iter().take(r.bytes));
        *out = RegisterBytes { bytes: bytes.collect(), pc: self.bench.pc() };
        Ok(())
    }

    fn write_registers(&mut self, new: &RegisterBytes) -> Answer<'a, ()> {
        let (registers, mut rest) = (self.bench.registers(), &new.bytes[..]);
        if rest.len() != registers.iter().map(|register| register.bytes).sum::<usize>() {
            return Err(TargetError::NonFatal);
        }
        for (index, register) in registers.into_iter().enumerate() {
            let bytes;
            (bytes, rest) = rest.split_at(register.bytes);
            let value = bytes.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte));
            if value != register.value {
                self.bench.set_register(index, value);
            }
        }
        Ok(())
    }

    fn read_addrs(&mut self, address: u32, out: &mut [u8]) -> Answer<'a, usize> {
        let bytes = self.bench.read_memory(address, out.len());
        out[..bytes.len()].copy_from_slice(&bytes);
        if bytes.is_empty() { Err(TargetError::NonFatal) } else { Ok(bytes.len()) }
    }

    fn write_addrs(&mut self, address: u32, bytes: &[u8]) -> Answer<'a, ()> {
        let is_done = bytes.is_empty() || self.bench.write_memory(address, bytes);
        is_done.then_some(()).ok_or(TargetError::NonFatal)
    }

    fn support_resume(&mut self) -> Option<SingleThreadResumeOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadResume for Debuggee<'_> {
    fn resume(&mut self, _: Option<Signal>) -> io::Result<()> {
        self.go(false)
    }

    fn support_single_step(&mut self) -> Option<SingleThreadSingleStepOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadSingleStep for Debuggee<'_> {
    fn step(&mut self, _: Option<Signal>) -> io::Result<()> {
        self.go(true)
    }
}

impl MonitorCmd for Debuggee<'_> {
    fn handle_monitor_cmd(&mut self, command: &[u8], mut out: ConsoleOutput<'_>) -> io::Result<()> {
        let command = String::from_utf8_lossy(command);
        outputln!(out, "{}", monitor::answer(&command, self.bench, self.recorder.has_files()));
        Ok(())
    }
}

impl<'a> TargetDescriptionXmlOverride for Debuggee<'a> {
    fn target_description_xml(
        &self,
        annex: &[u8],
        offset: u64,
        length: usize,
        out: &mut [u8],
    ) -> Answer<'a, usize> {
        if annex != b"target.xml" {
            return Err(TargetError::Errno(0));
        }
        let xml = self.family().gdb_target_xml().unwrap_or_default();
        let rest = xml.as_bytes().get(offset as usize..).unwrap_or_default();
        let count = rest.len().min(length).min(out.len());
        out[..count].copy_from_slice(&rest[..count]);
        Ok(count)
    }
}
