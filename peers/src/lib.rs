//! Other people's tools that segscope is held against: libsimavr, and the work to feed both.
//!
//! This crate is internal to segscope, and may change in any release.

#![warn(missing_docs)]

mod simavr;

pub use simavr::{Event, Simavr};

/// Busy C programs, as name and source. Each counts its rounds on port C and never ends.
pub const BUSY_WORKLOADS: [(&str, &str); 3] = [
    ("sorting", include_str!("../workloads/sorting.c")),
    ("CRC", include_str!("../workloads/crc.c")),
    ("floats", include_str!("../workloads/floats.c")),
];

/// Builds one of [`BUSY_WORKLOADS`] for an ATmega328P.
pub fn compile(source: &str) -> Result<toolchain::Image, String> {
    let build = toolchain::Build::avr("atmega328p", 16_000_000).flag("-std=gnu11");
    build.source("main.c", source).map_err(|error| error.to_string())
}
