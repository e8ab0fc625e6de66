//! Timer2 on its 32.768 kHz crystal.

use avrs::{ATMEGA328P, Avr};
use mcu::{Cycle, Drive, Mcu, Time};

use super::{FAMILIES, first_set, has_notice, is_mega8, on, with_handler};
use crate::rig::Rig;

const SETTLE: &str = "1: lds r17, ASSR $ cpi r17, 1<<AS2 $ brne 1b";

/// The first cycle of 16 MHz at or after an edge of the crystal.
fn edge(number: u64) -> Cycle {
    (number * 16_000_000).div_ceil(32_768)
}

fn on_internal_oscillator(rig: Rig) -> Rig {
    let model = rig.avr.model();
    let mut fuses = model.default_fuses();
    fuses.low = if is_mega8(model) { 0xE4 } else { 0xE2 };
    Rig::with_chip(Avr::with_fuses(model, 8_000_000, fuses), rig.avr.flash())
}

fn run_for_millis(mut rig: Rig, millis: u64) -> Rig {
    rig.avr.run_until(Time::from_millis(millis), &mut rig.outside);
    rig
}

#[test]
fn a_write_is_latched_at_the_second_edge_and_busy_until_then() {
    for model in FAMILIES {
        let (assr, tcnt2, busy) =
            if is_mega8(model) { (0x42, 0x44, 6) } else { (0xB6, 0xB2, 0x18) };
        let rig = on(model, "put ASSR, 1<<AS2 $ put TCNT2, 7 $ put OCR2A, 9 $ nops 999");
        let state = |cycle| {
            let mut rig = rig.clone().run_to(cycle);
            [
                rig.peek(assr) & busy,
                rig.peek(tcnt2),
                rig.peek(tcnt2 ^ if busy == 6 { 7 } else { 1 }),
            ]
        };
        assert_eq!([state(edge(2) - 1), state(edge(2))], [[busy, 0, 9], [0, 7, 9]]);
    }
}

#[test]
fn a_flag_comes_one_crystal_period_and_three_cycles_late() {
    let rig = Rig::new("put ASSR, 1<<AS2 $ put TCNT2, 255 $ put TCCR2B, 1 $ nops 3000");
    // Latched at edge 2, it overflows at 3.
    assert_eq!(first_set(rig, 0x37, 1, edge(3)), edge(4) + 3);
}

#[test]
fn it_wakes_from_power_save_once_a_second_and_stands_in_power_down() {
    for model in FAMILIES {
        let seconds = |mode| {
            let main = format!(
                "put ASSR, 1<<AS2 $ put TCCR2B, 5 $ put TIMSK2, 1<<TOIE2 $ sei
                 2: put OCR2A, 0 $ {SETTLE} $ doze {mode} $ rjmp 2b"
            );
            let rig = on_internal_oscillator(with_handler(model, "inc r20", &main));
            let rig = run_for_millis(rig, 9_999);
            let before = rig.reg(20);
            let rig = run_for_millis(rig, 10_002);
            assert_eq!(rig.outside.record.notices, []);
            (before, rig.reg(20))
        };
        assert_eq!([0, 3, 2].map(seconds), [(9, 10), (9, 10), (0, 0)], "{model:?}");
    }
}

#[test]
fn neither_clkpr_nor_prr_changes_its_rate() {
    let rig = Rig::new(&format!(
        "put DDRB, 8 $ put ASSR, 1<<AS2 $ put OCR2A, 63 $ put TCCR2A, 0x42 $ put TCCR2B, 1
         {SETTLE} $ put PRR, 1<<PRTIM2 $ put CLKPR, 0x80 $ put CLKPR, 3 $ put SMCR, 1 $ sleep"
    ));
    let rig = run_for_millis(rig, 20);
    assert_eq!(rig.avr.clock_hz(), 2e6);
    let (high, period) = rig.pulse(3);
    assert!(high.abs_diff(edge(64)) < 8 && period.abs_diff(edge(128)) < 8, "{high} {period}");
}

#[test]
fn the_count_reads_as_before_the_sleep_until_the_next_edge() {
    let main = format!(
        "put ASSR, 1<<AS2 $ put TCNT2, 100 $ put TCCR2B, 1 $ put TIMSK2, 1 $ {SETTLE} $ sei
         doze 7 $ lds r0, TCNT2 $ put OCR2A, 0 $ {SETTLE} $ lds r1, TCNT2"
    );
    let rig = run_for_millis(with_handler(&ATMEGA328P, "", &main), 6);
    assert_eq!(rig.avr.registers()[..2], [100, 3]);
}

#[test]
fn the_crystal_takes_pb6_and_pb7_and_an_external_clock_only_pb6() {
    let drives = |assr| {
        let rig = Rig::new(&format!("put DDRB, 0x40 $ put PORTB, 0xC0 $ put ASSR, {assr}"));
        let drives = rig.run_to(20).outside.record.drives.last().unwrap().1;
        [drives.of(6), drives.of(7)]
    };
    assert_eq!([drives(0x20), drives(0x60)], [[Drive::Open; 2], [Drive::Open, Drive::PullUp]]);
}

#[test]
fn what_the_data_sheet_warns_of_is_reported() {
    let reports = |main: &str, words| {
        let rig = with_handler(&ATMEGA328P, "", &format!("put ASSR, 1<<AS2 $ {main}"));
        has_notice(&run_for_millis(rig, 10), words)
    };
    assert!(reports("", "CKSEL"));
    assert!(reports("put OCR2A, 1 $ put OCR2A, 2", "update-busy"));
    assert!(reports("put TIMSK2, 2 $ put OCR2A, 9 $ doze 3", "before its write"));
    assert!(reports("put TIMSK2, 1 $ put TCCR2B, 1 $ sei $ doze 7 $ sleep", "sleeps again"));
}

#[test]
fn the_prescalers_reset_bit_stays_set_until_the_crystal_has_reset_it() {
    for model in FAMILIES {
        let address = if is_mega8(model) { 0x50 } else { 0x43 };
        let rig = on(model, &format!("put ASSR, 1<<AS2 $ put {address}, 2 $ nops 1100"));
        let bits = [10, edge(2)].map(|cycle| rig.clone().run_to(cycle).peek(address));
        assert_eq!(bits, [2, 0]);
    }
    let held = Rig::new("put ASSR, 1<<AS2 $ put GTCCR, 2 $ put GTCCR, 0x82");
    assert_eq!(held.run_to(edge(4)).peek(0x43), 0x82);
}

#[test]
fn a_reserved_mode_is_reported_on_the_crystal_too() {
    let rig = Rig::new("put ASSR, 1<<AS2 $ put TCCR2B, 9");
    assert!(has_notice(&run_for_millis(rig, 40), "Timer2 runs in a reserved mode"));
}
