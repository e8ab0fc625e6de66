//! Files as the first release wrote or accepted them. The tests of boards, glasses, parts and
//! links read the rest of `frozen/`.

use bench::board::{End, Shape};
use bench::lesson::{Lesson, Step};
use bench::{Bench, Firmware, Link};

use crate::support::{board, replaced};

const LESSON: &str = include_str!("frozen/lesson-format-1.toml");

fn judged(step: &Step, vcc_v: f64) -> Result<(), String> {
    let firmware = Firmware::load(step.sample.name, step.sample.image, &step.board).unwrap();
    let mut bench = Bench::new(step.board.clone(), firmware);
    bench.set_vcc(vcc_v);
    step.judge(&bench, step.segment.unwrap())
}

#[test]
fn a_board_keeps_its_fuses_and_generators() {
    let board = board(include_str!("frozen/board-format-1-more.toml"));
    let fuses = board.fuses.unwrap();
    // A crystal sets CKSEL and SUT, and a boot section of 512 bytes sets BOOTSZ.
    assert_eq!([fuses.low, fuses.high, fuses.extended, fuses.lock], [0xFF, 0xDF, 0xFD, 0xFC]);
    assert_eq!(board.pins.pull_down_ohms, 45e3);
    let generators: Vec<_> = board.generators.iter().map(|g| (g.shape, g.hz, g.inverse)).collect();
    let inverse = Some(board.net("SEG1").unwrap());
    assert_eq!(generators, [(Shape::Sine, 50.0, inverse), (Shape::Triangle, 200.0, None)]);
}

#[test]
fn a_link_keeps_its_fuses() {
    let link = Link::decode(include_str!("frozen/link-1-fuses.segscope")).unwrap();
    assert_eq!(link.firmware.fuses(), [0xFF, 0xDE, 0xFD]);
    let mut bench = link.start();
    bench.run_until(link.moment);
    assert_eq!(bench.report().serial, "F");
}

#[test]
fn a_lesson_keeps_its_steps() {
    let lesson = Lesson::parse("supply", LESSON.as_bytes()).unwrap();
    assert_eq!([&lesson.title, &lesson.summary], ["Supply", "Two steps"]);
    let [first, second] = &lesson.steps[..] else { panic!("{} steps", lesson.steps.len()) };
    let words = [&first.title, &first.text, &first.task, &first.done];
    assert_eq!(words, ["Faint", "It is faint.", "Raise VCC.", "Good."]);
    assert_eq!((first.vcc_v, first.speed), (Some(2.0), 0.1));
    assert_eq!(first.tab.as_deref(), Some("Findings"));
    assert!(first.stacked && first.stain && first.code);
    assert_eq!(first.board.glass.segments[first.segment.unwrap()].name, "1b");
    assert_eq!(first.board.resistors.iter().filter(|part| part.value == 47e3).count(), 1);
    let added = first.board.resistors.last().unwrap();
    assert_eq!((added.ends[1], added.value), (End::Ground, 1e3));
    assert_eq!([first.sample.name, second.sample.name], ["lesson-knob"; 2]);
    assert_eq!(second.board.generators[0].hz, 100.0);
}

#[test]
fn a_lesson_keeps_its_checks() {
    let steps = |text: &str| Lesson::parse("supply", text.as_bytes()).unwrap().steps;
    assert!(judged(&steps(LESSON)[0], 2.0).unwrap_err().ends_with("Supply."));
    for step in steps(LESSON) {
        assert_eq!(judged(&step, 3.0), Ok(()));
    }
    for (step, old, new, hint) in [
        (0, "427", "428", "Text."),
        (1, "3V ± 1%", "2V ± 1%", "RMS."),
        (1, "> 90%", "< 10%", "Contrast."),
        (1, "< 50mV", "> 1V", "DC."),
        (1, "[99, 101]", "[49, 51]", "Rate."),
    ] {
        let fault = judged(&steps(&replaced(LESSON, old, new))[step], 3.0).unwrap_err();
        assert!(fault.ends_with(hint), "{fault}");
    }
}
