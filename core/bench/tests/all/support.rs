use bench::{BOARDS, Bench, Board, BuiltIn, DEFAULT_BOARD, Firmware, Sample};
use mcu::Time;
use toolchain::{Build, Image};

pub fn start(sample: &str) -> Bench {
    let (board, firmware) = Sample::named(sample).unwrap().load().unwrap();
    Bench::new(board, firmware)
}

pub fn default_board() -> Board {
    Board::built_in(DEFAULT_BOARD).unwrap()
}

pub fn default_board_text() -> &'static str {
    BuiltIn::find(BOARDS, DEFAULT_BOARD).unwrap().text
}

#[track_caller]
pub fn board(text: &str) -> Board {
    Board::parse("test.toml", text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

/// The default board with more lines at its end.
#[track_caller]
pub fn board_with(more: &str) -> Board {
    board(&format!("{}\n{more}", default_board_text()))
}

/// C for the ATmega328P at 16 MHz, with `print` for a number and a space on the serial port.
pub fn c_program(source: &str) -> Image {
    const PRELUDE: &str = "
        #include <avr/eeprom.h>
        #include <avr/interrupt.h>
        #include <avr/io.h>
        #include <avr/wdt.h>
        #include <stdlib.h>
        #include <util/delay.h>
        static void put(char c) { UCSR0B = 1 << TXEN0; while (!(UCSR0A & 1 << UDRE0)); UDR0 = c; }
        void print(long n) { char text[12]; for (char *c = ltoa(n, text, 10); *c;) put(*c++); put(' '); }
    ";
    let build = Build::avr("atmega328p", 16_000_000);
    build.source("test.c", &format!("{PRELUDE}\n{source}")).unwrap_or_else(|e| panic!("{e}"))
}

#[track_caller]
pub fn run(board: Board, image: &[u8], millis: u64) -> Bench {
    let firmware = Firmware::load("test", image, &board).unwrap_or_else(|error| panic!("{error}"));
    let mut bench = Bench::new(board, firmware);
    bench.run_until(Time::from_millis(millis));
    bench
}

/// What `print` has sent.
pub fn numbers(bench: &Bench) -> Vec<i64> {
    bench.report().serial.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

/// A text as editors and shells on other systems save it.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\r', "").replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        windows.replace('\n', "").into(),
        format!("{windows}\u{1a}").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        windows.into(),
    ]
}

/// Fails when `text` no longer has what a case is built by replacing.
#[track_caller]
pub fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old:?} to replace");
    text.replace(old, new)
}

/// As [`replaced`], at the first place alone.
#[track_caller]
pub fn replaced_first(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old:?} to replace");
    text.replacen(old, new, 1)
}
