//! The bench itself.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

implements! { bench::Bench: Clone }
const _: fn(&bench::Bench) -> f64 = bench::Bench::clock_hz;
const _: fn(&bench::Bench) -> Option<mcu::debug::Stop> = bench::Bench::stop;
const _: fn(&mut bench::Bench, mcu::Time) -> Option<mcu::debug::Stop> = bench::Bench::step;
const _: fn(&mut bench::Bench, bool) = bench::Bench::set_stepping;
const _: fn(&bench::Bench) -> &[u32] = bench::Bench::breakpoints;
const _: fn(&mut bench::Bench, u32, bool) -> bool = bench::Bench::set_breakpoint;
const _: fn(&bench::Bench) -> &[mcu::debug::Access] = bench::Bench::watchpoints;
const _: fn(&mut bench::Bench, mcu::debug::Access, bool) = bench::Bench::set_watchpoint;
const _: fn(&mut bench::Bench) = bench::Bench::clear_traps;
const _: fn(&mut bench::Bench) = bench::Bench::restart;
const _: fn(&bench::Bench) -> u32 = bench::Bench::pc;
const _: fn(&bench::Bench) -> Vec<bench::debug::Register> = bench::Bench::registers;
const _: fn(&mut bench::Bench, usize, u32) = bench::Bench::set_register;
const _: fn(&mut bench::Bench, u32, usize) -> Vec<u8> = bench::Bench::read_memory;
const _: fn(&mut bench::Bench, u32, &[u8]) -> bool = bench::Bench::write_memory;
const _: fn(&bench::Bench, u32) -> Option<bench::debug::Instruction> = bench::Bench::disassemble;
const _: fn(&bench::Bench, bench::Probe, mcu::Time) -> Option<f64> = bench::Bench::voltage_at;
fn bench_edges(
    this: &bench::Bench,
    edge: bench::Edge,
    from: mcu::Time,
    to: mcu::Time,
) -> impl Iterator<Item = mcu::Time> {
    bench::Bench::edges(this, edge, from, to)
}
const _: fn(&bench::Bench, bench::Probe, mcu::Time, mcu::Time) -> Option<bench::Figures> =
    bench::Bench::figures;
const _: fn(&mut bench::Bench) -> Vec<bench::ports::Port> = bench::Bench::ports;
const _: fn(&mut bench::Bench, &[&str]) -> Option<bench::Place> = bench::Bench::place;
const _: fn(&mut bench::Bench, &[bench::Place]) = bench::Bench::break_at;
const _: fn(&mut bench::Bench, &[&str]) -> mcu::Time = bench::Bench::prepare_line_step;
const _: fn(
    &bench::Bench,
    bench::Probe,
    mcu::Time,
    &[&str],
    &bench::Checkpoints,
) -> Result<bench::Place, &'static str> = bench::Bench::cause_of_edge;
const _: fn(&bench::Bench) -> Vec<Option<bench::stepping::Rail>> = bench::Bench::selection;
const _: fn(&bench::Bench) -> Vec<usize> = bench::Bench::fully_driven;
const _: fn(&bench::Bench) -> mcu::Time = bench::Bench::end_of_instruction;
const _: fn(&bench::Bench, usize, mcu::Time, mcu::Time, usize) -> Vec<f64> =
    bench::Bench::squared_volts;
