//! Lessons and test files.

use std::fmt::{Debug, Display};

const _: usize = bench::lesson::unknown_glass::PIN_COUNT;
const _: [&str; 8] = bench::lesson::unknown_glass::SEGMENTS;
const _: fn(bench::lesson::unknown_glass::PinTable) -> [[usize; 2]; 8] = |same| same;

implements! { bench::lesson::unknown_glass::UnknownGlass: Send, Sync }
const _: fn(u32) -> bench::lesson::unknown_glass::UnknownGlass =
    bench::lesson::unknown_glass::UnknownGlass::new;
const _: fn(
    &bench::lesson::unknown_glass::UnknownGlass,
    [usize; 2],
) -> Result<bench::Board, bench::InputError> = bench::lesson::unknown_glass::UnknownGlass::board;
const _: fn(
    &bench::lesson::unknown_glass::UnknownGlass,
    &bench::lesson::unknown_glass::PinTable,
) -> Result<String, String> = bench::lesson::unknown_glass::UnknownGlass::judge;

implements! { bench::lesson::Lesson: Clone, Debug, Send, Sync }
all_fields! { bench::lesson::Lesson {
    name: String, title: String, summary: String, steps: Vec<bench::lesson::Step>,
} }
const _: fn() -> Result<Vec<bench::lesson::Lesson>, bench::InputError> =
    bench::lesson::Lesson::built_in;
const _: fn(&str, &[u8]) -> Result<bench::lesson::Lesson, bench::InputError> =
    bench::lesson::Lesson::parse;

implements! { bench::lesson::Step: Clone, Debug, Send, Sync }
some_fields! { bench::lesson::Step {
    title: String, text: String, task: String, done: String, sample: &'static bench::Sample,
    board: bench::Board, vcc_v: Option<f64>, speed: f64, segment: Option<usize>, stacked: bool,
    tab: Option<String>, stain: bool, code: bool,
} }
const _: fn(&bench::lesson::Step, &bench::Bench, usize) -> Result<(), String> =
    bench::lesson::Step::judge;

implements! { bench::test_file::Corner: Clone, Debug, Send, Sync }
all_fields! { bench::test_file::Corner { name: String, board: bench::Board } }

implements! { bench::test_file::Failure: Clone, Debug, Send, Sync }
all_fields! { bench::test_file::Failure {
    line: usize, message: String, pictures: Option<bench::test_file::Pictures>,
} }

implements! { bench::test_file::Figures: Clone, Copy, Debug, Display, Send, Sync }
all_fields! { bench::test_file::Figures { dc_v: f64, greyest: f64 } }

implements! { bench::test_file::Outcome: Clone, Debug, Send, Sync }
all_fields! { bench::test_file::Outcome {
    failure: Option<bench::test_file::Failure>, findings: Vec<bench::Finding>,
    figures: bench::test_file::Figures,
} }
const _: fn(&bench::test_file::Outcome) -> bool = bench::test_file::Outcome::passed;

implements! { bench::test_file::Pictures: Clone, Debug, Send, Sync }
all_fields! { bench::test_file::Pictures { expected: Vec<f64>, actual: Vec<f64> } }

const _: fn(&[bench::test_file::Outcome]) -> Option<usize> = bench::test_file::worst;

implements! { bench::test_file::Setup: Clone, Debug, PartialEq, Send, Sync }
all_fields! { bench::test_file::Setup {
    firmware: String, eeprom: Option<String>, board: Option<String>, vcc_v: Option<f64>,
    clock_hz: Option<f64>, temperature_c: Option<f64>,
} }

const _: for<'a> fn(
    bench::test_file::Loader<'a>,
) -> &'a dyn Fn(
    &bench::test_file::Setup,
) -> Result<(bench::Board, bench::Firmware), bench::InputError> = |same| same;

implements! { bench::test_file::TestFile: Send, Sync }
const _: fn(
    &str,
    &[u8],
    bench::test_file::Loader<'_>,
) -> Result<bench::test_file::TestFile, bench::InputError> = bench::test_file::TestFile::parse;
const _: fn(&bench::test_file::TestFile) -> &[bench::test_file::Corner] =
    bench::test_file::TestFile::corners;
const _: fn(
    &bench::test_file::TestFile,
    &bench::test_file::Corner,
    &dyn Fn(mcu::Time),
) -> bench::test_file::Outcome = bench::test_file::TestFile::run;

const _: &[bench::BuiltIn] = bench::LESSONS;
