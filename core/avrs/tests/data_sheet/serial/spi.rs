use mcu::{Cycle, Drive, NoticeKind};

use crate::rig::Rig;

const SS: u8 = 2;
const MOSI: u8 = 3;
const MISO: u8 = 4;
const SCK: u8 = 5;
const SPCR: u16 = 0x4C;
const SPSR: u16 = 0x4D;
const SPDR: u16 = 0x4E;

/// The transfer starts at cycle 12.
fn master(control: u8, status: u8, data: u8, then: &str) -> Rig {
    Rig::new(&format!(
        "put SPCR, 0 $ put DDRB, 0x2C $ ldi r16, {status} $ out IO(SPSR), r16
         ldi r16, 0x50 | {control} $ out IO(SPCR), r16 $ ldi r16, {data} $ out IO(SPDR), r16
         {then}"
    ))
}

#[test]
fn each_mode_sets_up_and_samples_on_its_own_edges() {
    for (polarity, phase) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let rig = master(polarity << 3 | phase << 2 | 1, 0, 0b0110_0000, "");
        // Half a period is 8 cycles. MISO is high only around the second bit's sampling edge.
        let setup = |bit: Cycle| 12 + 16 * bit + 8 * Cycle::from(phase);
        let mut rig = rig.toggling(MISO, &[setup(1) + 6, setup(1) + 9]).run_to(200);
        let clock: Vec<_> = (1..=16).map(|edge| 12 + 8 * edge).collect();
        assert_eq!(rig.edges(SCK)[polarity.into()..], clock);
        assert_eq!(rig.edges(MOSI), [setup(1), setup(3)]);
        assert_eq!(rig.peek(SPDR), 0b0100_0000);
    }
}

#[test]
fn dord_puts_the_lowest_bit_first() {
    let mut rig = master(0x21, 0, 1, "").toggling(MISO, &[28, 44]).run_to(200);
    assert_eq!((rig.edges(MOSI), rig.peek(SPDR)), (vec![12, 28], 2));
}

#[test]
fn the_clock_has_the_eight_rates() {
    let period = |rate: u8| master(rate & 3, rate >> 2, 0, "").run_to(1100).pulse(SCK).1;
    assert_eq!([0, 1, 2, 3, 4, 5, 6, 7].map(period), [4, 16, 64, 128, 2, 8, 32, 64]);
}

#[test]
fn a_write_during_a_transfer_collides_and_flags_clear_through_spsr_then_spdr() {
    let then = "put SPDR, 0xFF $ nops 40 $ in r0, IO(SPDR) $ in r1, IO(SPSR) $ in r0, IO(SPDR)
                in r2, IO(SPSR)";
    let rig = master(0, 0, 0, then).run_to(100);
    assert_eq!((rig.reg(1), rig.reg(2), rig.edges(MOSI)), (0xC0, 0, vec![]));
}

#[test]
fn entering_the_interrupt_clears_spif() {
    let mut rig = master(0x80, 0, 0, "sei $ vector 17");
    rig.cycle_of_vector(17);
    assert_eq!(rig.peek(SPSR), 0);
}

#[test]
fn a_low_ss_input_makes_the_master_a_slave() {
    let rig = Rig::new("put DDRB, 0x28 $ put SPCR, 0x50").toggling(SS, &[0, 50]);
    let state = |cycle| [SPCR, SPSR].map(|address| rig.clone().run_to(cycle).peek(address));
    assert_eq!([state(40), state(60)], [[0x50, 0], [0x40, 0x80]]);
    let floating = Rig::new("put SPCR, 0x50").run_to(10);
    assert_eq!(floating.outside.record.notices[0].kind, NoticeKind::Misuse);
}

#[test]
fn a_slave_swaps_a_byte_and_forgets_a_cut_one() {
    let clock: Vec<_> = [40, 50].into_iter().chain((1..=16).map(|edge| 100 + 10 * edge)).collect();
    let rig = Rig::new("put DDRB, 0x10 $ put SPCR, 0x40 $ nops 70 $ put SPDR, 0xC0");
    let rig = rig.toggling(SS, &[0, 30, 60, 100, 300]).toggling(SCK, &clock);
    let mut rig = rig.toggling(MOSI, &[120, 140, 240]).run_to(400);
    assert_eq!([SPSR, SPDR].map(|address| rig.peek(address)), [0x80, 0x41]);
    // The synchroniser delays each answer by a cycle.
    assert_eq!(rig.edges(MISO), [101, 141]);
    assert_eq!(rig.outside.record.drives.last().unwrap().1.of(MISO), Drive::Open);
}

#[test]
fn seeing_wcol_and_then_reading_spdr_clears_spif_too() {
    let then = "put SPDR, 0 $ in r0, IO(SPSR) $ nops 40 $ in r1, IO(SPDR) $ in r1, IO(SPSR)";
    assert_eq!(master(0, 0, 0, then).run_to(100).avr.registers()[..2], [0x40, 0]);
}
