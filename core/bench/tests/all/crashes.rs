//! A crash has a cause, a fix and a source line. Each program marks the line with `// here`.

use bench::{Board, Link, SAMPLES, Verdict};
use mcu::Time;
use toolchain::{Build, Image};

use crate::support::{default_board, run, start};

const AVR_HEADERS: &str = "#include <avr/interrupt.h>
    #include <avr/sleep.h>
    #include <avr/wdt.h>
    #include <util/delay.h>";
const REGISTER: &str = "#define R(address) (*(volatile unsigned *)(address))";
const RECURSION: &str = "volatile char table[600];
    __attribute__((noinline)) int dive(int n) {
        volatile char room[20];
        room[0] = n;
        int below = dive(n + 1); // here
        return below + room[0];
    }
    int main(void) { table[0] = dive(0); for (;;); }";
const POINTER: &str = "void (*volatile hook)(void) = (void (*)(void))0x3000;
    int main(void) {
        hook(); // here
        for (;;);
    }";
const TAIL_CALL: &str = "void (*volatile hook)(void) = (void (*)(void))0x3000;
    __attribute__((noinline)) void leave(void) {
        hook(); // here
    }
    int main(void) {
        leave();
        for (;;);
    }";

fn marked_line(source: &str, mark: &str) -> u32 {
    1 + source.lines().position(|line| line.contains(mark)).unwrap() as u32
}

fn leader(board: Board, image: &[u8], code: &str) -> Verdict {
    let verdicts = run(board, image, 900).verdicts();
    let found = verdicts.iter().find(|verdict| verdict.code == code && verdict.follows.is_none());
    found.unwrap_or_else(|| panic!("no {code} in {verdicts:#?}")).clone()
}

/// From the ELF it has the marked line; from the HEX the same reason, and no line.
#[track_caller]
fn check(board: Board, source: &str, image: &Image, code: &str, reason: &str) -> Verdict {
    let found = leader(board.clone(), &image.elf, code);
    assert_eq!(found.reason.as_deref(), Some(reason), "{found:#?}");
    let at = found.source.as_ref().unwrap_or_else(|| panic!("{found:#?}"));
    assert_eq!(at.line, marked_line(source, "// here"), "{found:#?}");
    assert!(found.message.contains(&format!("{}:{}", at.file, at.line)), "{found:#?}");
    assert!(at.file.starts_with("test.") && found.cause.is_some() && found.fix.is_some());
    let plain = leader(board, &image.hex, code);
    assert_eq!((&plain.reason, &plain.source), (&found.reason, &None), "{plain:#?}");
    found
}

#[track_caller]
fn on_avr(file: &str, debug_flag: &str, source: &str, code: &str, reason: &str) -> Verdict {
    let source = format!("{AVR_HEADERS}\n{source}");
    let image =
        Build::avr("atmega328p", 16_000_000).flag(debug_flag).source(file, &source).unwrap();
    check(default_board(), &source, &image, code, reason)
}

#[track_caller]
fn avr(source: &str, code: &str, reason: &str) -> Verdict {
    on_avr("test.c", "-gdwarf-2", source, code, reason)
}

#[track_caller]
fn ch32v(source: &str, code: &str, reason: &str) -> Verdict {
    let source = format!("{REGISTER}\n{source}");
    let image = Build::ch32v(24_000_000).source("test.c", &source).unwrap();
    check(Board::built_in("lcd3-ch32v003").unwrap(), &source, &image, code, reason)
}

#[track_caller]
fn assert_says(verdict: &Verdict, words: &str) {
    assert!(verdict.message.contains(words), "{}", verdict.message);
}

#[test]
fn a_recursion_is_named_by_its_call() {
    for chip in [avr, ch32v] {
        let found = chip(RECURSION, "stack-overflow", "recursion");
        assert_says(&found, "The call in dive (");
        assert_says(&found, &format!("the variables leave it {}", 2048 - 600));
    }
}

#[test]
fn a_large_array_is_not_called_a_recursion() {
    let source = "volatile char table[20];
        __attribute__((noinline)) void fill(void) { // here
            volatile char line[900];
            line[0] = table[0];
        }
        int main(void) { volatile char more[1200]; more[0] = 1; for (;;) fill(); }";
    for chip in [avr, ch32v] {
        assert_says(&chip(source, "stack-overflow", "stack-too-large"), "in fill (");
    }
}

#[test]
fn an_array_larger_than_the_ram_is_a_stack_overflow() {
    let source = "int main(void) { volatile char line[5000]; line[0] = 1; for (;;); } // here";
    for chip in [avr, ch32v] {
        chip(source, "stack-overflow", "stack-too-large");
    }
}

