use avrs::{ATMEGA8, ATMEGA328P, Model};

use super::{FAMILIES, first_set, has_notice, is_mega8, on, with_handler};
use crate::rig::Rig;

const ADC0: u8 = 8;
const AREF: u8 = 26;
const ADIF: u8 = 0x10;
const WAIT: &str = "1: lds r17, ADCSRA $ sbrc r17, ADSC $ rjmp 1b";
/// Takes 63 cycles, and leaves the ADC on at half the clock, past its long first conversion.
const WARM_UP: &str = "put ADMUX, 0x40 $ put ADCSRA, 0xC0 $ nops 54 $ put ADCSRA, 0x90";

fn adcsra(model: &Model) -> u16 {
    if is_mega8(model) { 0x26 } else { 0x7A }
}

fn result(rig: &mut Rig) -> u16 {
    let low = adcsra(rig.avr.model()) - 2;
    u16::from_le_bytes([rig.peek(low), rig.peek(low + 1)])
}

fn convert(model: &'static Model, admux: u8, volts: &[(u8, f64)]) -> Rig {
    let rig = on(model, &format!("put ADMUX, {admux} $ put ADCSRA, 0xC4"));
    volts.iter().fold(rig, |rig, &(pin, volts)| rig.with_volts(pin, 0, volts)).run_to(500)
}

#[test]
fn each_channel_gives_its_voltage_in_1024ths_of_the_reference() {
    let pins = [8, 9, 10, 11, 12, 13, 24, 25];
    for model in FAMILIES {
        for (channel, pin) in (0..).zip(pins) {
            assert_eq!(result(&mut convert(model, 0x40 + channel, &[(pin, 1.25)])), 256);
        }
        let ends = [-0.2, 0.002, 0.003, 4.999, 5.3];
        let codes = ends.map(|volts| result(&mut convert(model, 0x40, &[(ADC0, volts)])));
        assert_eq!(codes, [0, 0, 1, 1023, 1023]);
    }
}

#[test]
fn the_references_and_inner_channels_have_the_data_sheets_voltages() {
    let code = |model, admux| result(&mut convert(model, admux, &[(ADC0, 0.55), (AREF, 2.2)]));
    // 0.55 V of AREF and of 1.1 V; 1.1 V of 5 V; ground; 314 mV of 1.1 V.
    let codes = [0x00, 0xC0, 0x4E, 0x4F, 0xC8].map(|admux| code(&ATMEGA328P, admux));
    assert_eq!(codes, [256, 512, 225, 0, 292]);
    // 0.55 V of AREF and of 2.56 V; 1.3 V of 5 V; ground.
    assert_eq!([0x00, 0xC0, 0x4E, 0x4F].map(|admux| code(&ATMEGA8, admux)), [256, 220, 266, 0]);
}

#[test]
fn an_open_aref_and_reserved_choices_are_reported() {
    assert!(has_notice(&convert(&ATMEGA328P, 0x00, &[]), "nothing is wired to AREF"));
    assert!(has_notice(&convert(&ATMEGA328P, 0x80, &[]), "reserved reference"));
    assert!(has_notice(&convert(&ATMEGA8, 0x48, &[]), "reserved channel"));
    assert_eq!(convert(&ATMEGA328P, 0x00, &[(AREF, 3.0)]).outside.record.notices, []);
}

#[test]
fn the_first_conversion_takes_25_clocks_from_the_next_clock_edge() {
    for model in FAMILIES {
        for (select, divisor) in [2, 2, 4, 8, 16, 32, 64, 128].into_iter().enumerate() {
            let rig = on(model, &format!("put ADCSRA, 0xC0+{select} $ nops 3400"));
            let end = 3 + divisor + 25 * divisor;
            assert_eq!(rig.clone().run_to(end - 1).peek(adcsra(model)) & 0x50, 0x40);
            assert_eq!(rig.run_to(end).peek(adcsra(model)) & 0x50, ADIF);
        }
    }
}

#[test]
fn the_input_is_held_after_13_5_clocks_and_then_after_1_5() {
    for model in FAMILIES {
        // Free running at an eighth of the clock, from cycle 14.
        let rig = on(model, "put ADMUX, 0x40 $ put ADCSRA, 0xE3 $ nops 500");
        for (hold, end) in [(14 + 108, 14 + 200), (214 + 12, 214 + 104), (318 + 12, 318 + 104)] {
            let rig = rig.clone().with_volts(ADC0, hold, 2.5).with_volts(ADC0, hold + 1, 0.0);
            let results = [end - 1, end].map(|cycle| result(&mut rig.clone().run_to(cycle)));
            assert_eq!(results, [0, 512]);
        }
    }
}

#[test]
fn a_new_channel_waits_for_the_next_conversion() {
    let rig = Rig::new("put ADMUX, 0x40 $ put ADCSRA, 0xE3 $ nops 9 $ put ADMUX, 0x4E $ nops 400");
    let rig = rig.with_volts(ADC0, 0, 2.5);
    assert_eq!([214, 318].map(|cycle| result(&mut rig.clone().run_to(cycle))), [512, 225]);
}

