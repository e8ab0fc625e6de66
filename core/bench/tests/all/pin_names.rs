//! Pins by the names on their pinouts, and nets that only look like pins.

use bench::board::End;
use bench::{Board, suggest};

use crate::support::{board, c_program, replaced, run};

/// `parts` has a resistor for each `A^B`.
fn text(chip: &str, wiring: &str, parts: &str) -> String {
    let resistors = parts.split(';').filter_map(|part| part.split_once('^'));
    let resistors =
        resistors.map(|(a, b)| format!("{{ between = ['{a}', '{b}'], value = '10k' }}"));
    format!(
        "chip = '{chip}'\nclock = '16MHz'\nvcc = '5V'\nglass = 'lcd3'\nwiring = {{ {wiring} }}\n\
         resistor = [{}]",
        resistors.collect::<Vec<_>>().join(", ")
    )
}

fn pin_of(board: &Board, name: &str) -> Option<&'static str> {
    let number = board.nets[board.net(name).unwrap()].pin?;
    board.chip.spec().pins.iter().find(|pin| pin.number == number).map(|pin| pin.name)
}

/// As an electrode's pin, as the middle of a divider, and as both.
fn uses(chip: &str, name: &str) -> [String; 3] {
    let (wiring, divider) = (format!("COM1 = '{name}'"), format!("VCC^{name};{name}^GND"));
    [text(chip, &wiring, ""), text(chip, "", &divider), text(chip, &wiring, &divider)]
}

#[track_caller]
fn assert_is(chip: &str, name: &str, pin: &str) {
    for text in uses(chip, name) {
        assert_eq!(pin_of(&board(&text), name), Some(pin), "{text}");
    }
}

#[test]
fn a_divider_on_adc5_is_read() {
    let source = "int main() { ADMUX = 0x45; ADCSRA = 0xC7; while (ADCSRA & 0x40);
        put(ADC > 500 && ADC < 524 ? 'H' : 'X'); for (;;); }";
    let board = board(&text("atmega328p", "", "VCC^ADC5;ADC5^GND"));
    assert_eq!(run(board, &c_program(source).elf, 10).report().serial, "H");
}

#[test]
fn every_name_on_a_pinout_is_its_pin() {
    let x8 = "(PCINT14/RESET) PC6,(PCINT16/RXD) PD0,(PCINT17/TXD) PD1,(PCINT18/INT0) PD2,\
        (PCINT19/OC2B/INT1) PD3,(PCINT20/XCK/T0) PD4,(PCINT6/XTAL1/TOSC1) PB6,\
        (PCINT7/XTAL2/TOSC2) PB7,(PCINT21/OC0B/T1) PD5,(PCINT22/OC0A/AIN0) PD6,(PCINT23/AIN1) PD7,\
        (PCINT0/CLKO/ICP1) PB0,PB1 (OC1A/PCINT1),PB2 (SS/OC1B/PCINT2),PB3 (MOSI/OC2A/PCINT3),\
        PB4 (MISO/PCINT4),PB5 (SCK/PCINT5),PC0 (ADC0/PCINT8),PC1 (ADC1/PCINT9),PC2 (ADC2/PCINT10),\
        PC3 (ADC3/PCINT11),PC4 (ADC4/SDA/PCINT12),PC5 (ADC5/SCL/PCINT13)";
    let mega8 = "PB3 (MOSI/OC2),PC5 (ADC5/SCL),(XCK/T0) PD4,(ICP1) PB0,(XTAL1/TOSC1) PB6";
    let ch32v = "PD4/A7/UCK/T2CH1ETR/OPO/T1CH4ETR_,PD5/A5/UTX/T2CH4_/URX_,PD6/A6/URX/T2CH3_/UTX_,\
        PD7/NRST/T2CH4/OPP1/UCK_,PA1/OSCI/A1/T1CH2/OPN0,PA2/OSCO/A0/T1CH2N/OPP0/AETR2_,\
        PD0/T1CH1N/OPN1/SDA_/UTX_,PC0/T2CH3/UTX_/NSS_/T1CH3_,PD3/A4/T2CH2/AETR/UCTS/T1CH4_,\
        PD2/A3/T1CH1/T2CH3_/T1CH2N_,PD1/SWIO/AETR2/T1CH3N/SCL_/URX_,PC7/MISO/T1CH2_/T2CH2_/URTS_,\
        PC6/MOSI/T1CH1CH3N_/UCTS_/SDA_,PC5/SCK/T1ETR/T2CH1ETR_/SCL_/UCK_/T1CH3_,\
        PC4/A2/T1CH4/MCO/T1CH1CH2N_,PC3/T1CH3/T1CH1N_/UCTS_,\
        PC2/SCL/URTS/T1BKIN/AETR_/T2CH2_/T1ETR_,PC1/SDA/NSS/T2CH4_/T2CH1ETR_/T1BKIN_/URX_";
    for (chip, labels) in
        [("atmega328p", x8), ("atmega48", x8), ("atmega8", mega8), ("ch32v003", ch32v)]
    {
        for label in labels.split(',') {
            let names = label.split(['/', '(', ')', ' ']).filter(|name| !name.is_empty());
            let port = names.clone().find(|name| name.len() == 3 && name.starts_with('P')).unwrap();
            for name in names.filter(|name| !name.ends_with('_')).chain([label]) {
                assert_is(chip, &name.to_lowercase(), port);
            }
        }
    }
}

