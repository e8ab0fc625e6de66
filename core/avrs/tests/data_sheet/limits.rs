//! What the data sheet forbids or leaves undefined raises a notice, and its nearest valid
//! neighbour raises none.

use avrs::{ATMEGA8, ATMEGA48, ATMEGA328P, Avr, Model};
use mcu::{Cycle, Mcu, Pin};

use crate::rig::{Rig, assemble};

const PB6: Pin = 6;
const PB7: Pin = 7;
const AREF: Pin = 26;
/// The low fuse bytes for the internal 8 MHz, for an external clock, and by default.
const INTERNAL: u8 = 0xE2;
const EXTERNAL: u8 = 0xE0;
const CRYSTAL: u8 = 0xFF;

fn messages(mut rig: Rig, cycles: Cycle) -> Vec<String> {
    rig.outside.allows_divided_clock = true;
    rig.run_to(cycles).outside.record.notices.into_iter().map(|notice| notice.message).collect()
}

#[track_caller]
fn assert_only_first_is_noticed(rigs: [Rig; 2], words: &str) {
    let [wrong, right] = rigs.map(|rig| messages(rig, 5000));
    assert!(matches!(&wrong[..], [only] if only.contains(words)), "{wrong:?}");
    assert_eq!(right, [""; 0]);
}

fn with_clock(model: &'static Model, low_fuse: u8, clock_hz: u32, source: &str) -> Rig {
    let mut fuses = model.default_fuses();
    fuses.low = low_fuse;
    Rig::with_chip(Avr::with_fuses(model, clock_hz, fuses), &assemble(model, source))
}

#[test]
fn data_space_ends_at_ramend() {
    for model in [&ATMEGA328P, &ATMEGA48, &ATMEGA8] {
        for access in ["lds r0, ADDRESS", "sts ADDRESS, r0"] {
            let rigs = ["RAMEND+1", "RAMEND"]
                .map(|address| Rig::on(model, &format!("#define ADDRESS {address}\n{access}")));
            assert_only_first_is_noticed(rigs, "beyond the end of SRAM");
        }
    }
}

#[test]
fn a_reserved_address_is_not_to_be_written() {
    for pair in [["put 0x49, 1", "put GPIOR1, 1"], ["sbi 0x0C, 0", "put ADCL, 1"]] {
        assert_only_first_is_noticed(pair.map(Rig::new), "reserved I/O address");
    }
}

#[test]
fn fuses_have_reserved_values() {
    let rigs = [0xE1, INTERNAL].map(|low| with_clock(&ATMEGA328P, low, 8_000_000, ""));
    assert_only_first_is_noticed(rigs, "CKSEL");
    let rigs = [0xFB, 0xFC].map(|extended| {
        let fuses = avrs::Fuses { extended, ..ATMEGA328P.default_fuses() };
        Rig::with_chip(Avr::with_fuses(&ATMEGA328P, 8_000_000, fuses), &assemble(&ATMEGA328P, ""))
    });
    assert_only_first_is_noticed(rigs, "BODLEVEL");
}

#[test]
fn the_clock_source_takes_pb6_and_pb7() {
    for model in [&ATMEGA328P, &ATMEGA8] {
        let rig = |low, clock_hz, pin| {
            with_clock(model, low, clock_hz, "put DDRB, 0xFF").toggling(pin, &[])
        };
        for rigs in [
            [rig(CRYSTAL, 16_000_000, PB7), rig(CRYSTAL, 16_000_000, 5)],
            [rig(EXTERNAL, 8_000_000, PB6), rig(EXTERNAL, 8_000_000, PB7)],
            [rig(CRYSTAL, 12_000_000, PB6), rig(INTERNAL, 8_000_000, PB6)],
            // The default says nothing of a board that can do without a crystal.
            [rig(0xFD, 8_000_000, PB6), rig(CRYSTAL, 8_000_000, PB6)],
        ] {
            assert_only_first_is_noticed(rigs, "PB6 or PB7");
        }
    }
}

#[test]
fn a_timer_may_pass_through_a_reserved_mode_but_not_stay_in_it() {
    for (timer, high, reserved, valid) in [(0, 9, 0, 3), (2, 9, 2, 1), (1, 0x19, 1, 2)] {
        let rigs = [reserved, valid].map(|low| {
            Rig::new(&format!(
                "put TCCR{timer}A, {reserved} $ put TCCR{timer}B, {high} $ put TCCR{timer}A, {low}"
            ))
        });
        assert_only_first_is_noticed(rigs, &format!("Timer{timer} runs in a reserved mode"));
    }
}

