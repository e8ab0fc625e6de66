//! What the chips say of themselves agrees with their pins, and with the page's compiler.

use std::{env, fs};

use chips::Chip;
use serde_json::{Value, json};

const COMPILER_LIST: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../web/compiler/chips.json");

#[test]
fn the_compilers_list_is_written_from_the_chips() {
    let entry = |chip: Chip| {
        let target = chip.description().compiler_target()?;
        Some(json!({
            "name": chip.spec().name,
            "title": target.title,
            "architecture": target.architecture,
            "flashBytes": chip.flash_bytes(),
            "ramStart": chip.description().ram_start(),
            "ramBytes": chip.ram_bytes(),
            "eepromBytes": chip.eeprom_bytes(),
        }))
    };
    let list: Value = Chip::all().filter_map(entry).collect();
    if env::var_os("WRITE_CHIP_LIST").is_some() {
        fs::write(COMPILER_LIST, format!("{list:#}\n")).unwrap();
    }
    let written: Value = serde_json::from_slice(&fs::read(COMPILER_LIST).unwrap()).unwrap();
    assert_eq!(written, list, "write it again: WRITE_CHIP_LIST=1 cargo test -p segscope-chips");
}

#[test]
fn each_bit_of_a_port_is_the_pin_of_its_name() {
    for chip in Chip::all() {
        let ports = chip.description().ports();
        for letter in 'A'..='Z' {
            let port = ports.iter().find(|port| port.letter == letter);
            let named = std::array::from_fn(|bit| {
                Some(chip.spec().pin(&format!("P{letter}{bit}"))?.number)
            });
            assert_eq!(port.map_or([None; 8], |port| port.pins), named, "{chip:?}, port {letter}");
        }
    }
}

#[test]
fn the_serial_port_sends_on_the_pin_that_the_pinout_names() {
    for chip in Chip::all() {
        let pin = ["TXD", "UTX"].into_iter().find_map(|name| chip.pin(name)).unwrap();
        assert_eq!(chip.description().serial_outputs(), 1 << pin.number, "{chip:?}");
    }
}
