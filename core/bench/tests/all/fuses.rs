//! Fuses from the board file and from an ELF. The bytes are the data sheet's.

use bench::Board;

use crate::support::{
    board, board_with, c_program, default_board, default_board_text, replaced, run,
};

fn at_8_mhz(fuses: &str) -> String {
    format!("{}\n[fuses]\n{fuses}", replaced(default_board_text(), "16MHz", "8MHz"))
}

#[test]
fn named_fuses_give_the_data_sheets_bytes() {
    assert_eq!(board(&at_8_mhz("clock = 'internal'\nCKDIV8 = true")).fuses.unwrap().low, 0x62);
    assert_eq!(board(&at_8_mhz("low = '0x62'\nckdiv8 = false")).fuses.unwrap().low, 0xE2);
    let boot = board_with("[fuses]\nhigh = 0xD9\nbootrst = true\nboot_size = 512");
    assert_eq!(boot.fuses.unwrap().high, 0xDE);
}

#[test]
fn ckdiv8_divides_the_clock_whether_the_board_or_the_elf_sets_it() {
    let plain = c_program("int main() { for (;;); }");
    let fused = c_program("FUSES = { 0x62, 0xD9, 0xFF }; int main() { for (;;); }");
    for (board, image, cycles) in [
        (board(&at_8_mhz("low = 0x62")), &plain.hex, 10_000),
        (default_board(), &fused.elf, 10_000),
        (board_with("[fuses]\nlow = 0xFF"), &fused.elf, 160_000),
    ] {
        assert!(run(board, image, 10).cycles().abs_diff(cycles) <= 2);
    }
}

#[test]
fn wrong_fuses_get_their_cause() {
    for (fuses, words) in [
        ("ckdiv = true", "did you mean `ckdiv8`"),
        ("ckdiv8 = 1", "true or false"),
        ("low = 0x162", "from 0 to 255"),
        ("low = 0xE2", "internal 8 MHz oscillator"),
        ("clock = 'internal'", "runs at 8 MHz or 128 kHz"),
        ("clock = 'cristal'", "did you mean `crystal`"),
        ("boot_size = 100", "4096"),
    ] {
        let text = format!("{}\n[fuses]\n{fuses}", default_board_text());
        let error = Board::parse("b.toml", text.as_bytes()).unwrap_err();
        assert!(error.message.contains(words) && error.line.is_some(), "{error}");
    }
}
