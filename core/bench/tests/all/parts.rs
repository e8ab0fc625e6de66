//! Gates, buttons, potentiometers and generators, against closed forms.

use bench::board::TextFile;
use bench::{Bench, Board, Input, Probe};
use mcu::Time;

use crate::support::*;

const FROZEN: &str = include_str!("frozen/board-format-1-parts.toml");
/// A program that does nothing.
const IDLE: &[u8] = &[0xFF, 0xCF];

fn wait(bench: &mut Bench, millis: u64) {
    bench.run_until(bench.now() + Time::from_millis(millis));
}

fn volts(bench: &Bench, net: &str) -> f64 {
    bench.voltage(Probe::node(bench.board().net(net).unwrap()))
}

#[test]
fn the_static_rig_puts_the_whole_supply_on_dark_segments_and_none_on_clear_ones() {
    let mut bench = start("static-xor");
    bench.run_until(Time::from_millis(12_500));
    let report = bench.report();
    assert_eq!((report.text.as_str(), report.frame_hz), ("12", Some(100.0)));
    assert!(report.segments.last().unwrap().contrast > 0.9, "the inverter's segment is dark");
    for segment in report.segments {
        let theory_v = if segment.contrast > 0.5 { 5.0 } else { 0.0 };
        assert!((segment.rms_v - theory_v).abs() < 0.02, "{segment:?}");
        assert!(segment.dc_v.abs() < 0.001, "{segment:?}");
    }
}

#[test]
fn firmware_sees_buttons_and_a_potentiometer() {
    let mut bench = start("voltmeter");
    for (input, text) in [
        (Input::Temperature(25.0), "150"),
        (Input::Potentiometer(0, 0.29), " 87"),
        (Input::Button(0, true), " 87"),
        (Input::Potentiometer(0, 0.64), " 87"),
        (Input::Button(0, false), "192"),
        (Input::Button(1, true), " 64"),
        (Input::Potentiometer(0, 7.0), "100"),
    ] {
        bench.apply(&input);
        wait(&mut bench, 400);
        assert_eq!(bench.text(), text, "{input:?}");
    }
}

#[test]
fn cold_glass_answers_later() {
    let mut bench = start("counter-interrupt");
    bench.apply(&Input::Temperature(-11.0));
    wait(&mut bench, 300);
    assert_eq!(bench.text(), "   ");
    bench.apply(&Input::Temperature(25.0));
    wait(&mut bench, 300);
    assert_eq!(bench.text(), "  0");
}

#[test]
fn the_frozen_example_of_every_part_keeps_its_meaning() {
    let mut bench = run(board(FROZEN), IDLE, 1001);
    let report = bench.report();
    let segment = |name: &str| report.segments.iter().find(|s| s.name == name).unwrap();
    // A quarter of the time at 4 V, and the rest at -1 V.
    assert!((segment("3d").rms_v - (16.0 / 4.0 + 0.75f64).sqrt()).abs() < 0.001);
    assert!((segment("3d").dc_v - 0.25).abs() < 0.001);
    assert!((report.frame_hz.unwrap() - 100.0).abs() < 1e-3);
    assert!((volts(&bench, "A0") - 1.25).abs() < 1e-6);
    let levels = |bench: &Bench| ["closed", "open", "PD4"].map(|net| volts(bench, net).round());
    assert_eq!(levels(&bench), [0.0, 5.0, 0.0]);
    bench.apply(&Input::Button(0, false));
    wait(&mut bench, 1);
    assert_eq!(levels(&bench), [5.0, 0.0, 5.0]);
}

