//! A program written against the first release. Never edit this folder: if it stops compiling or
//! passing, users' programs have too, and it is the library that must be mended.

mod pinned;

use avrs::{ATMEGA328P, Avr};
use bench::{Bench, Board, Firmware, Input, Link, Sample};
use mcu::{Drive, Mcu, Time, Unwired};

/// `sbi DDRB, 5`, then `sbi PINB, 5` and `rjmp` back to it for ever.
const BLINK: [u8; 6] = [0x25, 0x9A, 0x1D, 0x9A, 0xFE, 0xCF];

#[test]
fn a_bare_chip_toggles_a_pin_every_four_cycles() {
    let mut avr = Avr::new(&ATMEGA328P, 16_000_000);
    avr.load_flash(&BLINK).unwrap();
    let mut outside = Unwired::default();
    let chip: &mut dyn Mcu = &mut avr;
    chip.run_until(Time::from_micros(1), &mut outside);

    let changes: Vec<_> = outside.drives.iter().map(|(at, drives)| (*at, drives.of(5))).collect();
    let expected = [(Time::from_nanos(250), Drive::High), (Time::from_nanos(500), Drive::Low)];
    assert_eq!(changes[1..3], expected);
    assert_eq!(avrs::mcu::Time::from_micros(1), Time::from_nanos(1000));
}

#[test]
fn a_sample_counts_seconds_and_its_link_replays() {
    let (board, firmware) = Sample::named("counter-interrupt").unwrap().load().unwrap();
    let mut bench = Bench::new(board, firmware);
    bench.apply(&Input::Vcc(3.1));
    bench.run_until(Time::from_millis(1_500));
    assert_eq!((bench.text().as_str(), bench.report().vcc_v), ("  1", 3.1));

    let link = Link::decode(&Link::of(&bench).encode().unwrap()).unwrap();
    let mut replay = link.start();
    replay.run_until(link.moment);
    assert_eq!(replay.fingerprint(), bench.fingerprint());
}

#[test]
fn a_damaged_image_is_refused_with_its_line() {
    let board = Board::built_in("lcd3-atmega328p").unwrap();
    let error = Firmware::load("blink.hex", b":02000000259A00\n:00000001FF\n", &board).unwrap_err();
    assert_eq!((error.file.as_str(), error.line), ("blink.hex", Some(1)));
}
