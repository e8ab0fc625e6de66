//! Firmware files as toolchains write them, and as they get damaged.

use std::fmt::Write;
use std::sync::LazyLock;

use bench::{Bench, Board, Firmware};
use mcu::Time;
use toolchain::{Build, Image};

use crate::support::*;

static PROGRAM: LazyLock<Image> = LazyLock::new(|| {
    c_program(
        "uint8_t EEMEM stored[] = { 7, 42 }; volatile int initialised = 1234;
         int main() { print(initialised); print(eeprom_read_byte(&stored[1])); for (;;); }",
    )
});
const END: &str = ":00000001FF\n";

fn record(kind: u8, offset: usize, data: &[u8]) -> String {
    let mut bytes = [&[data.len() as u8, (offset >> 8) as u8, offset as u8, kind], data].concat();
    bytes.push(bytes.iter().fold(0u8, |sum, byte| sum.wrapping_sub(*byte)));
    bytes.iter().fold(":".to_owned(), |line, byte| format!("{line}{byte:02X}")) + "\n"
}

fn records(start: usize, data: &[u8], each: usize) -> Vec<String> {
    data.chunks(each).enumerate().map(|(n, chunk)| record(0, start + n * each, chunk)).collect()
}

fn rom(flash: &[u8]) -> String {
    flash.chunks(2).enumerate().fold(String::new(), |mut text, (address, word)| {
        writeln!(text, "{address:06X}:{:02X}{:02X}", word[1], word[0]).unwrap();
        text
    })
}

fn objcopy(elf: &[u8], options: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), elf).unwrap();
    let mut command = std::process::Command::new("avr-objcopy");
    command.args(options.split(' ')).args(["in", "out"]).current_dir(&folder);
    assert!(command.status().unwrap().success());
    std::fs::read(folder.path().join("out")).unwrap()
}

