//! SPM, the lock bits, and the boot section's vectors.

use avrs::{ATMEGA8, ATMEGA48, ATMEGA88, ATMEGA328P, Fuses, MODELS, Model};
use mcu::NoticeKind;

use super::chip::{ANY_CHIP, Chip, MARK, assert_just_after, cycles, fuses, micros};
use crate::rig::assemble;

/// `command` reaches the end of its SPM in 6 cycles, and then waits.
const MACROS: &str = "
.macro start command, address
    ldi r30, lo8(\\address)
    ldi r31, hi8(\\address)
    put SPMCSR, \\command
.endm
.macro command command, address
    start \\command, \\address
    spm
    8: lds r16, SPMCSR
    sbrc r16, 0
    rjmp 8b
.endm
.macro fill address, word
    ldi r16, lo8(\\word)
    ldi r17, hi8(\\word)
    movw r0, r16
    command 1, \\address
.endm
";

/// Runs `boot` from the largest boot section, with `application` at address 0.
fn booted(model: &'static Model, lock: u8, application: &str, boot: &str) -> Chip {
    let start = model.flash_bytes - model.boot_section_sizes()[0];
    let source = format!("{ANY_CHIP}{MACROS}{application} $ 7: rjmp 7b $ .org {start} $ {boot}");
    let fuses = Fuses { lock, ..fuses(model, &[("bootrst", 0), ("bootsz", 0)]) };
    Chip::with_image(model, fuses, &assemble(model, &source)).run_to(micros(20_000))
}

#[test]
fn a_written_page_runs_and_the_instruction_before_it_sees_its_new_operand() {
    for model in MODELS.iter().filter(|model| !model.boot_section_sizes().is_empty()) {
        // The page gets the address of an LDS, then `ldi r20, 0x42` and a loop.
        let boot = "command 3, 0x200 $ fill 0x200, 19 $ fill 0x202, 0xE442 $ fill 0x204, 0xCFFF
            command 5, 0x200 $ command 0x11, 0 $ ldi r19, 7 $ ldi r30, 0xFF $ ijmp";
        let application = ".org 0x1FE $ lds r21, 0 $ .org 0x200 + SPM_PAGESIZE + 2";
        let chip = booted(model, 0xFF, application, boot);
        assert_eq!((chip.reg(20), chip.reg(21), chip.notices()), (0x42, 7, &[][..]));
        let page_bytes = usize::from(assemble(model, ".word SPM_PAGESIZE")[0]);
        assert_eq!(chip.avr.flash()[0x200 + page_bytes - 1..][..2], [0xFF, 0]);
    }
}

#[test]
fn writing_without_erasing_only_clears_bits() {
    let chip = booted(&ATMEGA328P, 0xFF, ".word 0x0FF0, 0x1234", "fill 0, 0x3C3C $ command 5, 0");
    assert_eq!(chip.avr.flash()[..4], [0x30, 0x0C, 0x34, 0x12]);
}

#[test]
fn writing_rwwsre_empties_the_page_buffer_without_an_spm() {
    let boot = "fill 0, 0 $ start 0x11, 0 $ nops 9 $ command 5, 0";
    assert_eq!(booted(&ATMEGA328P, 0xFF, ".word 0x1234", boot).avr.flash()[..2], [0x34, 0x12]);
}

#[test]
fn the_cpu_halts_only_while_the_nrww_section_is_written() {
    let run = |address| {
        booted(
            &ATMEGA328P,
            0xFF,
            "",
            &format!("start 3, {address} $ spm $ {MARK} $ in r2, IO(SPMCSR)"),
        )
    };
    let (rww, nrww) = (run(0x6F80), run(0x7F80));
    assert_eq!((rww.marks()[0], rww.reg(2)), (cycles(6 + 4), 0x43));
    assert_eq!((nrww.marks()[0], nrww.reg(2)), (micros(4_500) + cycles(6 + 4), 0));
}

