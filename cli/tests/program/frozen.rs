//! Reports as the first release printed them, and a test file that it accepted.

use serde_json::Value;
use toolchain::Build;

use crate::sandbox::Sandbox;

/// Values may be corrected and fields added, but no field may go or change its type.
#[track_caller]
fn assert_keeps_fields(old: &Value, new: &Value, path: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                let kept = new.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone"));
                assert_keeps_fields(value, kept, &format!("{path}.{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            for item in old {
                // Findings are told apart by their codes. Other lists hold names.
                let kept = new.iter().find(|other| other.get("code") == item.get("code"));
                let kept = kept.unwrap_or_else(|| panic!("{path} has nothing like {item}"));
                assert_keeps_fields(item, kept, &format!("{path}[]"));
            }
        }
        (Value::Number(old), Value::Number(new)) => {
            assert_eq!(old.is_f64(), new.is_f64(), "{path} was {old} and is {new}");
        }
        (Value::Null, _) | (Value::String(_), Value::String(_)) => {}
        _ => panic!("{path} was {old} and is {new}"),
    }
}

#[test]
fn a_report_has_every_field_of_format_1() {
    let sandbox = Sandbox::new();
    let build = Build::avr("atmega328p", 16_000_000);
    let image = build.source("mishaps.c", include_str!("frozen/mishaps.c")).unwrap();
    sandbox.write("mishaps.elf", image.elf);
    // Each field that can be null has a value in one of the two.
    for (arguments, frozen) in [
        ("run faulty-dc-bias --time 1s", include_str!("frozen/report-format-1.json")),
        ("run mishaps.elf --time 4.5s", include_str!("frozen/report-format-1-mishaps.json")),
    ] {
        let report = sandbox.json(arguments);
        assert_eq!(report["format"], 1);
        assert_keeps_fields(&serde_json::from_str(frozen).unwrap(), &report, "report");
    }
}

#[test]
fn a_test_file_keeps_its_corners_and_its_eeprom() {
    let sandbox = Sandbox::new();
    sandbox.write("a.test.toml", include_str!("frozen/test-format-1-more.toml"));
    let without_eeprom = sandbox.run("test a.test.toml");
    assert_eq!(without_eeprom.status, 2);
    assert!((without_eeprom.out + &without_eeprom.errors).contains("settings.bin"));
    sandbox.write("settings.bin", [1, 2]);
    // Three pull-ups by four patterns of tolerance, and the board as it is given.
    assert!(sandbox.succeed("test a.test.toml").contains("worst of 13 corners"));
}
