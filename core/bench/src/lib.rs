//! Joins a chip, a circuit and a glass, and runs firmware on them.
//!
//! ```
//! use bench::{Bench, Sample};
//! use mcu::Time;
//!
//! let (board, firmware) = Sample::named("counter-interrupt").unwrap().load()?;
//! let mut bench = Bench::new(board, firmware);
//! bench.run_until(Time::from_millis(2_500));
//! assert_eq!(bench.text(), "  2");
//! # Ok::<(), bench::InputError>(())
//! ```

mod bench;
pub mod board;
mod catalog;
mod chips;
mod drive;
pub mod export;
mod findings;
mod firmware;
mod glass_file;
mod hint;
mod input;
pub mod lesson;
mod link;
mod report;
mod summary;
pub mod test_file;

pub use bench::{Bench, Checkpoints, Edge, Figures, Place, debug, ports, stepping};
pub use board::{Board, CLOCK_RANGE_HZ, Input, TEMPERATURE_RANGE_C, VCC_RANGE_V};
pub use catalog::{
    BOARDS, BuiltIn, DEFAULT_BOARD, GLASSES, LESSON_SAMPLES, LESSONS, SAMPLES, Sample, SourceFile,
};
pub use chips::{Chip, Core, power_on};
pub use findings::{FINDING_CODES, Finding, Level, SourceLine, Verdict};
pub use firmware::{Firmware, MAX_FIRMWARE_BYTES, Symbols};
pub use input::{InputError, MAX_DOCUMENT_BYTES, suggest, text, value};
pub use lcd::circuit::Probe;
pub use link::{Link, MAX_LINK_BYTES, Replay, looks_like_link};
pub use report::{Report, SegmentReport};
pub use rig::SerialLog;
pub use rig::scope::{Piece, Trace};
pub use summary::{DriveSummary, Inversion};
