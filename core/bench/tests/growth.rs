//! Reading ten times the input costs at most about ten times as much. A program of its own, to have
//! the heap to itself. `docs/development.md` counts the instructions of the same calls.

use std::alloc::System;

use bench::test_file::TestFile;
use bench::value::{self, Unit};
use bench::{Board, DEFAULT_BOARD, Firmware, Input, Link, Sample};
use mcu::Time;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use toolchain::Build;

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const BOARD_START: &str = "chip = 'atmega328p'\nclock = '8MHz'\nvcc = 3\n";

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// The allocations and their bytes.
#[inline(never)]
fn cost_of_reading(input: &[u8], read: &dyn Fn(&[u8])) -> [usize; 2] {
    let region = Region::new(HEAP);
    read(input);
    let change = region.change();
    [change.allocations + change.reallocations, change.bytes_allocated]
}

fn grows_no_faster<T: AsRef<[u8]>>(
    name: &str,
    usual: usize,
    make: impl Fn(usize) -> T,
    read: &dyn Fn(&[u8]),
) {
    let [small, large] = [usual, 10 * usual].map(|size| cost_of_reading(make(size).as_ref(), read));
    let ratios = [0, 1].map(|index| large[index] as f64 / small[index] as f64);
    println!("{name}: allocations ×{:.1}, bytes ×{:.1}", ratios[0], ratios[1]);
    // A list that doubles may have up to twice the room that it needs.
    assert!(ratios[0] <= 11.0 && ratios[1] <= 16.0, "{name}: from {small:?} to {large:?}");
}

#[test]
fn each_reader_at_ten_times_the_usual_size() {
    let board = Board::built_in(DEFAULT_BOARD).unwrap();
    let (_, counter) = Sample::named("counter-interrupt").unwrap().load().unwrap();

    let firmware = |bytes: &[u8]| drop(Firmware::load("a", bytes, &board).unwrap());
    let image = |bytes: usize| Firmware::load("a.bin", &vec![1; bytes], &board).unwrap();
    grows_no_faster("hex", 3_000, |bytes| image(bytes).flash_hex(), &firmware);
    grows_no_faster("rom", 1_500, |words| lines(words, |at| format!("{at:06X}:C047")), &firmware);
    let elf = |functions: usize| {
        let bodies = lines(functions, |n| format!("void f{n}(void) {{\n v += {n};\n v ^= 5;\n}}"));
        let calls = lines(functions, |n| format!("f{n}();"));
        let source = format!("volatile int v;\n{bodies}int main(void) {{\n{calls}}}");
        let build = Build::avr("atmega328p", 8_000_000).flag("-gdwarf-4").flag("-fno-inline");
        build.source("a.c", &source).unwrap().elf
    };
    grows_no_faster("elf", 40, elf, &firmware);

    let board_file = |bytes: &[u8]| drop(Board::parse("a.toml", bytes).unwrap());
    let ladder = |rungs: usize| {
        let part = |kind: &str, n: usize, far: String, value: &str| {
            format!("[[{kind}]]\nbetween = ['rung{n}', '{far}']\nvalue = '{value}'\n")
        };
        let parts = lines(rungs, |n| {
            part("resistor", n, format!("rung{}", (n + 1) % rungs), "1k")
                + &part("capacitor", n, "GND".into(), "1n")
        });
        format!("{BOARD_START}glass = 'lcd3'\n{parts}")
    };
    grows_no_faster("board", 10, ladder, &board_file);
    let glass = |digits: usize| {
        let cell = |n: usize, stroke: &str| format!(" {}{stroke}", n + 1);
        let row = |com: usize| {
            let stroke = ["a", "b", "c", "d", "e", "f", "g", "DP"][com];
            format!("COM{com}{}", (0..digits).map(|n| cell(n, stroke)).collect::<String>())
        };
        let header: String = (0..digits).map(|n| cell(n, "")).collect();
        let shapes = lines(digits, |n| format!("{}a = 'M0 0{}'", n + 1, "q1 1 2 0".repeat(20)));
        let rows = lines(8, row);
        format!(
            "{BOARD_START}[glass]\nmatrix = '''PIN{header}\n{rows}'''\n[glass.shapes]\n{shapes}"
        )
    };
    grows_no_faster("glass", 4, glass, &board_file);

    let test = |steps: usize| {
        let step = |n| format!("[[step]]\nwait = '1s'\ntext = '{n}'\ndark = ['1a', '2b']");
        format!("firmware = 'a'\n{}", lines(steps, step))
    };
    let load = |_: &_| Ok((board.clone(), counter.clone()));
    grows_no_faster("test", 100, test, &|bytes| drop(TestFile::parse("a", bytes, &load).unwrap()));

    grows_no_faster("values", 5, |digits| format!("0.{} kΩ", "7".repeat(digits)), &|bytes| {
        value::parse(str::from_utf8(bytes).unwrap(), Unit::Ohms).unwrap();
    });

    let link = |count: usize| {
        let input =
            |n: usize| (Time::from_millis((n * n) as u64), Input::Vcc(3.0 + n as f64 / 1e4));
        let inputs = (0..count).map(input).collect();
        Link { inputs, ..Link::new(board.clone(), image(3 * count)) }.encode().unwrap()
    };
    grows_no_faster("link", 1_000, link, &|bytes| {
        Link::decode(str::from_utf8(bytes).unwrap()).unwrap();
    });
}
