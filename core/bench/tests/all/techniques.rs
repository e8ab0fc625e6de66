//! Other ways that people drive glass. Step orders and dead time are in `drive_variants`.

use bench::{Board, Firmware, Report};
use mcu::Time;
use toolchain::Build;

use crate::spice::deck::assert_agreement;
use crate::support::*;

/// Shows 427 on the lcd3 wiring, after running `set_up`.
fn shows_427(order: &str, set_up: &str) -> Vec<u8> {
    let source = replaced(
        include_str!("firmware/variants.c"),
        "DDRC = 0x3F;",
        &format!("DDRC = 0x3F; {set_up}"),
    );
    let build = Build::avr("atmega328p", 16_000_000).define("ORDER", order);
    build.define("STEP_US", 500).source("variants.c", &source).unwrap().hex
}

const FOUR_COMS: &str = "1,0,3,2,5,4,7,6";

fn without_dividers() -> &'static str {
    default_board_text().split("[[resistor]]").next().unwrap()
}

fn resistor(from: &str, to: &str, value: &str) -> String {
    format!("[[resistor]]\nbetween = ['{from}', '{to}']\nvalue = '{value}'\n")
}

fn each_com(part: impl Fn(&str) -> String) -> String {
    ["COM1", "COM2", "COM3", "COM4"].map(part).concat()
}

#[track_caller]
fn assert_levels(report: &Report, on_v: f64, off_v: f64, dc_v: f64) {
    for segment in &report.segments {
        let theory_v = if segment.contrast > 0.5 { on_v } else { off_v };
        assert!((segment.rms_v - theory_v).abs() < 0.01 * theory_v.max(1.0), "{segment:?}");
        assert!((segment.dc_v - dc_v).abs() < 0.005, "{segment:?}");
    }
}

fn against_ngspice(case: &str, board: Board, image: &[u8], millis: u64) {
    let firmware = Firmware::load(case, image, &board).unwrap();
    assert_agreement(case, board, firmware, Time::from_millis(millis));
}

#[test]
fn unequal_dividers_leave_dc() {
    let dividers = each_com(|com| resistor(com, "VCC", "10k") + &resistor(com, "GND", "8k2"));
    let board = board(&format!("{}{dividers}", without_dividers()));
    let report = run(board, &shows_427(FOUR_COMS, ""), 600).report();
    let idle_v: f64 = 3.0 * 8.2 / 18.2;
    let idle_v2 = 0.75 * (idle_v.powi(2) + (3.0 - idle_v).powi(2)) / 2.0;
    assert_eq!(report.text, "427");
    assert_levels(&report, (2.25 + idle_v2).sqrt(), idle_v2.sqrt(), 0.75 * (idle_v - 1.5));
}

#[test]
fn a_shared_series_resistor() {
    let dividers = each_com(|com| resistor(com, "top", "100k") + &resistor(com, "GND", "110k"));
    let board =
        board(&format!("{}{dividers}{}", without_dividers(), resistor("top", "VCC", "2k5")));
    let image = shows_427(FOUR_COMS, "");
    assert_eq!(run(board.clone(), &image, 600).text(), "427");
    against_ngspice("shared resistor", board, &image, 22);
}

#[test]
fn one_third_duty() {
    let matrix = "SEG1 SEG2 SEG3\\nCOM1 1a 1d -\\nCOM2 1b 1e 1c\\nCOM3 1f - 1g";
    let kept = |line: &&str| !["COM4", "SEG4", "SEG5", "SEG6"].iter().any(|e| line.starts_with(e));
    let head = without_dividers().lines().filter(kept).collect::<Vec<_>>().join("\n");
    let dividers =
        ["COM1", "COM2", "COM3"].map(|c| resistor(c, "VCC", "10k") + &resistor(c, "GND", "10k"));
    let head = replaced(&head, "\"lcd3\"", &format!("{{ matrix = \"{matrix}\" }}"));
    let image = c_program(
        "const char dark[] = { 0, 5, 5 };
         int main() { DDRC = 7; for (;;) for (char step = 0; step < 6; step++) {
             char com = step / 2, high = step & 1;
             PORTB = 0; DDRB = 1 << com; PORTB = high << com; PORTC = dark[com] ^ high * 7;
             _delay_ms(3); } }",
    );
    let report = run(board(&format!("{head}\n{}", dividers.concat())), &image.hex, 600).report();
    assert_eq!(report.text, "4");
    assert!((report.frame_hz.unwrap() * 0.018 - 1.0).abs() < 0.01);
    assert_levels(&report, 3.0 * 0.707, 3.0 * 0.408, 0.0);
}

