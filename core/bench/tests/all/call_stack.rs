//! The call stack and the variables. What is expected stands in the test programs' source.

use bench::{Bench, Board, CallStack, Checkpoints, Firmware, Place, Probe, Variable};
use mcu::Time;
use toolchain::Build;

use crate::support::*;

const SOURCE: &str = include_str!("firmware/variables.c");
const FILE: &str = "variables.c";

fn avr(flags: &[&str]) -> (Board, Build) {
    let build = Build::avr("atmega328p", 16_000_000);
    (default_board(), flags.iter().fold(build, |build, flag| build.flag(flag)))
}

fn ch32v(flags: &[&str]) -> (Board, Build) {
    let build = flags.iter().fold(Build::ch32v(24_000_000), |build, flag| build.flag(flag));
    (Board::built_in("lcd3-ch32v003").unwrap(), build)
}

fn builds_with_dwarf() -> [(Board, Build); 7] {
    [
        avr(&["-gdwarf-2"]),
        avr(&["-gdwarf-4", "-flto"]),
        avr(&["-gdwarf-4", "-mcall-prologues"]),
        avr(&["-gdwarf-4", "-O0"]),
        ch32v(&[]),
        ch32v(&["-flto", "-msave-restore"]),
        ch32v(&["-O0", "-gdwarf-4"]),
    ]
}

fn line_of(source: &str, mark: &str) -> u32 {
    source.lines().position(|line| line.contains(&format!("/* {mark} */"))).unwrap() as u32 + 1
}

fn stopped((board, build): &(Board, Build), file: &str, source: &str, mark: &str) -> Bench {
    let mut bench = run(board.clone(), &build.source(file, source).unwrap().elf, 0);
    bench.break_at(&[Place { file: file.into(), line: line_of(source, mark) }]);
    bench.run_until(Time::from_millis(200));
    assert!(bench.stop().is_some(), "{build:?} does not reach {mark}");
    bench.clear_traps();
    bench
}

fn functions(stack: &CallStack) -> Vec<&str> {
    stack.frames.iter().map(|frame| frame.function.as_deref().unwrap_or("?")).collect()
}

#[track_caller]
fn find<'a>(variables: &'a [Variable], name: &str) -> &'a Variable {
    let found: Vec<_> = variables.iter().filter(|variable| variable.name == name).collect();
    assert_eq!(found.len(), 1, "{name} in {variables:#?}");
    found[0]
}

#[track_caller]
fn local<'a>(stack: &'a CallStack, frame: usize, name: &str) -> &'a str {
    &find(stack.frames[frame].variables.as_ref().unwrap(), name).value
}

#[test]
fn each_frame_has_its_line_and_its_variables() {
    for target in builds_with_dwarf() {
        println!("{:?}", target.1);
        let stack = stopped(&target, FILE, SOURCE, "leaf").call_stack();
        assert_eq!(functions(&stack), ["leaf", "wrapper", "middle", "main"]);
        for (frame, name) in stack.frames.iter().zip(functions(&stack)) {
            assert_eq!(frame.place, Some(Place { file: FILE.into(), line: line_of(SOURCE, name) }));
            assert_eq!(frame.is_inlined, name == "wrapper");
        }
        assert!(stack.reaches_main && !stack.is_cut_short);
        assert_eq!(local(&stack, 0, "amount"), "601");
        assert_eq!(local(&stack, 0, "calls"), "40");
        assert!(local(&stack, 2, "digits").starts_with("{7, 8, 9, 0, "));
        assert_eq!(local(&stack, 3, "round"), "300");
        // An optimiser may keep only the low bytes of these.
        for (frame, name, value) in [(1, "twice", "600"), (2, "count", "300"), (2, "spent", "0")] {
            let found = local(&stack, frame, name);
            assert!(found == value || found == "optimised away", "{name} is {found}");
        }
    }
}