#[test]
fn other_usual_spellings_are_read() {
    for (chip, name, pin) in [
        ("atmega328p", "PB[3]", "PB3"),
        ("atmega328p", "PORTD.4", "PD4"),
        ("atmega328p", "/RESET", "PC6"),
        ("atmega328p", "~{SS}", "PB2"),
        ("atmega328p", "A4/SDA", "PC4"),
        ("atmega328p", "ADC5/SCL", "PC5"),
        ("atmega328p", "TX", "PD1"),
        ("atmega328p", "MOSI.", "PB3"),
        ("atmega328p", "ＰＢ３", "PB3"),
        ("atmega8", "ADC6", "ADC6"),
        ("atmega8", "aref", "AREF"),
        ("ch32v003", "ADC_IN7", "PD4"),
        ("ch32v003", "TIM2_CH4", "PD7"),
        ("ch32v003", "USART_RX", "PD6"),
        ("ch32v003", "I2C_SDA", "PC1"),
        ("ch32v003", "SDA_1", "PD0"),
        ("ch32v003", "NSS_", "PC0"),
    ] {
        assert_is(chip, name, pin);
    }
    let board = board(&text("atmega8", "", "PB0^AVCC;PB0^VDD;PB0^VSS;PB0^AGND"));
    let rails: Vec<End> = board.resistors.iter().map(|part| part.ends[1]).collect();
    assert_eq!(rails, [End::Vcc, End::Vcc, End::Ground, End::Ground]);
}

#[test]
fn what_looks_like_a_pin_and_is_none_is_refused() {
    for (chip, names, words) in [
        (
            "atmega328p",
            "PB8,PE0,PBO,ADC8,A8,D20,PCINT15,OC3A,OC2,INT2,T2,TXD1",
            "it has PB0 to PB7",
        ),
        ("atmega328p", "GPIO5,P1.0,PB.8,NRST,T1CH1,PC5 (ADC5/SLC)", "it has PB0 to PB7"),
        ("atmega328p", "MOS1,RESTE,XTL1,ADC", "it has PB0 to PB7"),
        ("atmega8", "PCINT13,OC2A,OC0A,CLKO", "it has PB0 to PB7"),
        ("ch32v003", "PA0,PB1,A8,T1CH5,T3CH1,XTAL1,AREF,ADC8", "it has PA1, PA2, PC0 to PC7"),
        ("ch32v003", "SDA_", "can be PC6 or PD0"),
        ("atmega328p", "PC5 (ADC4)", "PC5 is PC5, and ADC4 is PC4"),
    ] {
        for text in names.split(',').flat_map(|name| uses(chip, name)) {
            let message = Board::parse("a.toml", text.as_bytes()).expect_err(&text).message;
            assert!(message.contains(words) && !message.contains("mean"), "{message}");
        }
    }
    let slip = text("atmega328p", "COM1 = 'PBX'", "");
    let message = Board::parse("a.toml", slip.as_bytes()).unwrap_err().message;
    assert!(message.contains("only this one end") && !message.contains("mean"), "{message}");
}

#[test]
fn a_hint_never_proposes_another_pin() {
    let known = ["PB0", "PB4", "D8", "COM1", "SEG6"];
    for typed in ["PB8", "PE4", "D9", "PB", "COM5", "SEG7"] {
        assert_eq!(suggest::nearest(typed, known), None, "{typed}");
    }
    assert_eq!(suggest::nearest("CMO1", known), Some("COM1"));
    assert_eq!(suggest::nearest("pbo", known), Some("PB0"));
}

#[test]
fn a_net_that_works_under_a_pins_name_stays_its_own() {
    for name in ["SCL", "RESET", "T1", "ADC9", "A9", "/PB0", "PD3 filtered"] {
        let wiring = format!("SEG1 = '{name}', SEG6 = 'PC5'");
        let filtered = board(&text("atmega328p", &wiring, &format!("PD3^{name}")));
        assert_eq!((pin_of(&filtered, "SEG1"), filtered.net(name)), (None, filtered.net("SEG1")));
        let bias = format!("VCC^{name};{name}^GND;{name}^COM1;{name}^COM2");
        let biased = board(&text("atmega328p", "COM1 = 'PB0', COM2 = 'PB1'", &bias));
        assert_eq!(pin_of(&biased, name), None, "{name}");
    }
    let in_series = board(&text("atmega328p", "", "PC5^ADC5;ADC5^GND;VCC^AVCC;AVCC^PB0"));
    assert_eq!(["ADC5", "AVCC"].map(|name| pin_of(&in_series, name)), [None, None]);
}

#[test]
fn a_name_that_would_lead_nowhere_is_the_pin() {
    for (wiring, parts, name, pin) in [
        ("", "PD3^ADC5;ADC5^GND", "ADC5", "PC5"),
        ("COM1 = 'PB0'", "COM1^ADC5;ADC5^GND", "ADC5", "PC5"),
        ("SEG6 = 'PC5'", "VCC^ADC5;ADC5^GND", "ADC5", "PC5"),
        ("COM1 = 'OC1A'", "COM1^PB2", "COM1", "PB1"),
        ("COM1 = 'OC1A'", "OC1A^OC1B", "COM1", "PB1"),
        ("COM1 = 'OC1A'", "OC1A^mid;mid^VCC;mid^GND", "COM1", "PB1"),
    ] {
        assert_eq!(pin_of(&board(&text("atmega328p", wiring, parts)), name), Some(pin), "{parts}");
    }
}

#[test]
fn an_electrodes_name_comes_before_a_pins_function() {
    let text = text("atmega328p", "T0 = 'PC0', T1 = 'T0', SS = 'SS'", "T1^GND");
    let board = board(&replaced(&text, "'lcd3'", "{ matrix = \"T0 T1 SS\\nCOM1 1a 1b 1c\" }"));
    assert_eq!(
        ["T0", "T1", "SS"].map(|name| pin_of(&board, name)),
        ["PC0", "PC0", "PB2"].map(Some)
    );
}
