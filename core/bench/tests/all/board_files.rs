//! Board files: what they mean, and what is said of faulty ones.

use bench::board::{End, Part};
use bench::{BOARDS, Board};

use crate::support::{replaced, replaced_first};

const FROZEN: &str = include_str!("frozen/board-format-1.toml");

fn parse(text: &str) -> Result<Board, String> {
    meaning(text.as_bytes())
}

fn meaning(bytes: &[u8]) -> Result<Board, String> {
    let board = Board::parse("my.toml", bytes).map_err(|error| error.to_string())?;
    Ok(Board { files: Vec::new(), ..board })
}

#[track_caller]
fn assert_refused(from: &str, to: &str, line: usize, words: &str) {
    let message = parse(&replaced_first(FROZEN, from, to)).unwrap_err();
    assert!(message.starts_with(&format!("my.toml:{line}: ")), "{message}");
    assert!(message.contains(words), "{message}");
}

#[test]
fn every_built_in_board_reads() {
    for board in BOARDS {
        Board::parse(board.name, board.text.as_bytes()).unwrap();
    }
}

#[test]
fn the_frozen_example_of_format_1_keeps_its_meaning() {
    let board = parse(FROZEN).unwrap();
    assert_eq!((board.clock_hz, board.vcc_v, board.temperature_c), (8_000_000, 3.3, 20.0));
    assert_eq!((board.pins.output_ohms, board.pins.pull_up_ohms), (Some(40.0), 35e3));
    assert_eq!((board.glass.segments.len(), board.glass.segment_capacitance_f), (21, 150e-12));
    for (electrode, pin) in
        [("COM1", "PB0"), ("COM2", "PB1"), ("SEG1", "PC0"), ("SEG2", "filtered")]
    {
        assert_eq!(board.net(electrode).unwrap(), board.net(pin).unwrap());
    }
    let net = |name| End::Net(board.net(name).unwrap());
    let resistors = [
        Part { ends: [net("SEG6"), End::Ground], value: 0.1 },
        Part { ends: [net("COM1"), End::Vcc], value: 4700.0 },
        Part { ends: [net("D3"), net("SEG2")], value: 100e3 },
    ];
    assert_eq!(board.resistors, resistors);
    assert_eq!(board.capacitors, [Part { ends: [net("SEG2"), End::Ground], value: 100e-9 }]);
}

#[test]
fn encoding_line_ends_and_letter_case_change_nothing() {
    let clean = parse(FROZEN).unwrap();
    let windows = format!("\u{feff}{}", FROZEN.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(parse(&windows).unwrap(), clean);
    assert_eq!(meaning(&wide).unwrap(), clean);
    let pasted = format!("```toml\n{}```", replaced(FROZEN, " =", "\u{a0}="));
    assert_eq!(parse(&pasted).unwrap(), clean);
    assert_eq!(parse(&FROZEN.to_lowercase()).unwrap(), clean);
    assert_eq!(parse(&replaced(&FROZEN.to_uppercase(), "FILTERED", "filtered")).unwrap(), clean);
}

#[test]
fn a_fault_gets_its_line_and_a_suggestion() {
    assert_refused("clock", "clokc", 3, "did you mean `clock`?");
    assert_refused("pull_up", "pullup", 13, "did you mean `pull_up`?");
    assert_refused("[[capacitor]]", "[[capacitors]]", 31, "did you mean `capacitor`?");
    assert_refused("\"lcd3\"", "\"lcd33\"", 8, "did you mean `lcd3`?");
    assert_refused("\"PB0\"", "\"PB9\"", 17, "has no pin `PB9`; it has PB0 to PB7, PC0 to PC6");
    assert_refused("\"PB0\"", "\"PBO\"", 17, "has no pin `PBO`");
    assert_refused("COM2 =", "CMO2 =", 18, "did you mean `COM2`?");
    assert_refused("COM2 =", "COM1 =", 18, "`COM1` is given twice");
    assert_refused("COM2 =", "com1 =", 18, "`com1` is wired twice");
    assert_refused("\"D9\"", "\"COM2\"", 18, "leads back to itself");
    assert_refused("[\"filtered\"", "[\"filterd\"", 32, "one end; did you mean `filtered`?");
    assert_refused("\"4k7\"", "\"-4k7\"", 25, "cannot be negative; did you mean 4.7 kΩ?");
    assert_refused("\"4k7\"", "4k7", 25, "needs quotes");
    assert_refused("\"100n\"", "\"100\"", 33, "100 F is outside the range");
    assert_refused("[\"COM1\", \"VCC\"]", "[\"COM1\", \"PB0\"]", 24, "same net");
    assert_refused("format = 1", "format = 2", 1, "needs an update");
}

#[test]
fn an_empty_or_oversized_file_is_refused() {
    assert_eq!(parse(" \n").unwrap_err(), "my.toml: the file is empty");
    let huge = " ".repeat(bench::MAX_DOCUMENT_BYTES + 1);
    assert!(parse(&huge).unwrap_err().contains("the limit is 256 KiB"));
}

#[test]
fn a_code_page_that_breaks_a_line_is_named_as_the_cause() {
    // 表示 in Shift-JIS, whose second byte is a backslash.
    let error = Board::parse("a.toml", b"format = 1\nsummary = \"\x95\x5C\x8E\xA6\"").unwrap_err();
    assert!(error.line == Some(2) && error.message.ends_with("save the file as UTF-8"), "{error}");
}
