//! Firmware, samples, and the reading of text.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;

use serde::Serialize;
use serde::de::DeserializeOwned;

const _: &[bench::Sample] = bench::LESSON_SAMPLES;
const _: &[bench::Sample] = bench::SAMPLES;

implements! { bench::Sample: Debug, Send, Sync }
all_fields! { bench::Sample {
    name: &'static str, title: &'static str, summary: &'static str, board: &'static str,
    own_board: Option<&'static str>, raises: Option<&'static str>, image: &'static [u8],
    sources: &'static [bench::SourceFile],
} }
const _: fn(&str) -> Option<&'static bench::Sample> = bench::Sample::named;
const _: fn(&bench::Sample) -> Result<bench::Board, bench::InputError> = bench::Sample::load_board;
const _: fn(&bench::Sample) -> Result<Vec<bench::board::TextFile>, bench::InputError> =
    bench::Sample::board_files;
const _: fn(&bench::Sample) -> Result<(bench::Board, bench::Firmware), bench::InputError> =
    bench::Sample::load;

implements! { bench::SourceFile: Debug, Send, Sync }
all_fields! { bench::SourceFile { name: &'static str, text: &'static str } }

implements! { bench::Firmware: Clone, Debug, Default, PartialEq, Eq, Send, Sync }
const _: fn(&str, &[u8], &bench::Board) -> Result<bench::Firmware, bench::InputError> =
    bench::Firmware::load;
const _: fn(&str, &[u8], &bench::Board) -> bool = bench::Firmware::is_eeprom_image;
const _: fn(
    &bench::Firmware,
    &str,
    &[u8],
    &bench::Board,
) -> Result<bench::Firmware, bench::InputError> = bench::Firmware::with_eeprom;
const _: fn(&bench::Firmware, bench::Chip) -> String = bench::Firmware::to_hex;
const _: fn(&bench::Firmware) -> String = bench::Firmware::flash_hex;
const _: fn(&bench::Firmware) -> &str = bench::Firmware::name;
const _: fn(&bench::Firmware) -> &[u8] = bench::Firmware::flash;
const _: fn(&bench::Firmware) -> &[u8] = bench::Firmware::eeprom;
const _: fn(&bench::Firmware) -> &[u8] = bench::Firmware::fuses;
const _: fn(&bench::Firmware) -> &bench::Symbols = bench::Firmware::symbols;

const _: usize = bench::MAX_FIRMWARE_BYTES;

implements! { bench::Symbols: Clone, Debug, Default, PartialEq, Eq, Send, Sync }
some_fields! { bench::Symbols { lines: _, static_data_end: Option<u32> } }
const _: fn(&bench::Symbols, u32) -> Option<String> = bench::Symbols::name_of;
fn lines_of(symbols: &bench::Symbols) {
    let _: bool = symbols.lines.has_file("a.c");
    let _: Option<(&str, u32)> = symbols.lines.at(0u32);
    let _: Vec<(u32, &str, u32)> = symbols.lines.statements().collect();
    let _: Vec<u32> = symbols.lines.starts_of("a.c", 1u32);
}

implements! { bench::InputError:
    Clone, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Display, std::error::Error, Send,
    Sync,
}
all_fields! { bench::InputError { file: String, line: Option<usize>, message: String } }
fn input_error_new(file: &str, message: impl Into<String>) -> bench::InputError {
    bench::InputError::new(file, message)
}
fn input_error_at_line(file: &str, line: usize, message: impl Into<String>) -> bench::InputError {
    bench::InputError::at_line(file, line, message)
}
const _: fn(&str, usize, usize) -> Result<(), bench::InputError> = bench::InputError::check_size;

const _: usize = bench::MAX_DOCUMENT_BYTES;
fn suggest_nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    bench::suggest::nearest(typed, known)
}
fn suggest_advice<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    bench::suggest::advice(typed, known)
}
const _: fn(&[u8]) -> String = bench::text::decode;
const _: fn(&str) -> String = bench::text::printable;
const _: fn(&str) -> String = bench::text::quoted;

implements! { bench::value::Unit: Clone, Copy, Debug, PartialEq, Eq, Send, Sync }
all_variants! { bench::value::Unit {
    Ohms, Farads, Volts, Hertz, Seconds, Celsius, Millimetres, Ratio,
} }

const _: fn(&str, bench::value::Unit) -> Result<f64, String> = bench::value::parse;
const _: fn(&str, bench::value::Unit, &RangeInclusive<f64>) -> Result<f64, String> =
    bench::value::parse_within;
const _: fn(f64, bench::value::Unit) -> String = bench::value::show;