#[test]
fn the_asynchronous_timer_needs_a_crystal_and_four_times_its_rate() {
    let rig = |source: &str| with_clock(&ATMEGA328P, INTERNAL, 8_000_000, source);
    assert_only_first_is_noticed(["put ASSR, 0x60", "put ASSR, 0x20"].map(rig), "EXCLK");
    // 125 kHz and 250 kHz.
    let rigs = [6, 5].map(|shift| {
        rig(&format!("put CLKPR, 0x80 $ put CLKPR, {shift} $ put ASSR, 0x20 $ put TCCR2B, 1"))
    });
    assert_only_first_is_noticed(rigs, "too slow");
}

#[test]
fn an_spi_slave_needs_two_cycles_for_each_half_of_sck() {
    let rigs = [1, 2].map(|half_period| {
        let edges: Vec<Cycle> = (0..16).map(|edge| 20 + half_period * edge).collect();
        Rig::new("put SPCR, 0x40").toggling(2, &[]).toggling(5, &edges)
    });
    assert_only_first_is_noticed(rigs, "SCK is too fast");
}

#[test]
fn the_usart_says_what_would_spoil_a_frame() {
    const SENT: &str = "1: lds r17, UCSR0A $ sbrs r17, TXC0 $ rjmp 1b";
    let check = |pair: [&str; 2], words| {
        let rigs = pair.map(|source| Rig::new(&format!("put UCSR0B, 8 $ {source}")));
        assert_only_first_is_noticed(rigs, words);
    };
    check(["put UDR0, 1 $ put UDR0, 2 $ put UDR0, 3", "put UDR0, 1 $ put UDR0, 2"], "UDRE");
    check(["put UCSR0C, 0x16 $ put UDR0, 1", "put UCSR0C, 0x36 $ put UDR0, 1"], "parity");
    let nine_bits = "put UCSR0C, 0 $ put UCSR0B, 12 $ put UCSR0C, 6 $ put UDR0, 1";
    check(["put UCSR0C, 0 $ put UCSR0B, 12 $ put UDR0, 1", nine_bits], "character size");
    for (then, words) in [
        ("put UBRR0L, 3", "rate or format"),
        ("put UCSR0C, 4", "rate or format"),
        ("put SMCR, 5 $ sleep", "sleep stops"),
    ] {
        check([&format!("put UDR0, 1 $ {then}"), &format!("put UDR0, 1 $ {SENT} $ {then}")], words);
    }
    check(
        ["put UDR0, 1 $ put SMCR, 3 $ sleep", "put UDR0, 1 $ put SMCR, 1 $ sleep"],
        "sleep stops",
    );
}

#[test]
fn a_transmitter_that_is_off_makes_no_room() {
    let rigs = ["put UDR0, 1 $ put UCSR0B, 0x20", "put UDR0, 1 $ put UCSR0B, 0x28"].map(Rig::new);
    assert_only_first_is_noticed(rigs, "set TXEN first");
}

#[test]
fn the_terminal_raises_no_pin_change_interrupt() {
    let rigs = [1, 2].map(|mask| {
        let mut rig = Rig::new(&format!("put PCMSK2, {mask} $ put PCICR, 4")).run_to(20);
        rig.avr.send_serial(b"x");
        rig
    });
    assert_only_first_is_noticed(rigs, "pin change interrupt on RXD");
}

#[test]
fn the_comparator_has_a_reserved_mode_and_an_erratum() {
    assert_only_first_is_noticed(["put ACSR, 9", "put ACSR, 11"].map(Rig::new), "reserved mode");
    let rigs = [
        Rig::new("put ADMUX, 8 $ put ADCSRB, 1<<ACME"),
        Rig::new("put ADMUX, 7 $ put ADCSRB, 1<<ACME"),
    ];
    assert_only_first_is_noticed(rigs, "erratum");
}

#[test]
fn the_adcs_clock_goes_up_to_1_mhz() {
    let rigs =
        [3, 4].map(|select| Rig::new(&format!("put ADMUX, 0x40 $ put ADCSRA, 0xC0+{select}")));
    assert_only_first_is_noticed(rigs, "1 MHz");
}

#[test]
fn a_voltage_on_aref_is_shorted_to_the_chips_own_references() {
    let rig = |admux: u8, volts| {
        Rig::new(&format!("put ADMUX, {admux} $ put ADCSRA, 0xC7")).with_volts(AREF, 0, volts)
    };
    for rigs in [
        [rig(0x40, 3.3), rig(0x00, 3.3)],
        [rig(0xC0, 5.0), rig(0x40, 5.0)],
        [rig(0xC0, 3.3), rig(0xC0, 0.0)],
    ] {
        assert_only_first_is_noticed(rigs, "shorts");
    }
}
