//! Skipped loops and forecast reads change nothing but the speed.

use avrs::{ATMEGA8, ATMEGA328P, Skipped};
use fastrand::Rng;
use mcu::{Cycle, Mcu};

use crate::rig::Rig;

/// Every interrupt toggles a pin, sets a flag, and adds what it has interrupted to a sum.
const HANDLERS: &str = "
    rjmp start
    .org VECTOR_BYTES
    .fill 25 * VECTOR_BYTES / 2, 2, 0
    in r2, IO(SREG) $ add r3, r2 $ add r3, r24 $ add r3, r20 $ lds r4, UDR0
    sbi IO(PINB), 1 $ sts 0x100, r17 $ out IO(SREG), r2 $ reti
start:
    ldi r17, 1 $ put DDRB, 0x0E $ put UBRR0L, 40 $ put PCMSK0, 1 $ put EICRA, 1
";

fn random_wait(rng: &mut Rng) -> String {
    let (low, high) = (rng.u8(..), rng.u8(..4));
    let load = format!("ldi r24, {low} $ ldi r25, {high} $ ldi r20, 0");
    match rng.u8(..14) {
        0 => format!("{load} $ 1: dec r24 $ brne 1b"),
        1 => format!("{load} $ ori r24, 1 $ 1: sbiw r24, 1 $ nop $ brne 1b"),
        2 => format!("{load} $ ori r24, 1 $ 1: subi r24, 1 $ sbci r25, 0 $ sbci r20, 0 $ brne 1b"),
        3 => "sts 0x100, r1 $ 1: lds r24, 0x100 $ tst r24 $ breq 1b".into(),
        4 => "sts 0x100, r1 $ 1: cli $ lds r24, 0x100 $ tst r24 $ sei $ breq 1b".into(),
        5 => "1: sbis IO(PINB), 0 $ rjmp 1b".into(),
        6 => "1: sbic IO(PIND), 2 $ rjmp 1b".into(),
        7 => "sbi IO(TIFR0), OCF0B $ 1: sbis IO(TIFR0), OCF0B $ rjmp 1b".into(),
        8 => format!("1: in r24, IO(TCNT0) $ andi r24, 7 $ cpi r24, {high} $ brne 1b"),
        9 => format!("{load} $ 1: lds r5, TCNT2 $ add r6, r5 $ in r5, IO(TIFR2) $ add r6, r5 $ dec r24 $ brne 1b"),
        10 => "1: lds r24, UCSR0A $ sbrs r24, UDRE0 $ rjmp 1b $ sts UDR0, r3".into(),
        11 => format!("put TCNT2, {low} $ put TIFR2, 7"),
        12 => "sts 0x100, r1 $ 1: lds r24, 0x102 $ inc r24 $ sts 0x102, r24 $ lds r24, 0x100 $ tst r24 $ breq 1b".into(),
        _ => format!("cli $ {load} $ 1: subi r24, 1 $ brne 1b $ sei"),
    }
}

fn random_program(rng: &mut Rng) -> String {
    let mut source = format!(
        "{HANDLERS} put OCR0B, {} $ put TCCR0A, {} $ put TCCR0B, {} $ put TIMSK0, 1
        put OCR2A, {} $ put TCCR2A, {} $ put TCCR2B, {} $ put PCICR, {} $ put EIMSK, {}
        put UCSR0B, {} $ sei $ again: \n",
        rng.u8(..),
        rng.choice([0, 1, 3]).unwrap(),
        rng.u8(2..4),
        rng.u8(..),
        rng.u8(..4),
        rng.u8(..8),
        rng.u8(..2),
        rng.u8(..2),
        rng.choice([0x08, 0x98]).unwrap(),
    );
    for _ in 0..30 {
        source += &format!("{} $ sbi IO(PINB), 2\n", random_wait(rng));
    }
    source + "rjmp again"
}

/// Compares the whole state after each slice.
fn assert_invisible(mut fast: Rig, cycles: Cycle, rng: &mut Rng) -> Skipped {
    let mut plain = fast.clone();
    plain.avr.set_shortcuts(false);
    let cpu =
        |Rig { avr, .. }: &Rig| (avr.cycles(), avr.pc(), avr.sp(), avr.sreg(), avr.registers());
    let longest = rng.choice([1_000, 20_000, 300_000]).unwrap();
    while fast.avr.cycles() < cycles {
        let until = fast.avr.cycles() + rng.u64(1..=longest);
        fast = fast.run_to(until);
        plain = plain.run_to(until);
        assert_eq!(cpu(&fast), cpu(&plain));
        assert!(fast.avr.sram() == plain.avr.sram());
    }
    assert!((0..=0xFF).all(|address| fast.peek(address) == plain.peek(address)));
    let (record, expected) = (fast.outside.record, plain.outside.record);
    assert!(record.drives == expected.drives && record.serial == expected.serial);
    assert_eq!(record.notices, expected.notices);
    assert_eq!(plain.avr.skipped(), Skipped::default());
    fast.avr.skipped()
}

#[test]
fn random_loops_with_interrupts_run_alike_with_and_without_shortcuts() {
    let rng = &mut Rng::with_seed(8);
    let (mut delay_cycles, mut polling_cycles) = (0, 0);
    for _ in 0..30 {
        let mut rig = Rig::new(&random_program(rng));
        for pin in [0, 18] {
            let toggles: Vec<_> = (0..400).map(|index| 5_000 * index + rng.u64(..5_000)).collect();
            rig = rig.toggling(pin, &toggles);
        }
        rig.avr.send_serial(&[0x5A; 100]);
        let skipped = assert_invisible(rig, 1_500_000, rng);
        delay_cycles += skipped.delay_cycles;
        polling_cycles += skipped.polling_cycles;
    }
    assert!(
        delay_cycles > 500_000 && polling_cycles > 5_000_000,
        "{delay_cycles}, {polling_cycles}"
    );
}

/// The samples' HEX files have their data in one piece from address 0.
fn image_of(hex: &str) -> Vec<u8> {
    let data = hex.lines().filter(|line| &line[7..9] == "00").map(|line| &line[9..line.len() - 2]);
    let digits: String = data.collect();
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}

#[test]
fn samples_run_alike_with_and_without_shortcuts() {
    let rng = &mut Rng::with_seed(9);
    for name in
        ["counter-arduino", "clock-pull-ups", "counter-interrupt", "voltmeter", "lesson-font"]
    {
        let path =
            format!("{}/../../firmware-samples/{name}/{name}.hex", env!("CARGO_MANIFEST_DIR"));
        let image = image_of(&std::fs::read_to_string(path).unwrap());
        assert_invisible(Rig::with_image(&image), 4_000_000, rng);
    }
}

#[test]
fn a_breakpoint_in_a_skipped_loop_stops_the_next_round() {
    let delay = "1: subi r24, 1 $ sbci r25, 0 $ sbci r26, 0 $ brne 1b";
    for model in [&ATMEGA8, &ATMEGA328P] {
        for (source, round_cycles) in [(delay, 5), ("1: nop $ nop $ rjmp 1b", 4)] {
            let mut rig = Rig::on(model, source).run_to(100_000);
            let skipped = rig.avr.skipped();
            assert!(skipped.delay_cycles + skipped.polling_cycles > 90_000);
            rig.avr.set_breakpoint(2, true);
            for round in 0..200 {
                rig = rig.run_to(200_000);
                assert_eq!((rig.avr.pc(), rig.avr.cycles()), (2, 100_001 + round * round_cycles));
            }
        }
    }
}