#[test]
fn a_stack_that_goes_on_growing_is_one_leading_finding() {
    let source = "volatile char table[600]; int main(void) { table[0] = 1; for (;;) asm volatile(\"push r1\"); }";
    let image = Build::avr("atmega328p", 16_000_000).source("test.c", source).unwrap();
    let mut verdicts = run(default_board(), &image.elf, 2).verdicts();
    verdicts.retain(|verdict| verdict.code == "stack-overflow");
    let follows: Vec<_> = verdicts.iter().map(|verdict| verdict.follows.as_deref()).collect();
    assert_eq!(follows, [None, Some("stack-overflow")]);
}

#[test]
fn what_a_stack_does_beyond_the_ram_follows_its_overflow() {
    let mut sample = start("faulty-stack-overflow");
    sample.run_until(Time::from_millis(1_600));
    let image = Build::ch32v(24_000_000)
        .source("test.c", "int main(void) { volatile char line[9000]; line[0] = 1; for (;;); }")
        .unwrap();
    for bench in [sample, run(Board::built_in("lcd3-ch32v003").unwrap(), &image.elf, 1)] {
        let mut faults = bench.verdicts();
        faults.retain(|verdict| verdict.address.is_some());
        assert!(faults.iter().any(|verdict| verdict.code == "misuse"), "{faults:#?}");
        faults.retain(|verdict| verdict.follows.as_deref() != Some("stack-overflow"));
        assert_eq!(faults.iter().map(|it| &*it.code).collect::<Vec<_>>(), ["stack-overflow"]);
    }
}

#[test]
fn a_stack_pointer_outside_the_ram_is_not_called_a_full_stack() {
    let source = "int main(void) { SP = 0x2000;
        asm volatile(\"push r1\"); // here
        for (;;); }";
    avr(source, "stack-overflow", "stack-pointer");
}

#[test]
fn a_jump_into_erased_flash_names_where_it_came_from() {
    for chip in [avr, ch32v] {
        assert_says(&chip(POINTER, "erased-flash", "bad-pointer"), "in main (");
        assert_says(&chip(TAIL_CALL, "erased-flash", "bad-pointer"), "in leave (");
    }
    let direct = "int main(void) {\n asm volatile(\"jmp 0x7E00\"); // here\n }";
    avr(direct, "erased-flash", "bad-jump");
    let direct = "int main(void) {\n asm volatile(\"j _start + 0x3000\"); // here\n }";
    ch32v(direct, "erased-flash", "bad-jump");
}

#[test]
fn a_wrong_return_address_names_the_return() {
    let source = "int main(void) {
        asm volatile(\"ldi r24, 0x30 $ push r24 $ push r24 $ ret\"); // here
    }";
    avr(source, "erased-flash", "bad-return");
    let source = "int main(void) {\n asm volatile(\"li ra, 0x3000; ret\"); // here\n }";
    ch32v(source, "erased-flash", "bad-return");
}

#[test]
fn code_that_ends_without_a_jump_is_not_said_to_jump() {
    // 60 NOPs
    let image = format!(":78000000{}88\n:00000001FF\n", "00".repeat(120));
    let found = leader(default_board(), image.as_bytes(), "erased-flash");
    assert_eq!(found.reason.as_deref(), Some("ran-off-the-end"));
    assert_says(&found, "at address 0x0076");
}

#[test]
fn an_undefined_opcode_is_data_or_is_for_another_chip() {
    let with = |text: &str| {
        format!(
            "volatile char a; int main(void) {{ a = 1;\n asm volatile(\"{text}\"); // here\n for (;;); }}"
        )
    };
    avr(&with("nop $ .word 1, 2, 3"), "undefined-opcode", "data-in-code");
    avr(&with("rcall .+2 $ .word (1) $ ret"), "undefined-opcode", "data-in-code");
    avr(&with("rjmp .+2 $ nop $ .word 1"), "undefined-opcode", "data-in-code");
    ch32v(&with("jal 1f; .half 0; 1: ret"), "undefined-opcode", "data-in-code");
    // EIJMP
    avr(&with("nop $ .word 0x9419"), "undefined-opcode", "other-chip");
    ch32v(&with("nop; .half 0"), "undefined-opcode", "data-in-code");
    // mul a0, a0, a1
    assert_says(&ch32v(&with("nop; .word 0x02B50533"), "undefined-opcode", "other-chip"), "rv32ec");
}