#[track_caller]
fn load(bytes: impl AsRef<[u8]>) -> Firmware {
    Firmware::load("x", bytes.as_ref(), &default_board()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, words: &str) {
    let error = Firmware::load(name, bytes.as_ref(), &default_board()).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

#[test]
fn every_format_gives_the_flash_that_objcopy_does() {
    let flash = &PROGRAM.flash;
    let mut shuffled = records(0, flash, 7);
    fastrand::Rng::with_seed(3).shuffle(&mut shuffled);
    let (first, second) = flash.split_at(64);
    let texts = [
        String::from_utf8(PROGRAM.hex.clone()).unwrap(),
        String::from_utf8(objcopy(&PROGRAM.elf, "-O srec -R .eeprom")).unwrap(),
        rom(flash),
        shuffled.concat() + END,
        record(2, 0, &[0, 0]) + &records(0, flash, 255).concat() + &record(3, 0, &[0; 4]) + END,
        record(4, 0, &[0, 0]) + &records(0, flash, 32).concat() + &record(5, 0, &[0; 4]) + END,
        // Two files end to end, the second placed by a segment address.
        [record(0, 0, first), END.into(), record(2, 0, &[0, 4]), records(0, second, 16).concat()]
            .concat()
            + END,
        format!("; built today\n{0}{END}{0}{END}", records(0, flash, 16).concat()),
    ];
    for text in &texts {
        let untidy =
            text.to_lowercase().lines().map(|l| format!("  {l} \t\n\n")).collect::<String>();
        for saved in as_people_save(text).into_iter().chain([untidy.into()]) {
            assert_eq!(load(saved).flash(), flash, "{text}");
        }
    }
    assert_eq!(load(&PROGRAM.elf).flash(), flash);
    assert_eq!(load(flash).flash(), flash);
    let padded_dump = [flash, &vec![0xFF; 65536][..]].concat();
    assert!(load(padded_dump).flash().starts_with(flash));
}

#[test]
fn elf_loads_every_segment_by_its_physical_address() {
    let build = Build::avr("atmega328p", 16_000_000).flag("-Wl,--section-start=.font=0x3000");
    let source = "const char font[] __attribute__((section(\".font\"))) = \"AB\";
                  int main() { return (int)font; }";
    let image = build.source("t.c", source).unwrap();
    assert_eq!(&load(&image.elf).flash()[0x3000..], b"AB\0");
    assert_eq!(load(&PROGRAM.elf).eeprom(), [7, 42]);
}

#[test]
fn what_an_image_holds_for_other_tools_is_left_out() {
    let build = |section: &str, flag: &str| {
        let source = format!(
            "const char about[] __attribute__((used, section(\"{section}\"))) = \"atmega328p\";
             volatile char initialised = 7; int main() {{ return initialised; }}"
        );
        let build = Build::avr("atmega328p", 16_000_000).flag("-Wl,--undefined=about").flag(flag);
        build.source("t.c", &source).unwrap().elf
    };
    for (section, address, is_known_by_address) in [
        (".mmcu", 0x91_0000, true),
        (".user_signatures", 0x85_0000, true),
        (".version", 0xA0_0000, true),
        (".mmcu", 0x1_0000, false),
        (".note.version", 0x1000_0000, false),
    ] {
        let elf = build(section, &format!("-Wl,--section-start={section}={address:#x}"));
        let program = objcopy(&elf, "-O binary -j .text -j .data");
        assert_eq!(load(&elf).flash(), program, "{section}");
        if is_known_by_address {
            assert_eq!(load(objcopy(&elf, "-O ihex")).flash(), program, "{section}");
        }
    }
    assert_refused("x", build(".font", "-Wl,--section-start=.font=0x10000"), "too big");
}

#[test]
fn eeprom_contents_reach_the_firmware_from_any_source() {
    let board = default_board();
    let eep = objcopy(&PROGRAM.elf, "-O ihex -j .eeprom --change-section-lma .eeprom=0");
    let high = objcopy(&PROGRAM.elf, "-O ihex -j .eeprom");
    let plain = load(&PROGRAM.hex);
    let mut loaded = vec![load(&PROGRAM.elf), load(objcopy(&PROGRAM.elf, "-O ihex"))];
    for bytes in [&eep[..], &high, &[7, 42], b"0000:07\r\n0001:2A\r\n", &PROGRAM.elf] {
        loaded.push(plain.with_eeprom("e", bytes, &board).unwrap());
    }
    for (firmware, stored) in loaded.into_iter().map(|f| (f, 42)).chain([(plain.clone(), 255)]) {
        let mut bench = Bench::new(board.clone(), firmware);
        bench.run_until(Time::from_millis(2));
        assert_eq!(numbers(&bench), [1234, stored]);
    }
    assert_refused("a.eep", &eep, "EEPROM image");
    assert_refused("A.EEP.HEX", &eep, "EEPROM image");
    assert_refused("a.hex", &high, "EEPROM image");
    assert!(!Firmware::is_eeprom_image("misnamed.eep", &PROGRAM.hex, &board));
    let error = plain.with_eeprom("e", &[1; 1025], &board).unwrap_err();
    assert!(error.message.contains("1024 bytes of EEPROM"), "{error}");
}

#[test]
fn an_image_with_a_bootloader_starts_with_or_without_bootrst() {
    let path =
        toolchain::arduino::platform().join("bootloaders/atmega/ATmegaBOOT_168_atmega328.hex");
    let both = [PROGRAM.hex.clone(), std::fs::read(path).unwrap()].concat();
    assert_eq!(numbers(&run(default_board(), &both, 10)), [1234, 255]);
    // This one waits a second or two for an upload.
    let mut bench = run(board_with("[fuses]\nbootrst = true\nboot_size = 2048"), &both, 10);
    assert_eq!(numbers(&bench), []);
    bench.run_until(Time::from_millis(3000));
    assert_eq!(numbers(&bench), [1234, 255]);
    let alone = records(0x7E00, &[0x25, 0x9A, 0xFF, 0xCF], 16).concat() + END;
    let findings = run(default_board(), alone.as_bytes(), 10).findings();
    assert!(findings.iter().all(|finding| finding.code != "erased-flash"), "{findings:?}");
}

#[test]
fn damage_gets_its_cause_and_line() {
    let good = record(0, 0, &[0xFF, 0xCF]);
    for (text, words) in [
        (format!("{good}:020002000102FA\n{END}"), "x:2: checksum is FA, the bytes give F9"),
        (format!("{good}{}{END}", record(0, 1, &[0])), "x:2: address 0x0001 is given twice"),
        (format!("{good}:0200020001"), "x:2: the record is cut short"),
        (good.clone(), "x:1: the file is cut short"),
        (format!("{good}{}{END}", record(0, 0x7FFF, &[1, 2])), "x:2: the image is too big"),
        (format!("{good}{}{END}", record(6, 0, &[])), "x:2: there is no record type 06"),
        (format!("oops\n{good}{END}"), "x:1: `oops` is not an Intel HEX record"),
        ("000000:C047\n000001:C0".into(), "x:2: `000001:C0` is cut short"),
        ("S1050000FFCF2C\n".into(), "cut short"),
        ("S1050000FFCF2D\nS9030000FC".into(), "x:1: checksum is 2D, the bytes give 2C"),
        (END.into(), "no program"),
        (" \r\n".into(), "empty"),
    ] {
        assert_refused("x", text, words);
    }
    assert_refused("x.bin", vec![1; 32769], "too big");
    assert_refused("x", vec![0; bench::MAX_FIRMWARE_BYTES + 1], "16 MiB");
    for length in [5, 40, 300, PROGRAM.elf.len() - 1] {
        assert_refused("x", &PROGRAM.elf[..length], "cut short");
    }
}

#[test]
fn an_elf_for_another_chip_is_refused_and_one_for_a_variant_is_not() {
    let elf =
        |chip, flag| Build::avr(chip, 1).flag(flag).source("t.c", "int main() {}").unwrap().elf;
    assert_refused("x", elf("atmega8", "-g"), "`atmega8`, and the board has the atmega328p");
    assert_refused("x", elf("atmega32", "-g"), "`atmega32`");
    assert_refused("x", elf("atmega2560", "-nostdlib"), "an avr6 core");
    assert_refused("x", &std::fs::read(std::env::current_exe().unwrap()).unwrap()[..64], "x: this");
    load(elf("atmega328", "-g"));
    let mut object = PROGRAM.elf.clone();
    object[16] = 1;
    assert_refused("x", object, "link it first");
    let mut arm = PROGRAM.elf.clone();
    arm[18] = 40;
    assert_refused("x", arm, "an ARM processor");
    let small = Board::parse("b", replaced(default_board_text(), "328p", "48").as_bytes()).unwrap();
    assert!(Firmware::load("x", &elf("atmega48pa", "-g"), &small).is_ok());
}

#[test]
fn what_is_no_image_is_named_for_what_it_is() {
    for (text, words) in [
        ("/* Blink */\nvoid setup() {}\nvoid loop() {}", "Arduino sketch"),
        ("// Счётчик секунд на стекле\n#include <avr/io.h>\nint main() {}", "source code"),
        ("; blink\n.include \"m8def.inc\"\n  rjmp start", "assembly source"),
        ("$regfile = \"m8def.dat\"", "BASCOM source"),
        ("<!DOCTYPE html>\n<td>:00000001FF</td>", "web page"),
        (default_board_text(), "board file"),
        ("shopping list", "this is text"),
    ] {
        as_people_save(text).iter().for_each(|saved| assert_refused("x.hex", saved, words));
    }
    assert_refused("x.bin", b"PK\x03\x04\x14\0\0\0", "ZIP");
    assert_refused("x.hex", [0x17, 0x03, 0x99, 0x00, 0x81], "does not start as a program");
}

#[test]
fn mangled_files_never_panic() {
    let (board, mut random) = (default_board(), fastrand::Rng::with_seed(9));
    let srec = objcopy(&PROGRAM.elf, "-O srec");
    for original in [&PROGRAM.elf, &PROGRAM.hex, &srec, &rom(&PROGRAM.flash).into()] {
        let mut refused = 0;
        for _ in 0..300 {
            let mut bytes = original.clone();
            for _ in 0..random.u8(1..20) {
                let at = random.usize(..bytes.len()) >> random.u8(..7);
                bytes[at] = random.u8(..);
            }
            refused += usize::from(Firmware::load("x", &bytes, &board).is_err());
        }
        assert!(refused > 0);
    }
}
