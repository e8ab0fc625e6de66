use bench::Sample;
use toolchain::{Build, samples};

use crate::sandbox::{Sandbox, replaced};

fn counter_hex() -> String {
    String::from_utf8(Sample::named("counter-interrupt").unwrap().image.to_vec()).unwrap()
}

#[test]
fn prints_the_glass_and_its_segments() {
    let out = Sandbox::new().succeed("run counter-arduino --time 4.5s");
    let four =
        ["#   #  |", " ###   |", "    #  |"].map(|row| format!("  |{:16}{row}\n", "")).concat();
    assert!(out.contains(&four), "{out}");
    assert!(out.contains("shows \"  4\""), "{out}");
    assert!(out.lines().any(|line| line.starts_with("3g") && line.ends_with("dark")), "{out}");
}

#[test]
fn the_report_has_the_documented_fields() {
    let report = Sandbox::new().json("run counter-interrupt --time 1500ms");
    assert_eq!((&report["format"], &report["text"]), (&1.into(), &"  1".into()));
    assert_eq!((&report["time_s"], &report["frame_hz"]), (&1.5.into(), &62.5.into()));
    assert!(report["cycles"].as_u64().unwrap().abs_diff(24_000_000) < 8);
    assert_eq!(report["segments"].as_object().unwrap().len(), 21);
    for (segment, rms_v, is_dark) in [("3b", 1.984, true), ("1a", 1.299, false)] {
        let value = |key| report["segments"][segment][key].as_f64().unwrap();
        assert!((value("rms_v") / rms_v - 1.0).abs() < 0.01 && value("dc_v").abs() < 1e-3);
        assert_eq!(value("contrast") > 0.5, is_dark);
    }
    assert!(report["findings"].is_array());
    assert_eq!(Sandbox::new().json("run counter-arduino --time 1.5")["serial"], "0\r\n1\r\n");
}

#[test]
fn flags_replace_the_boards_values() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json("run counter-interrupt --vcc 5")["text"], "888");
    assert_eq!(sandbox.json("run counter-interrupt --clock 8MHz")["frame_hz"], 31.25);
    assert_eq!(sandbox.json("run counter-interrupt --time 0.5s --temperature -30")["text"], "   ");
}

#[test]
fn elf_and_hex_give_the_same_report() {
    let sandbox = Sandbox::new();
    let built = samples::build(&samples::folder("counter-arduino")).unwrap();
    sandbox.write("built.elf", built.elf);
    sandbox.write("built.hex", built.hex);
    assert_eq!(sandbox.json("run built.elf"), sandbox.json("run built.hex"));
}

#[test]
fn a_crash_has_its_line_and_its_consequences_stand_under_it() {
    let sandbox = Sandbox::new();
    let source = "int main(void) {\n asm volatile(\"nop $ .word 1, 2\");\n for (;;);\n}";
    let build = Build::avr("atmega328p", 16_000_000);
    sandbox.write("table.elf", build.source("table.c", source).unwrap().elf);
    sandbox.write(
        "table.test.toml",
        "format = 1\nfirmware = \"table.elf\"\n[[step]]\ntext = \"   \"\n",
    );
    for out in
        [sandbox.succeed("run table.elf --time 1ms"), sandbox.run("test table.test.toml").out]
    {
        let lines: Vec<&str> =
            out.lines().filter(|line| line.contains("[undefined-opcode]")).collect();
        let [leader, consequence] = lines[..] else { panic!("{out}") };
        let indent = |line: &str| line.len() - line.trim_start().len();
        assert!(leader.contains("]: table.c:2: ") && leader.contains("jump over it"), "{out}");
        assert!(
            indent(consequence) > indent(leader) && !consequence.contains("jump over it"),
            "{out}"
        );
    }
    let findings = &sandbox.json("run table.elf --time 1ms")["findings"];
    assert_eq!(findings[0]["source"], serde_json::json!({ "file": "table.c", "line": 2 }));
    assert_eq!(findings[1]["follows"], "undefined-opcode");
}

#[test]
fn a_board_file_is_used() {
    let sandbox = Sandbox::new();
    let board = bench::BuiltIn::find(bench::BOARDS, bench::DEFAULT_BOARD).unwrap();
    sandbox.write("five.toml", replaced(board.text, "\"3V\"", "\"5V\""));
    assert_eq!(sandbox.json("run counter-interrupt --board five.toml")["text"], "888");
}

#[test]
fn the_picture_is_well_formed_whatever_the_file_is_called() {
    let sandbox = Sandbox::new();
    sandbox.write("a&b's.hex", counter_hex());
    sandbox.succeed("run a&b's.hex --time 1.5s --svg out.svg");
    let svg = sandbox.read("out.svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let has = |words: &str| {
        picture.descendants().any(|node| node.text().is_some_and(|t| t.contains(words)))
    };
    assert!(has("a&b's.hex") && has("COM") && svg.contains("Glass shows   1"));
}

#[test]
fn serial_output_cannot_steer_the_terminal() {
    let sandbox = Sandbox::new();
    let sketch =
        r#"void setup() { Serial.begin(9600); Serial.print("\x1b[2Jhi"); } void loop() {}"#;
    sandbox
        .write("e.hex", Build::avr("atmega328p", 16_000_000).source("e.ino", sketch).unwrap().hex);
    assert!(sandbox.succeed("run e.hex --time 50ms").contains(r"\u{1b}[2Jhi"));
}

#[test]
fn bad_input_is_refused_with_its_cause_and_place() {
    let sandbox = Sandbox::new();
    let mut lines: Vec<String> = counter_hex().lines().map(str::to_owned).collect();
    sandbox.write("cut.hex", lines[..7].join("\n"));
    lines[4].replace_range(3..7, "0041");
    sandbox.write("damaged.hex", lines.join("\n"));
    sandbox.write("empty.hex", "");
    sandbox.write("huge.hex", vec![b' '; bench::MAX_FIRMWARE_BYTES + 1]);
    sandbox.write("high.hex", ":01800000007F\n:00000001FF\n");
    sandbox.refuse("run damaged.hex", "damaged.hex:5: checksum is");
    sandbox.refuse("run cut.hex", "cut.hex:7: the file is cut short");
    sandbox.refuse("run empty.hex", "empty.hex: the file is empty");
    sandbox.refuse("run huge.hex", "the limit is 16 MiB");
    sandbox.refuse("run high.hex", "high.hex:1: the image is too big");
    sandbox.refuse("run counter-arduno", "did you mean `counter-arduino`?");
    sandbox.refuse("run counter-arduino --board lcd3-atmega328", "did you mean `lcd3-atmega328p`?");
    sandbox.refuse("run counter-arduino --time -1s", "cannot be negative");
    sandbox.refuse("run counter-arduino --vcc 33", "outside the range");
    sandbox.refuse("run counter-arduino --svg no/such.svg", "its folder does not exist");
}

#[test]
fn lists_what_is_built_in() {
    let out = Sandbox::new().succeed("list");
    for name in ["lcd3-atmega328p", "lcd3", "counter-arduino", "counter-interrupt"] {
        assert!(out.contains(&format!("  {name} ")), "{out}");
    }
}