#[test]
fn static_glass_straight_on_the_pins() {
    let wiring: String = (0..7).map(|bit| format!("SEG{} = 'PD{bit}'\n", bit + 1)).collect();
    let board = board(&format!(
        "chip = 'atmega328p'\nclock = '16MHz'\nvcc = 3
         glass.matrix = \"SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7\\nCOM 1a 1b 1c 1d 1e 1f 1g\"
         [wiring]\nCOM = 'PD7'\n{wiring}"
    ));
    let image =
        c_program("int main() { DDRD = 255; for (PORTD = 0x6D;; PIND = 255) _delay_ms(8); }");
    let report = run(board, &image.hex, 600).report();
    assert_eq!(report.text, "5");
    assert_levels(&report, 3.0, 0.0, 0.0);
}

#[test]
fn unused_electrodes_left_floating() {
    let text =
        replaced(&replaced(default_board_text(), "SEG5 = \"PC4\"", ""), "SEG6 = \"PC5\"", "");
    let image = shows_427(FOUR_COMS, "");
    assert_eq!(run(board(&text), &image, 600).text(), " 27");
    against_ngspice("floating SEGs", board(&text), &image, 22);
}

#[test]
fn pwm_into_an_rc_as_the_middle_level() {
    let filter =
        resistor("PD3", "mid", "1k") + "[[capacitor]]\nbetween = ['mid', 'GND']\nvalue = '470n'\n";
    let text =
        format!("{}{filter}{}", without_dividers(), each_com(|com| resistor(com, "mid", "100k")));
    let image = shows_427(FOUR_COMS, "DDRD = 8; OCR2B = 127; TCCR2A = 0x23; TCCR2B = 1;");
    let report = run(board(&text), &image, 400).report();
    assert_eq!(report.text, "427");
    assert_levels(&report, 1.984, 1.299, 0.0);
    against_ngspice("PWM bias", board(&text), &image, 18);
}

#[test]
fn an_i2c_bus_with_pull_ups_and_no_slave_answers_nack() {
    let pull_ups = resistor("A4", "VCC", "4k7") + &resistor("A5", "VCC", "4k7");
    let sketch = "#include <Wire.h>
        void setup() { Serial.begin(115200); Wire.begin(); Wire.beginTransmission(0x38);
                       Serial.print(Wire.endTransmission()); }
        void loop() {}";
    let image = Build::avr("atmega328p", 16_000_000).source("scan.ino", sketch).unwrap();
    // Wire's code for an address that is not acknowledged.
    assert_eq!(numbers(&run(board_with(&pull_ups), &image.hex, 5)), [2]);
}

#[test]
fn idle_coms_dithered_between_pull_up_and_pull_down() {
    let board = board(include_str!("../../../../peers/workloads/dithering.toml"));
    let image = |toggles: u32| {
        let build = Build::ch32v(24_000_000).define("TOGGLES_PER_STEP", toggles);
        build.source("t.c", include_str!("../../../../peers/workloads/dithering.c")).unwrap().hex
    };
    let report = run(board.clone(), &image(1200), 300).report();
    assert_eq!(report.text, "427");
    assert!((report.frame_hz.unwrap() - 62.5).abs() < 6.0, "{:?}", report.frame_hz);
    assert_levels(&report, 1.984, 1.299, 0.0);
    against_ngspice("dithering", board, &image(30), 2);
}