#[test]
fn the_rww_section_cannot_be_read_until_it_is_enabled() {
    let boot = "command 3, 0x100 $ clr r31 $ lpm r2, Z $ command 0x11, 0 $ lpm r3, Z";
    let chip = booted(&ATMEGA328P, 0xFF, ".word 0x55", boot);
    assert_eq!((chip.reg(2), chip.reg(3)), (0xFF, 0x55));
    chip.only_notice(NoticeKind::Misuse, "LPM");
    booted(&ATMEGA328P, 0xFF, "", "start 3, 0x100 $ spm $ 1: sbiw r24, 1 $ brne 1b $ jmp 0")
        .only_notice(NoticeKind::Misuse, "CPU runs");
}

#[test]
fn spm_ready_fires_when_the_write_ends() {
    let boot = format!(
        "put MCUCR, 1 $ put MCUCR, 2 $ start 0x83, 0 $ spm $ sei $ 1: rjmp 1b $ .org 0x7000 + 4 * 25 $ {MARK}"
    );
    let chip = booted(&ATMEGA328P, 0xFF, "", &boot);
    assert_just_after(chip.marks()[0], micros(4_500) + cycles(12 + 4 + 4));
}

#[test]
fn a_ready_interrupt_waits_for_the_other_memory_but_on_the_atmega8() {
    let eeprom_ready = "start 3, 0 $ spm $ sbi IO(EECR), EERIE";
    let spm_ready = "sbi IO(EECR), EEMPE $ sbi IO(EECR), EEPE $ put SPMCSR, 1<<SPMIE";
    for (model, main, vector, wait_us) in [
        (&ATMEGA88, eeprom_ready, 22, 4_500),
        (&ATMEGA88, spm_ready, 25, 3_400),
        (&ATMEGA8, eeprom_ready, 15, 0),
        (&ATMEGA8, spm_ready, 18, 0),
    ] {
        let boot = format!(
            "rjmp 2f $ .org 0x1800 + 2 * {vector} $ {MARK} $ 1: rjmp 1b
             2: put SPH, 2 $ put IVREG, 1 $ put IVREG, 2 $ {main} $ sei"
        );
        let entered = booted(model, 0xFF, "", &boot).marks()[0];
        assert!((micros(wait_us)..micros(wait_us + 3)).contains(&entered), "{model:?} {vector}");
    }
}

#[test]
fn spm_does_nothing_late_or_outside_the_boot_section() {
    for (application, boot, words) in [
        ("command 3, 0", "jmp 0", "outside the boot section"),
        ("nop", "start 3, 0 $ nops 4 $ spm", "four cycles"),
    ] {
        let chip = booted(&ATMEGA328P, 0xFF, application, boot);
        assert_ne!(chip.avr.flash()[0], 0xFF);
        chip.only_notice(NoticeKind::Misuse, words);
    }
    assert_eq!(booted(&ATMEGA328P, 0xFF, "nop", "start 3, 0 $ nops 3 $ spm").avr.flash()[0], 0xFF);
}

#[test]
fn the_atmega48_programs_itself_from_anywhere_with_selfprgen() {
    let source = format!("{MACROS} start 3, 0x100 $ spm $ {MARK} $ 1: rjmp 1b $ .org 0x102");
    for (selfprgen, byte, halt_us) in [(0, 0xFF, 4_500), (1, 0, 0)] {
        let chip = Chip::new(&ATMEGA48, &[("selfprgen", selfprgen)], &source).run_to(micros(5_000));
        assert_eq!(
            (chip.avr.flash()[0x100], chip.marks()[0]),
            (byte, micros(halt_us) + cycles(10))
        );
    }
}

#[test]
fn lpm_reads_fuses_and_signature_within_three_cycles() {
    let reads = [
        (9, 0, 2),
        (9, 1, 0),
        (9, 2, 0),
        (9, 3, 0),
        (0x21, 0, 0),
        (0x21, 2, 0),
        (0x21, 4, 0),
        (9, 0, 3),
    ];
    let boot: String = (2..)
        .zip(reads)
        .map(|(d, (command, z, gap))| format!("start {command}, {z} $ nops {gap} $ lpm r{d}, Z\n"))
        .collect();
    let chip = booted(&ATMEGA328P, 0xEF, ".word 0x55", &boot);
    assert_eq!(chip.avr.registers()[2..10], [0xFF, 0xEF, 0xFF, 0xD8, 0x1E, 0x95, 0x0F, 0x55]);
}

