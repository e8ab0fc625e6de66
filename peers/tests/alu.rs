//! Holds every 8-bit ALU instruction against libsimavr, over all operands.

use avrs::{ATMEGA328P, Avr};
use mcu::{Mcu, Time, Unwired};
use peers::Simavr;

/// Each mix of carry and zero, and each other flag but I both set and clear.
const INCOMING_SREG: [u8; 4] = [0x00, 0x7D, 0x7E, 0x03];
const SRAM_START: usize = 0x100;
/// SREG and two bytes of result, for each second operand.
const RESULT_BYTES: usize = 3 * 256;
const MAX_ROUND_CYCLES: u64 = 2 + 12 * 256;

/// Runs `instruction` with r20 in r16, r21 in SREG, and each value in turn in r17 and `k`.
fn sweep(instruction: &str, results: [u8; 2]) -> Vec<u8> {
    let [low, high] = results;
    let source = format!(
        "ldi r26, lo8({SRAM_START}) $ ldi r27, hi8({SRAM_START})
         .set k, 0
         .rept 256
             mov r16, r20 $ ldi r17, k $ out 0x3F, r21
             {instruction}
             in r18, 0x3F $ st X+, r18 $ st X+, r{low} $ st X+, r{high}
             .set k, k + 1
         .endr
         1: rjmp 1b\n"
    );
    let build = toolchain::Build::avr("atmega328p", 16_000_000).flag("-nostdlib");
    let image = build.flag("-Wl,--no-gc-sections").source("sweep.S", &source.replace('$', "\n"));
    image.unwrap_or_else(|error| panic!("{error}")).flash
}

fn compare(instruction: &str, results: [u8; 2], first_operands: std::ops::RangeInclusive<u8>) {
    let image = sweep(instruction, results);
    let mut ours = Avr::new(&ATMEGA328P, 16_000_000);
    ours.load_flash(&image).unwrap();
    let mut theirs = Simavr::new("atmega328p", 16_000_000, &image).unwrap();
    for (first, sreg) in first_operands.flat_map(|first| INCOMING_SREG.map(|sreg| (first, sreg))) {
        let mut registers = [0; 32];
        registers[20] = first;
        registers[21] = sreg;
        ours.set_registers(registers);
        theirs.data()[..32].copy_from_slice(&registers);
        ours.set_pc(0);
        theirs.set_pc(0);
        let until = ours.cycles() + MAX_ROUND_CYCLES;
        ours.run_until(Time::from_picos(until * 62_500), &mut Unwired::default());
        theirs.run_to(until).unwrap();

        assert_eq!(ours.pc() as usize, image.len() - 2, "the sweep should reach its end");
        let found = &ours.sram()[..RESULT_BYTES];
        let expected = &theirs.data()[SRAM_START..][..RESULT_BYTES];
        if found != expected {
            let mut cases = found.chunks(3).zip(expected.chunks(3)).enumerate();
            let case = cases.find(|(_, (found, expected))| found != expected);
            panic!("{instruction} on {first:#x}, SREG {sreg:#x}: (k, (ours, theirs)) {case:x?}");
        }
    }
}

#[test]
fn two_registers() {
    for name in ["add", "adc", "sub", "sbc", "cp", "cpc", "and", "or", "eor"] {
        compare(&format!("{name} r16, r17"), [16, 17], 0..=255);
    }
}

#[test]
fn a_register_and_a_constant() {
    for name in ["subi", "sbci", "cpi", "andi", "ori"] {
        compare(&format!("{name} r16, k"), [16, 17], 0..=255);
    }
}

#[test]
fn one_register() {
    for name in ["com", "neg", "inc", "dec", "asr", "lsr", "ror", "swap", "lsl", "rol", "tst"] {
        compare(&format!("{name} r17"), [16, 17], 0..=0);
    }
}

#[test]
fn multiplies() {
    for name in ["mul", "muls", "mulsu", "fmul", "fmuls", "fmulsu"] {
        compare(&format!("{name} r16, r17"), [0, 1], 0..=255);
    }
}