const _: fn(&bench::Bench) -> &bench::Board = bench::Bench::first_board;
const _: fn(&bench::Bench) -> &[(mcu::Time, bench::Input)] = bench::Bench::inputs;
const _: fn(&mut bench::Bench, Vec<(mcu::Time, bench::Input)>) = bench::Bench::plan;
const _: fn(bench::Board, bench::Firmware) -> bench::Bench = bench::Bench::new;
const _: fn(&mut bench::Bench) = bench::Bench::reset;
const _: fn(&mut bench::Bench, mcu::Time) = bench::Bench::run_until;
const _: fn(&mut bench::Bench, &bench::Input) = bench::Bench::apply;
const _: fn(&mut bench::Bench, f64) = bench::Bench::set_vcc;
const _: fn(&bench::Bench) -> &bench::Board = bench::Bench::board;
const _: fn(&bench::Bench) -> &bench::Firmware = bench::Bench::firmware;
const _: fn(&bench::Bench) -> mcu::Time = bench::Bench::now;
const _: fn(&bench::Bench) -> mcu::Cycle = bench::Bench::cycles;
const _: fn(&bench::Bench) -> f64 = bench::Bench::vcc_v;
const _: fn(&bench::Bench) -> Vec<f64> = bench::Bench::contrasts;
const _: fn(&bench::Bench) -> String = bench::Bench::text;
const _: fn(&bench::Bench) -> lcd::meter::Measurement = bench::Bench::measure;
const _: fn(&bench::Bench, bench::Probe) -> f64 = bench::Bench::voltage;
const _: fn(&bench::Bench, bench::Probe, mcu::Time, mcu::Time, usize) -> bench::Trace =
    bench::Bench::trace;
const _: fn(&bench::Bench) -> mcu::Time = bench::Bench::history_start;
fn bench_pieces(
    this: &bench::Bench,
    from: mcu::Time,
) -> impl Iterator<Item = (&bench::Piece, mcu::Time)> {
    bench::Bench::pieces(this, from)
}
const _: fn(&bench::Bench) -> mcu::Drives = bench::Bench::drives;
const _: fn(&mut bench::Bench, bool) = bench::Bench::log_drives;
const _: fn(&mut bench::Bench) -> Vec<(mcu::Time, mcu::Drives)> = bench::Bench::take_drive_log;
const _: fn(&bench::Bench) -> &bench::SerialLog = bench::Bench::serial;
const _: fn(&bench::Bench) -> Option<&'static str> = bench::Bench::better_board;
const _: fn(&bench::Bench) -> Vec<bench::Finding> = bench::Bench::findings;
const _: fn(&bench::Bench) -> Option<bench::DriveSummary> = bench::Bench::drive_summary;
const _: fn(&bench::Bench) -> String = bench::Bench::fingerprint;
const _: fn(&bench::Bench) -> bench::Report = bench::Bench::report;

implements! { bench::Checkpoints: Default }
const _: fn(&mut bench::Checkpoints, &bench::Bench) = bench::Checkpoints::keep;
const _: fn(&bench::Checkpoints, &mut bench::Bench, mcu::Time) = bench::Checkpoints::approach;

implements! { bench::Edge: Clone, Copy, Debug, PartialEq, Send, Sync }
all_fields! { bench::Edge { probe: bench::Probe, level_v: f64, is_rising: bool } }

implements! { bench::Figures:
    Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::Figures { rms_v: f64, mean_v: f64, hz: Option<f64> } }

implements! { bench::Place: Clone, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync }
all_fields! { bench::Place { file: String, line: u32 } }

const _: mcu::Time = bench::stepping::LONGEST_STEP;

implements! { bench::stepping::Rail:
    Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_variants! { bench::stepping::Rail { Ground, Supply } }

implements! { bench::stepping::DriveStep: Send, Sync }
const _: fn(&bench::Bench) -> bench::stepping::DriveStep = bench::stepping::DriveStep::begin;
const _: fn(&mut bench::stepping::DriveStep, &bench::Bench) -> Option<mcu::Time> =
    bench::stepping::DriveStep::next_look;
const _: fn(&bench::stepping::DriveStep, &bench::Bench) -> bool =
    bench::stepping::DriveStep::has_moved;

implements! { bench::SerialLog: Clone, Debug, Default, Send, Sync }
const _: usize = bench::SerialLog::KEPT_BYTES;
const _: fn(&bench::SerialLog) -> u64 = bench::SerialLog::total;
const _: fn(&bench::SerialLog, u64) -> &[u8] = bench::SerialLog::since;