#[test]
fn fuse_and_lock_bits_that_a_chip_lacks_read_one() {
    let source = format!("{MACROS} start 9, 2 $ lpm r2, Z $ start 9, 1 $ lpm r3, Z");
    for (model, read) in [(&ATMEGA328P, [0xFD, 0xCF]), (&ATMEGA48, [0xFF, 0xFF])] {
        let fuses = Fuses { extended: 0x05, lock: 0x0F, ..model.default_fuses() };
        let chip = Chip::with_image(model, fuses, &assemble(model, &source)).run_to(micros(2));
        assert_eq!(chip.avr.registers()[2..4], read, "{model:?}");
    }
}

#[test]
fn spm_programs_the_memory_lock_bits_too() {
    assert_eq!(booted(&ATMEGA328P, 0xFF, "", "fill 0, 0x3C $ command 9, 1").avr.fuses().lock, 0xFC);
}

#[test]
fn the_atmega8s_spm_programs_only_the_boot_lock_bits() {
    assert_eq!(booted(&ATMEGA8, 0xFF, "", "fill 0, 0 $ command 9, 1").avr.fuses().lock, 0xC3);
}

#[test]
fn lock_bits_guard_the_sections() {
    let chip = booted(&ATMEGA328P, 0xFF, "nop", "fill 0, 0xFB $ command 9, 1 $ command 3, 0");
    assert_eq!((chip.avr.fuses().lock, chip.avr.flash()[0]), (0xFB, 0));
    chip.only_notice(NoticeKind::Misuse, "protect the page");
    let chip = booted(&ATMEGA328P, 0xCF, "lpm r2, Z $ ldi r31, 0x70 $ lpm r3, Z", "jmp 0");
    assert_eq!((chip.reg(2), chip.reg(3)), (0x24, 0xFF));
    chip.only_notice(NoticeKind::Misuse, "LPM");
}

#[test]
fn a_locked_boot_section_is_not_interrupted_from_vectors_outside_it() {
    for (lock, count) in [(0xFF, 1), (0xCF, 5)] {
        let boot = "sbi IO(EECR), EERIE $ sei $ .rept 5 $ inc r2 $ .endr $ jmp 0";
        assert_eq!(booted(&ATMEGA328P, lock, "vector 22", boot).reg(2), count);
    }
}

#[test]
fn ivsel_moves_the_vectors_within_the_four_cycles_of_ivce() {
    for (model, vector) in [(&ATMEGA328P, 22), (&ATMEGA88, 22), (&ATMEGA8, 15)] {
        let start = model.flash_bytes - model.boot_section_sizes()[0];
        for (gap, table) in [(1, 2), (2, 1)] {
            let boot = format!(
                "put SPH, 2 $ put IVREG, 1 $ nops {gap} $ put IVREG, 2 $ sbi IO(EECR), EERIE $ sei $ 1: rjmp 1b
                 .org {start} + VECTOR_BYTES * {vector} $ ldi r20, 2"
            );
            let application = format!("vector {vector} $ ldi r20, 1");
            assert_eq!(booted(model, 0xFF, &application, &boot).reg(20), table);
        }
    }
}

#[test]
fn ivce_holds_interrupts_off() {
    for (change, count) in [("", 4), ("out IO(MCUCR), r3", 1)] {
        let boot = format!(
            "sbi IO(EECR), EERIE $ ldi r16, 1 $ sei $ out IO(MCUCR), r16 $ {change} $ .rept 9 $ inc r2 $ .endr"
        );
        assert_eq!(booted(&ATMEGA328P, 0xFF, "vector 22", &boot).reg(2), count);
    }
}