#[test]
fn globals_are_written_as_their_types_have_them() {
    for target in [avr(&["-gdwarf-2"]), avr(&["-gdwarf-4", "-flto"]), ch32v(&[]), ch32v(&["-flto"])]
    {
        println!("{:?}", target.1);
        let globals = stopped(&target, FILE, SOURCE, "leaf").call_stack().globals;
        for (name, type_name, value) in [
            ("below", "int32_t", "-100000"),
            ("wide", "uint64_t", "78187493530"),
            ("ready", "_Bool", "true"),
            ("letter", "char", "'A'"),
            ("ratio", "float", "1.5"),
            ("mode", "Mode", "BACK"),
            ("title", "char[8]", r#""a\"b\n""#),
            ("grid", "uint8_t[2][3]", "{{1, 2, 3}, {4, 5, 200}}"),
            ("nowhere", "Point*", "NULL"),
            ("table", "uint16_t[3]", "{10, 20, 300}"),
        ] {
            let found = find(&globals, name);
            assert_eq!((found.type_name.as_str(), found.value.as_str()), (type_name, value));
        }
        let shape = &find(&globals, "shape").parts;
        assert_eq!(find(shape, "sides").value, "5");
        assert_eq!(find(shape, "tilt").value, "-9");
        assert_eq!(find(shape, "label").note, "\"kite\"");
        assert_eq!(find(&globals, "corner").parts[0].value, "{x = -3, y = 4}");
        assert_eq!(find(&globals, "hook").note, "leaf");
        assert!(globals.iter().all(|it| it.name != "never_used" || it.value == "optimised away"));
        assert!(globals.iter().all(|it| SOURCE.contains(&it.name)), "{globals:#?}");
    }
}

#[test]
fn a_value_that_is_nowhere_says_so() {
    for target in [avr(&["-gdwarf-4"]), ch32v(&[])] {
        let stack = stopped(&target, FILE, SOURCE, "leaf").call_stack();
        assert_eq!(local(&stack, 2, "spent"), "optimised away");
        assert_eq!(find(&stack.globals, "never_used").value, "optimised away");
        let stack = stopped(&target, FILE, SOURCE, "entry").call_stack();
        assert_eq!(local(&stack, 0, "count"), "300");
        assert_eq!(local(&stack, 0, "digits"), "not on the stack here");
    }
}

#[test]
fn the_callers_are_right_at_every_instruction_of_prologues_and_epilogues() {
    for target in [avr(&["-gdwarf-4"]), avr(&["-gdwarf-4", "-O0"]), ch32v(&[]), ch32v(&["-O0"])] {
        let mut bench = stopped(&target, FILE, SOURCE, "entry");
        let mut steps = 0;
        while let stack = bench.call_stack()
            && functions(&stack) != ["main"]
        {
            let names = functions(&stack);
            assert!(names.ends_with(&["middle", "main"]), "{names:?} at {:#x}", bench.pc());
            assert_eq!(local(&stack, names.len() - 1, "round"), "300", "at {:#x}", bench.pc());
            bench.step(Time::NEVER);
            steps += 1;
        }
        assert!(steps > 40);
    }
}

#[test]
fn stabs_gives_lines_and_callers_but_no_variables() {
    let mut bench = stopped(&avr(&["-gstabs"]), FILE, SOURCE, "leaf");
    let stack = bench.call_stack();
    assert_eq!(functions(&stack), ["leaf", "middle", "main"]);
    let lines = stack.frames.iter().map(|frame| frame.place.as_ref().unwrap().line);
    assert!(lines.eq(["leaf", "wrapper", "main"].map(|mark| line_of(SOURCE, mark))));
    assert!(stack.globals.is_empty() && stack.frames.iter().all(|it| it.variables.is_none()));
    assert_eq!(bench.firmware().symbols().own_lines.files(), [FILE]);
}

#[test]
fn a_sketch_is_followed_through_an_interrupt_and_a_core_without_debug_information() {
    const SKETCH: &str = "
        struct Base { int id = 3; };
        struct Meter : Base {
          long total = 70000;
          __attribute__((noinline, noclone)) void add(const __FlashStringHelper *why, byte &step) {
            total += step + pgm_read_byte(why); /* add */
          }
        } meter;
        byte step = 2;
        ISR(TIMER2_OVF_vect) { meter.add(F(\"tick\"), step); }
        void setup() { delay(1); TIFR2 = 1; TIMSK2 = 1; }
        void loop() {
          delay(100); /* loop */
          step++;
        }";
    let mut bench = stopped(&avr(&["-gdwarf-4"]), "a.ino", SKETCH, "add");
    let stack = bench.call_stack();
    let names = functions(&stack);
    assert!(names.starts_with(&["Meter::add", "__vector_9"]), "{names:?}");
    assert!(names.ends_with(&["delay", "loop", "main"]), "{names:?}");
    assert!(stack.frames[2].is_interrupted);
    assert_eq!(stack.frames[names.len() - 2].place.as_ref().unwrap().line, line_of(SKETCH, "loop"));
    let variables = stack.frames[0].variables.as_ref().unwrap();
    assert_eq!(find(variables, "why").note, "\"tick\"");
    assert_eq!(find(variables, "step").parts[0].value, "2");
    assert_eq!(find(variables, "this").parts[0].value, "{Base = {id = 3}, total = 70000}");
    assert_eq!(stack.globals.len(), 2, "{:#?}", stack.globals);
}

const CH32V_BLINK: &str = "
    #define REGISTER(address) (*(volatile unsigned *)(address))
    volatile unsigned ticks, divisor = 7;
    __attribute__((interrupt)) void systick_handler(void) {
        REGISTER(0xE000F004) = 0; /* handler */
        ticks++;
    }
    __attribute__((noinline)) void wait(int rounds) {
        while (rounds--) ticks = 100000 % divisor; /* wait */
    }
    int main(void) {
        REGISTER(0x40021018) = 0x10;
        REGISTER(0x40011000) = 0x11111111;
        REGISTER(0xE000F010) = 2000;
        REGISTER(0xE000F000) = 0xF;
        REGISTER(0xE000E100) = 1 << 12;
        for (;;) {
            REGISTER(0x4001100C) = 0xFF; /* rise */
            wait(100);
            REGISTER(0x4001100C) = 0;
            wait(100);
        }
    }";

#[test]
fn a_ch32v003_is_followed_through_an_interrupt_and_through_division() {
    let mut bench = stopped(&ch32v(&[]), "a.c", CH32V_BLINK, "handler");
    let stack = bench.call_stack();
    assert!(stack.frames[1].is_interrupted && stack.reaches_main, "{stack:#?}");
    let mut in_library = 0;
    for _ in 0..300 {
        bench.step(Time::NEVER);
        let stack = bench.call_stack();
        if functions(&stack)[0].starts_with("__") {
            assert!(functions(&stack).ends_with(&["wait", "main"]), "{:?}", functions(&stack));
            assert_eq!(bench.place(&["a.c"]).unwrap().line, line_of(CH32V_BLINK, "wait"));
            in_library += 1;
        }
    }
    assert!(in_library > 50);
}

#[test]
fn an_edge_of_a_ch32v003_leads_to_its_line() {
    let source = replaced(CH32V_BLINK, "= 1 << 12", "= 0");
    let mut bench = stopped(&ch32v(&[]), "a.c", &source, "wait");
    let rise = bench.now();
    bench.run_until(rise + Time::from_millis(20));
    let probe = Probe::node(bench.board().net("PC0").unwrap());
    let cause = bench.cause_of_edge(probe, rise, &["a.c"], &Checkpoints::default());
    assert_eq!(cause.unwrap().line, line_of(&source, "rise"));
}

#[test]
fn an_assemblers_local_labels_are_no_names() {
    let source = "int main(void) { for (;;) __asm__(\"nop\\nQ0q: nop\\nQ1qq1: nop\"); }";
    let mut elf = c_program(source).elf;
    for (old, new) in [(&b"Q0q\0"[..], &b"L0\x01\0"[..]), (b"Q1qq1\0", b"L12\x021\0")] {
        let at = elf.windows(old.len()).rposition(|bytes| bytes == old).unwrap();
        elf[at..][..new.len()].copy_from_slice(new);
    }
    let mut bench = run(default_board(), &elf, 1);
    for _ in 0..4 {
        bench.step(Time::NEVER);
        let name = bench.firmware().symbols().name_of(bench.pc()).unwrap();
        assert!(name.starts_with("main"), "{name}");
    }
}

#[test]
fn types_that_nest_without_end_are_cut_short() {
    const NEST: &str = "
        struct Node { struct Node *links[100]; } node, *a = &node, *b = &node;
        int main(void) {
            for (int i = 0; i < 100; i++) node.links[i] = &node;
            for (;;) *(volatile char *)0x400 = 1; /* full */
        }";
    let stack = stopped(&avr(&["-gdwarf-4"]), "a.c", NEST, "full").call_stack();
    assert!(stack.is_cut_short && stack.reaches_main);
}

#[test]
fn damaged_debug_information_does_not_stop_a_look() {
    for (board, build) in [avr(&["-gdwarf-2", "-flto"]), ch32v(&["-Wl,-n"])] {
        let elf = build.source(FILE, SOURCE).unwrap().elf;
        let mut rng = fastrand::Rng::with_seed(1);
        let mut described = 0;
        for _ in 0..80 {
            let mut damaged = elf.clone();
            for _ in 0..12 {
                damaged[rng.usize(elf.len() / 6..elf.len() * 3 / 4)] = rng.u8(..);
            }
            let Ok(firmware) = Firmware::load("a.elf", &damaged, &board) else { continue };
            let mut bench = Bench::new(board.clone(), firmware);
            bench.run_until(Time::from_micros(rng.u64(100..400)));
            described += usize::from(!bench.call_stack().globals.is_empty());
        }
        assert!(described > 8, "{described}");
    }
}
