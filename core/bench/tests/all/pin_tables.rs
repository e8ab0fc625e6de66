//! Pin tables as they are pasted from data sheets, web pages and source files.

use bench::Board;

use crate::support::board;

#[track_caller]
fn with(table: &str, wiring: &str) -> Board {
    let top = "chip = 'atmega328p'\nclock = '8MHz'\nvcc = '5V'";
    board(&format!("{top}\nwiring = {{ {wiring} }}\n[glass]\nmatrix = '''\n{table}\n'''"))
}

/// Each segment with its COM and SEG.
#[track_caller]
fn crossings(table: &str) -> String {
    let glass = with(table, "").glass;
    let each = glass.segments.iter();
    let each = each.map(|s| format!("{} {} {}", s.name, glass.coms[s.com], glass.segs[s.seg]));
    each.collect::<Vec<_>>().join(", ")
}

#[test]
fn a_list_of_pins_has_one_common_called_com() {
    for table in [
        "PIN#  1    2  3\nSYM.  COM  A  B",
        "Pin No. 1 2 3\nSeg. COM 1A 1B",
        "PIN NUMBER 1 2 3\nPIN NAME COM 1A 1B",
        "LCD PIN 1 2 3 4\nSignal Backplane 1A 1B N.P.",
        "引脚 1 2 3\n段位 COM 1A 1B",
        "PIN SEGMENT\n1 COM\n2 1A\n3 1B\n4 COM",
        "| Pin # | Function |\n|--|--|\n| 1 | Back plane |\n| 2 | 1A |\n| 3 | 1B |",
        "PIN NO. SEG PIN NO. SEG\n1 BP 3 1B\n2 1A 4 N/C",
        "PIN ASSIGNMENT\nPIN,1,2,3\nSYMBOL,COM,1A,1B",
    ] {
        assert_eq!(crossings(table), "1a COM PIN2, 1b COM PIN3", "{table}");
    }
}

#[test]
fn headings_frames_and_blanks_change_nothing() {
    for table in [
        "| Pin | 1 | 2 |\n|--|--|--|\n| 10 - COM1 |  | 1A |\n|  9 - COM2 | 1B | 1C |",
        "Pin 1 2\n10 - COM1 - 1A\n9 - COM2 1B 1C",
        "Pin\t1\t2\n10 – COM1\t\t1A\n9 – COM2\t1B\t1C",
        "PIN 1 2\nCOM1 (10) - 1A\nCOM2 (pin 9) 1B 1C",
        "PIN 1 2\nPIN10/COM1 - 1A\n9:COM2 1B 1C",
        "PIN 1 2\nCOM1: ― 1A\nCOM2: 1B 1C",
        "PIN 10 - COM1 9 - COM2\n1 - 1B\n2 1A 1C",
        "| **PIN** | **1** | **2** |\n| **COM1** | | **1A** |\n| **COM2** | 1B | 1C |",
        "┌────┬──┬──┐\n│PIN │1 │2 │\n├────┼──┼──┤\n│COM1│  │1A│\n│COM2│1B│1C│\n└────┴──┴──┘",
        "/*\n * PIN 1 2\n * COM1 - 1A\n * COM2 1B 1C\n */",
        "// PIN 1 2\n// COM1 - 1A\n//\n// COM2 1B 1C",
        "Table 3: Pin map\nPIN 1 2\nCOM1 - 1A\nCOM2 1B 1C",
        "PIN   1   2   3     4\nCOM1      1A  COM1\nCOM2  1B  1C        COM2",
        "PIN 1 2 3\nSEG SEG0 SEG1 COM1\nCOM1 - 1A -\nCOM2 1B 1C -",
        "PIN NAME COM1 COM2\nPIN1 - 1B\nPIN2 1A 1C",
    ] {
        assert_eq!(crossings(table), "1a COM1 PIN2, 1b COM2 PIN1, 1c COM2 PIN2", "{table}");
    }
    assert_eq!(crossings("PIN 5 - SEG0 6 - SEG1\nCOM0 1A 1B"), "1a COM0 SEG0, 1b COM0 SEG1");
    assert_eq!(crossings("PIN,1\n8 - COM,1A\n9 - COM,1B"), "1a 8-COM PIN1, 1b 9-COM PIN1");
}

#[test]
fn a_board_may_call_an_electrode_by_its_whole_heading() {
    for (table, heading, electrode) in [
        ("PIN# 1 2\nSYM. COM A", "SYM.", "COM"),
        ("Pin | 1\n10 - COM1 | 1A", "10-COM1", "COM1"),
        ("PIN 5\nSEG SEG0\nCOM1 1A", "SEG0", "PIN5"),
    ] {
        let board = with(table, &format!("'{heading}' = 'PB0'"));
        assert_eq!([board.net(heading), board.net(electrode)], [board.net("PB0"); 2]);
        assert!(board.net("PB0").is_some());
    }
}
