//! Correct 1/4-duty drives of many kinds all read right, and measure as theory says.

use bench::{Bench, Board, Firmware};
use mcu::Time;
use toolchain::Build;

const HIGH_FIRST: &str = "1,0,3,2,5,4,7,6";
const BY_FRAME: &str = "1,3,5,7,0,2,4,6";

fn build() -> Build {
    Build::avr("atmega328p", 16_000_000)
}

/// `active` is the share of the time that is not dead. VCC is raised to make up for the rest.
fn check(case: &str, elf: &[u8], step_s: f64, active: f64, most_dc_v: f64) -> Bench {
    let mut board = Board::built_in("lcd3-atmega328p").unwrap();
    board.vcc_v = 3.0 / active.sqrt();
    let firmware = Firmware::load(case, elf, &board).unwrap();
    let mut bench = Bench::new(board, firmware);
    for stop_ms in [700, 733, 1501] {
        bench.run_until(Time::from_millis(stop_ms));
        let report = bench.report();
        assert_eq!(report.text, "427", "{case}");
        let frame_hz = report.frame_hz.unwrap_or_default();
        assert!((frame_hz * 8.0 * step_s - 1.0).abs() < 0.01, "{case}: {frame_hz} Hz");
        for segment in report.segments {
            let theory_v = if segment.contrast > 0.5 { 1.984 } else { 1.299 };
            assert!((segment.rms_v / theory_v - 1.0).abs() < 0.01, "{case}: {segment:?}");
            assert!(segment.dc_v.abs() < most_dc_v, "{case}: {segment:?}");
        }
    }
    bench
}

fn check_stores(order: &str, step_us: u32, dead_us: u32, dead_level: &str) {
    let build = build().define("ORDER", order).define("STEP_US", step_us);
    let build = build.define("DEAD_US", dead_us).define("DEAD_LEVEL", dead_level);
    let image = build.source("variants.c", include_str!("firmware/variants.c")).unwrap();
    let case = format!("{order}; {step_us} µs, {dead_us} µs dead at {dead_level}");
    let whole_us = f64::from(step_us + dead_us);
    check(&case, &image.elf, whole_us * 1e-6, f64::from(step_us) / whole_us, 0.005);
}

#[test]
fn any_order_of_steps() {
    check_stores(HIGH_FIRST, 2000, 0, "0");
    check_stores(BY_FRAME, 2000, 0, "0");
    let mut random = fastrand::Rng::with_seed(2);
    for dead_us in [0, 0, 0, 1000, 1000, 1000] {
        let mut steps = ["0", "1", "2", "3", "4", "5", "6", "7"];
        random.shuffle(&mut steps);
        check_stores(&steps.join(","), 1500, dead_us, "level");
    }
}

#[test]
fn any_length_of_step() {
    for step_us in [500, 777, 4000, 7000] {
        check_stores(HIGH_FIRST, step_us, 0, "0");
    }
}

#[test]
fn dead_time_at_either_rail_or_both() {
    for order in [HIGH_FIRST, BY_FRAME] {
        for dead_level in ["0", "1", "level", "!level", "index%2"] {
            check_stores(order, 900, 1600, dead_level);
        }
    }
}

#[test]
fn steps_timed_by_millis() {
    // millis() jumps three times in 128 ms, each time cutting 1.024 ms from a step. Those can be
    // the same steps every time: one at 3 V and two at 1.5 V.
    const MAX_DC_V: f64 = 6.0 * 1.024 / 128.0;
    // The 60 µs that digitalWrite spends on a step's pins would really move a short step's RMS.
    for (step_ms, by_port) in [(1, 1), (2, 1), (3, 1), (4, 0), (5, 0)] {
        let build = build().define("STEP_MS", step_ms).define("BY_PORT", by_port);
        let image = build.source("polled.ino", include_str!("firmware/polled.ino")).unwrap();
        let bench =
            check(&format!("{step_ms} ms"), &image.elf, f64::from(step_ms) * 1e-3, 1.0, MAX_DC_V);
        assert!(bench.report().serial.starts_with("0101"));
    }
}