#[test]
fn adlar_acts_at_once() {
    let rig = Rig::new(&format!("put ADMUX, 0x4E $ put ADCSRA, 0xC0 $ {WAIT} $ put ADMUX, 0x60"));
    assert_eq!(result(&mut rig.run_to(200)), 225 << 6);
}

#[test]
fn results_are_lost_between_reading_adcl_and_adch() {
    for model in FAMILIES {
        let source = format!(
            "{WARM_UP} $ lds r0, ADCL $ put ADCSRA, 0xC0 $ {WAIT} $ lds r1, ADCH
             put ADCSRA, 0xC0 $ {WAIT} $ lds r2, ADCH"
        );
        let rig = on(model, &source).with_volts(ADC0, 0, 1.25).with_volts(ADC0, 60, 3.75);
        assert_eq!(rig.run_to(300).avr.registers()[..3], [0, 1, 3]);
    }
}

#[test]
fn switching_off_ends_a_conversion_and_prr_stalls_it() {
    let status = |stop| Rig::new(&format!("put ADCSRA, 0xC0 $ {stop}")).run_to(200).peek(0x7A);
    assert_eq!([status("put ADCSRA, 0x40"), status("put PRR, 1")], [0, 0xC0]);
}

#[test]
fn sbi_on_the_atmega8_writes_back_adif_and_so_clears_it() {
    let source = format!(
        "put ADCSRA, 0xC0 $ {WAIT} $ in r0, IO(ADCSRA) $ sbi IO(ADCSRA), 0 $ in r1, IO(ADCSRA)"
    );
    assert_eq!(on(&ATMEGA8, &source).run_to(200).avr.registers()[..2], [0x90, 0x81]);
}

#[test]
fn entering_adc_noise_reduction_sleep_starts_a_conversion() {
    for model in FAMILIES {
        let rig = |mode| {
            let main = format!("put ADMUX, 0x40 $ put ADCSRA, 0x88 $ sei $ doze {mode}");
            with_handler(model, "lds r20, ADCH", &main).with_volts(ADC0, 0, 2.5)
        };
        assert!(rig(1).cycle_of_vector(if is_mega8(model) { 14 } else { 21 }) > 50);
        assert_eq!([0, 1, 2].map(|mode| rig(mode).run_to(300).reg(20)), [2, 2, 0]);
    }
}

#[test]
fn each_trigger_starts_a_conversion_of_13_5_clocks_three_cycles_after_its_flag() {
    let sources = [
        ("put ACSR, 0", 0x50, 0x10),
        ("put EICRA, 3", 0x3C, 1),
        ("put OCR0A, 99 $ put TCCR0B, 1", 0x35, 2),
        ("put TCCR0B, 1", 0x35, 1),
        ("put OCR1BL, 99 $ put TCCR1B, 1", 0x36, 4),
        ("put TCCR1A, 1 $ put TCCR1B, 9", 0x36, 1),
        ("put TCCR1B, 0x40", 0x36, 0x20),
    ];
    for (select, (set_up, address, mask)) in (1..).zip(sources) {
        let source =
            format!("{WARM_UP} $ put ADCSRB, {select} $ put ADCSRA, 0xA2 $ {set_up} $ nops 999");
        let rig = Rig::new(&source).toggling(0, &[150]).toggling(18, &[160]);
        let rig = rig.with_volts(22, 170, 1.0);
        let start = first_set(rig.clone(), address, mask, 90) + 3;
        let rig = rig.with_volts(ADC0, start + 8, 2.5).with_volts(ADC0, start + 9, 0.0);
        assert_eq!(first_set(rig.clone(), 0x7A, ADIF, 90), start + 54, "trigger {select}");
        assert_eq!(result(&mut rig.run_to(1000)), 512, "the flag stays set, so no more follow");
    }
}

#[test]
fn a_flag_that_its_interrupt_clears_at_once_triggers_every_time() {
    let main = "put ADMUX, 0x40 $ put ADCSRB, 4 $ put ADCSRA, 0xA0 $ put TIMSK0, 1 $ put TCCR0B, 1
        sei $ 1: lds r17, ADCSRA $ sbrs r17, ADIF $ rjmp 1b $ sts ADCSRA, r17 $ inc r21 $ rjmp 1b";
    let rig = with_handler(&ATMEGA328P, "inc r20", main).run_to(256 * 20 + 150);
    assert_eq!([rig.reg(20), rig.reg(21)], [20, 20]);
}

#[test]
fn choosing_a_trigger_whose_flag_is_set_is_an_edge() {
    let source = "put TCCR0B, 1 $ nops 300 $ put ADCSRB, 2 $ put ADCSRA, 0xA0 $ nops 99
        lds r0, ADCSRA $ put ADCSRB, 4 $ nops 99 $ lds r1, ADCSRA";
    assert_eq!(Rig::new(source).run_to(600).avr.registers()[..2], [0xA0, 0xB0]);
}