#[test]
fn an_unhandled_interrupt_names_its_handler_and_the_line_that_enables_it() {
    let source = "EMPTY_INTERRUPT(TIMER1_COMPA_vect)
        int main(void) {
            TIMSK1 = _BV(TOIE1); // here
            TIMSK1 |= _BV(OCIE1A);
            TCCR1B = 1;
            sei();
            for (;;);
        }";
    assert_says(&avr(source, "unhandled-interrupt", "no-handler"), "`ISR(TIMER1_OVF_vect)`");
    let source = "int main(void) {
            R(0xE000E100) = 1 << 20; // here
            R(0xE000E200) = 1 << 20;
            for (;;);
        }";
    assert_says(&ch32v(source, "unhandled-interrupt", "no-handler"), "void exti_handler(void)");
    let image =
        Build::ch32v(24_000_000).source("test.c", &format!("{REGISTER}\n{source}")).unwrap();
    let plain =
        leader(Board::built_in("lcd3-ch32v003").unwrap(), &image.hex, "unhandled-interrupt");
    assert_says(&plain, "void EXTI7_0_IRQHandler(void)");
}

#[test]
fn an_exception_without_a_handler_names_its_instruction() {
    let source = "int main(void) {\n R(0x30000000) = 1; // here\n for (;;); }";
    ch32v(source, "unhandled-interrupt", "hard-fault");
}

#[test]
fn a_watchdog_loop_names_where_the_program_was_and_the_last_feeding() {
    let source = "int main(void) {
            wdt_enable(WDTO_30MS);
            for (;;) {
                wdt_reset();
                _delay_ms(100); // here
            }
        }";
    let found = avr(source, "watchdog-loop", "watchdog-not-fed");
    let fed = marked_line(&format!("{AVR_HEADERS}\n{source}"), "wdt_reset");
    // 4,096 periods of 128 kHz.
    assert_says(&found, &format!("last fed 32.0 ms before, in main (test.c:{fed})"));
    let source = "int main(void) {
            R(0x40003000) = 0x5555; R(0x40003008) = 99; R(0x40003000) = 0xCCCC;
            R(0x40003000) = 0xAAAA;
            for (;;) asm volatile(\"1: j 1b\"); // here
        }";
    assert_says(&ch32v(source, "watchdog-loop", "watchdog-not-fed"), "before, in main (test.c:4)");
}

#[test]
fn a_watchdog_that_stays_on_after_its_reset_is_told_from_one_that_is_not_fed() {
    let source = "int main(void) {
            _delay_ms(40); // here
            wdt_enable(WDTO_60MS);
            for (;;);
        }";
    assert_says(&avr(source, "watchdog-loop", "watchdog-left-on"), "MCUSR = 0");
}

#[test]
fn a_crash_inside_a_library_names_the_line_that_called_it() {
    for rest in ["", "digitalWrite(13, HIGH);"] {
        let source = format!(
            "void setup() {{ wdt_enable(WDTO_30MS); }}
            void loop() {{
                wdt_reset();
                delay(100); // here
                {rest}
            }}"
        );
        let found = on_avr("test.ino", "-gdwarf-2", &source, "watchdog-loop", "watchdog-not-fed");
        assert_says(&found, "reached from a call in loop (");
    }
}

/// To Debian's avr-gcc, `-g` means STABS.
#[test]
fn any_kind_of_debug_information_gives_the_line() {
    for flag in ["-g", "-gdwarf-4"] {
        on_avr("test.c", flag, RECURSION, "stack-overflow", "recursion");
        on_avr("test.c", flag, TAIL_CALL, "erased-flash", "bad-pointer");
    }
}

#[test]
fn each_crashing_sample_names_its_line_also_through_a_link() {
    for (name, file, text) in [
        ("erased-flash", "faulty-erased-flash.c", "BOOTLOADER_WORD_ADDRESS)()"),
        ("stack-overflow", "faulty-stack-overflow.c", "count_from(number + 1)"),
        ("undefined-opcode", "faulty-undefined-opcode.c", "void look_up(void)"),
        ("unhandled-interrupt", "faulty-unhandled-interrupt.c", "_BV(TOIE1)"),
        ("watchdog-loop", "lcd3.h", "_delay_ms(2)"),
    ] {
        let sample = SAMPLES.iter().find(|sample| sample.raises == Some(name)).unwrap();
        let link = Link::of(&start(sample.name)).encode().unwrap();
        let mut bench = Link::decode(&link).unwrap().start();
        bench.run_until(Time::from_millis(1_500));
        let found = bench.verdicts().into_iter().find(|verdict| verdict.code == name).unwrap();
        assert!(found.cause.is_some() && found.fix.is_some(), "{found:#?}");
        let at = found.source.as_ref().unwrap();
        let source = sample.sources.iter().find(|source| source.name == at.file).unwrap();
        assert_eq!(at.file, file);
        assert!(
            source.text.lines().nth(at.line as usize - 1).unwrap().contains(text),
            "{found:#?}"
        );
    }
}