#[test]
fn each_shape_of_generator_has_its_rms() {
    for (shape, share) in [("square", 1.0), ("sine", 0.5f64), ("triangle", 1.0 / 3.0)] {
        let board = board(&format!(
            "chip = 'atmega8'\nclock = '1MHz'\nvcc = 3\nglass = 'lcd3'
             generator = {{ output = 'COM4', inverse = 'SEG1', frequency = 100, shape = '{shape}' }}"
        ));
        let report = run(board, IDLE, 500).report();
        let probed = report.segments.iter().find(|segment| segment.name == "3a").unwrap();
        assert!((probed.rms_v / (3.0 * share.sqrt()) - 1.0).abs() < 0.001, "{shape}: {probed:?}");
        assert!(probed.dc_v.abs() < 0.001, "{shape}: {probed:?}");
    }
}

#[test]
fn a_gate_switches_when_its_input_crosses_half_the_supply() {
    let board = board_with(
        "[[resistor]]\nbetween = ['PD4', 'slow']\nvalue = '100k'
         [[capacitor]]\nbetween = ['slow', 'GND']\nvalue = '10n'
         [[inverter]]\ninput = 'slow'\noutput = 'PD2'",
    );
    let image = c_program(
        "int main() { _delay_us(9); PORTD = DDRD = 1 << 4; TCCR1B = 1;
                      while (PIND & 1 << 2); print(TCNT1); for (;;); }",
    );
    let mut whole = run(board.clone(), &image.hex, 2);
    let cycles = 16e6 * 100_040.0 * 10.004e-9 * (1.0f64 / 0.49).ln();
    assert!((numbers(&whole)[0] as f64 - cycles).abs() < 8.0, "{:?}", numbers(&whole));

    let mut sliced = run(board, &image.hex, 0);
    (0..2000).for_each(|step| sliced.run_until(Time::from_nanos(step * 997)));
    whole.run_until(Time::from_millis(3));
    sliced.run_until(Time::from_millis(3));
    assert_eq!(whole.report(), sliced.report());
}

#[test]
fn a_ring_of_gates_is_slowed_with_a_warning() {
    let ring = ["'r1', output = 'r2'", "'r2', output = 'r3'", "'r3', output = 'r1'"];
    let ring = ring.map(|gate| format!("{{ input = {gate} }}")).join(", ");
    let bench = run(board(&format!("inverter = [{ring}]\n{}", default_board_text())), IDLE, 50);
    assert!(bench.findings().iter().any(|finding| finding.message.contains("over a megahertz")));
}

#[test]
fn a_fault_in_a_part_gets_its_line() {
    for (from, to, words) in [
        ("wiper", "whiper", "did you mean `wiper`?"),
        ("\"25%\"\n\n[[button", "\"125%\"\n\n[[button", "outside the range"),
        ("output = \"PD4\"", "output = \"GND\"", "cannot go to a rail"),
        ("output = \"open\"", "output = \"closed\"", "its own input"),
        ("\"square\"", "\"sqare\"", "did you mean `square`?"),
        ("name = \"Mode\"", "name = \"level\"", "is taken"),
        ("latching = true", "latching = 1", "true or false"),
    ] {
        let error = Board::parse("b", replaced_first(FROZEN, from, to).as_bytes()).unwrap_err();
        assert!(error.message.contains(words) && error.line.is_some(), "{error}");
    }
}

#[test]
fn a_glass_file_is_found_by_its_path_and_has_its_own_lines() {
    let file = |name: &str, text: &str| TextFile { name: name.into(), text: text.into() };
    let main = file("b.toml", &replaced(default_board_text(), "\"lcd3\"", "'glass/Mine.toml'"));
    let with = |glass: &str| Board::from_files(&[main.clone(), file("mine.toml", glass)]);
    let board = with("base = 'lcd3'\nv10 = 1").unwrap();
    assert_eq!((board.glass.optics.v10, board.files.len()), (1.0, 3));
    assert_eq!(Board::from_files(&board.files).unwrap(), board);
    assert!(
        with("base = 'lcd3'\nv1 = 1").unwrap_err().to_string().starts_with("glass/Mine.toml:2")
    );
    assert!(with("base = 'mine.toml'").unwrap_err().message.contains("based on each other"));
    assert!(Board::from_files(&[main]).unwrap_err().message.contains("is missing"));
}
