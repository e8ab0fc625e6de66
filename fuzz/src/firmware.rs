//! Firmware files. The first byte of an input chooses the chip and the file's name.

use std::hint::black_box;
use std::sync::LazyLock;

use bench::{Bench, Board, Chip, Firmware};
use mcu::Time;

use crate::exercise::accepted;

pub static BOARD_OF_EACH_CHIP: LazyLock<Vec<Board>> = LazyLock::new(|| {
    let board = |chip: Chip| {
        let name = chip.spec().name;
        let text =
            format!("chip='{name}'\nclock='8MHz'\nvcc=3\n[glass]\nmatrix='''PIN 1\nCOM1 1a'''");
        Board::parse("board.toml", text.as_bytes()).unwrap()
    };
    Chip::all().map(board).collect()
});

/// Intel HEX and S-records. Unless the first byte's top bit is set, records are mended first.
pub fn hex(input: &[u8]) -> bool {
    let [choice, file @ ..] = input else { return false };
    let lines = file.split(|&byte| byte == b'\n').map(|line| mended(line).unwrap_or(line.to_vec()));
    let file = if *choice < 0x80 { &lines.collect::<Vec<_>>().join(&b'\n') } else { file };
    load(*choice, ["a.hex", "a.eep"], file).is_some()
}

/// The record with the length and checksum that its other bytes need.
fn mended(line: &[u8]) -> Option<Vec<u8>> {
    let line = str::from_utf8(line).ok()?;
    let (mark, framing, sum) = if line.starts_with(':') { (1, 5, 0) } else { (2, 1, 0xFF) };
    let (mark, digits) = line.split_at_checked(mark)?;
    let pairs = (0..digits.len() / 2).map(|index| digits.get(2 * index..2 * index + 2));
    let mut bytes: Vec<u8> =
        pairs.map(|pair| u8::from_str_radix(pair?, 16).ok()).collect::<Option<_>>()?;
    *bytes.first_mut()? = u8::try_from(bytes.len().checked_sub(framing)?).ok()?;
    bytes.pop();
    bytes.push(bytes.iter().fold(sum, |rest: u8, byte| rest.wrapping_sub(*byte)));
    Some(format!("{mark}{}", hex_digits(&bytes)).into_bytes())
}

/// CodeVision's text, and raw images.
pub fn rom(input: &[u8]) -> bool {
    let [choice, file @ ..] = input else { return false };
    load(*choice, ["a.rom", "a.bin"], file).is_some()
}

pub fn elf(input: &[u8]) -> bool {
    let [choice, file @ ..] = input else { return false };
    let Some(mut bench) = load(*choice, ["a.elf"; 2], file) else { return false };
    let firmware = bench.firmware().clone();
    let (symbols, files) = (firmware.symbols(), ["main.c", "main.cpp"]);
    for address in (0..256).step_by(6) {
        let (name, line) = (symbols.name_of(address), symbols.lines.at(address));
        assert!(name.is_none_or(|name| !name.contains(char::is_control)), "at {address}");
        black_box(line.map(|(file, line)| symbols.lines.starts_of(file, line)));
    }
    let until = bench.prepare_line_step(&files).min(Time::from_micros(100));
    bench.run_until(until);
    let place = bench.place(&files);
    black_box(bench.call_stack());
    bench.break_at(place.as_slice());
    true
}

fn load(choice: u8, names: [&str; 2], file: &[u8]) -> Option<Bench> {
    let board = &BOARD_OF_EACH_CHIP[usize::from(choice & 0x3F) % BOARD_OF_EACH_CHIP.len()];
    let name = names[usize::from(choice >> 6 & 1)];
    accepted(Firmware::default().with_eeprom(name, file, board));
    let firmware = accepted(Firmware::load(name, file, board))?;
    assert!(firmware.flash().len() <= board.chip.flash_bytes());
    let again = Firmware::load(name, firmware.to_hex(board.chip).as_bytes(), board).unwrap();
    let memories = |of: &Firmware| [of.flash(), of.eeprom(), of.fuses()].map(<[u8]>::to_vec);
    assert_eq!(memories(&again), memories(&firmware), "written as HEX and read again");
    let mut bench = Bench::new(board.clone(), firmware);
    bench.run_until(Time::from_micros(20));
    black_box(bench.findings());
    Some(bench)
}

pub fn hex_digits(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}
