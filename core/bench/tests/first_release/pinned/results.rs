//! Reports, findings, links and exports.

use std::fmt::{Debug, Display};

use serde::Serialize;
use serde::de::DeserializeOwned;

implements! { bench::export::Recorder<Vec<u8>>: Send, Sync }
fn export_recorder_start<W: std::io::Write>(
    bench: &mut bench::Bench,
    files: impl IntoIterator<Item = (bench::export::Format, W)>,
) -> std::io::Result<bench::export::Recorder<W>> {
    bench::export::Recorder::start(bench, files)
}
fn export_recorder_has_files<W: std::io::Write>(this: &bench::export::Recorder<W>) -> bool {
    bench::export::Recorder::has_files(this)
}
fn export_recorder_run_until<W: std::io::Write>(
    this: &mut bench::export::Recorder<W>,
    bench: &mut bench::Bench,
    until: mcu::Time,
) -> std::io::Result<()> {
    bench::export::Recorder::run_until(this, bench, until)
}
fn export_recorder_catch_up<W: std::io::Write>(
    this: &mut bench::export::Recorder<W>,
    bench: &mut bench::Bench,
) -> std::io::Result<()> {
    bench::export::Recorder::catch_up(this, bench)
}
fn export_recorder_finish<W: std::io::Write>(
    this: bench::export::Recorder<W>,
    bench: &mut bench::Bench,
) -> std::io::Result<Vec<W>> {
    bench::export::Recorder::finish(this, bench)
}

fn export_remembered(
    bench: &bench::Bench,
    format: bench::export::Format,
    from: mcu::Time,
    to: mcu::Time,
    out: impl std::io::Write,
) -> std::io::Result<()> {
    bench::export::remembered(bench, format, from, to, out)
}

implements! { bench::export::Format: Clone, Copy, Debug, PartialEq, Eq, Send, Sync }
all_variants! { bench::export::Format { Vcd, Csv } }
const _: fn(bench::export::Format) -> &'static str = bench::export::Format::extension;

const _: &[&str] = bench::FINDING_CODES;

implements! { bench::Finding: Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync }
all_fields! { bench::Finding {
    code: String, level: bench::Level, message: String, symptom: String, cause: Option<String>,
    fix: Option<String>, segments: Vec<String>, nets: Vec<String>, measured: Option<f64>,
    limit: Option<f64>, unit: String, time_s: f64, ended_s: Option<f64>, address: Option<u32>,
    symbol: Option<String>,
} }

implements! { bench::Level:
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, DeserializeOwned, Display, Send,
    Sync,
}
all_variants! { bench::Level { Note, Warning, Error } }

implements! { bench::Link: Clone, Debug, PartialEq, Send, Sync }
all_fields! { bench::Link {
    board: bench::Board, firmware: bench::Firmware, inputs: Vec<(mcu::Time, bench::Input)>,
    moment: mcu::Time, view: String, sources: Vec<bench::board::TextFile>,
} }
const _: fn(&bench::Bench) -> bench::Link = bench::Link::of;
const _: fn(bench::Board, bench::Firmware) -> bench::Link = bench::Link::new;
const _: fn(&bench::Link) -> bench::Bench = bench::Link::start;
const _: fn(&bench::Link) -> Option<&'static bench::Sample> = bench::Link::sample;
const _: fn(&bench::Link) -> Result<String, bench::InputError> = bench::Link::encode;
const _: fn(&str) -> Result<bench::Link, bench::InputError> = bench::Link::decode;

const _: usize = bench::MAX_LINK_BYTES;
const _: fn(&str) -> bool = bench::looks_like_link;

implements! { bench::Report: Clone, Debug, PartialEq, Serialize, Send, Sync }
all_fields! { bench::Report {
    format: u32, board: String, text: String, time_s: f64, cycles: u64, fingerprint: String,
    vcc_v: f64, frame_hz: Option<f64>, window_s: f64, segments: Vec<bench::SegmentReport>,
    serial: String, serial_dropped: u64, drive: Option<bench::DriveSummary>,
    findings: Vec<bench::Finding>,
} }

implements! { bench::SegmentReport: Clone, Debug, PartialEq, Serialize, Send, Sync }
all_fields! { bench::SegmentReport { name: String, rms_v: f64, dc_v: f64, contrast: f64 } }

implements! { bench::DriveSummary:
    Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::DriveSummary {
    duty: String, bias: String, frame_hz: f64, inversion: bench::Inversion, dead_share: f64,
    on_v: f64, off_v: f64, on_off_ratio: Option<f64>, best_ratio: Option<f64>, vcc_min_v: f64,
    vcc_max_v: Option<f64>, bias_current_ua: f64, glass_current_ua: f64,
} }
const _: fn(&bench::DriveSummary) -> Vec<(&'static str, String)> = bench::DriveSummary::lines;

implements! { bench::Inversion:
    Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_variants! { bench::Inversion { Step, Frame } }
