//! Glass that is mounted upside down.

use bench::Board;
use lcd::glass::{Glass, Role};
use lcd::reading::{contrasts_of, matches};

use crate::support::board;

fn text(keys: &str) -> String {
    format!("chip = 'atmega328p'\nclock = '8MHz'\nvcc = '3V'\n[glass]\n{keys}")
}

/// Static glass with a pin for each name, upright and turned.
fn both_ways(names: &str, more: &str) -> [Glass; 2] {
    let pins: Vec<_> = (1..=names.split(' ').count()).map(|pin| pin.to_string()).collect();
    let matrix = format!("matrix = \"PIN {}\\nCOM {names}\"", pins.join(" "));
    [0, 180].map(|degrees| board(&text(&format!("{matrix}\nrotate = {degrees}\n{more}"))).glass)
}

/// Whether the drive that shows `upright` reads as `seen` on the turned glass.
fn reads([glass, turned]: &[Glass; 2], upright: &str, seen: &str) -> bool {
    let contrasts = contrasts_of(glass, upright).unwrap();
    let on_pin = |seg: usize| contrasts[glass.segments.iter().position(|s| s.seg == seg).unwrap()];
    let contrasts: Vec<f64> = turned.segments.iter().map(|s| on_pin(s.seg)).collect();
    matches(turned, &contrasts, seen)
}

fn digits(count: usize, strokes: &str) -> String {
    let names = (1..=count).flat_map(|n| strokes.split(' ').map(move |s| format!("{n}{s}")));
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn one_key_letters_every_cell_anew() {
    let lettered = "matrix = '''
              SEG1  SEG2  SEG3  SEG4  SEG5  SEG6
        COM1  -     1a    -     2a    -     3a
        COM2  1f    1b    2f    2b    3f    3b
        COM3  1e    1g    2e    2g    3e    3g
        COM4  1d    1c    2d    2c    3d    3c'''";
    for degrees in ["180", "'180°'", "-180"] {
        let turned = board(&text(&format!("base = 'lcd3'\nrotate = {degrees}"))).glass;
        assert_eq!(turned.segments, board(&text(lettered)).glass.segments);
    }
    let twice = board(&text("base = { base = 'lcd3', rotate = 180 }\nrotate = 180"));
    assert_eq!(twice.glass, board(&text("base = 'lcd3'")).glass);
    let sideways = Board::parse("a", text("base = 'lcd3'\nrotate = 90").as_bytes());
    assert!(sideways.unwrap_err().message.contains("0 or 180 degrees"));
}

#[test]
fn points_colons_and_half_digits_follow() {
    let glasses = both_ways(&format!("{} 4bc DP1 DP4 3COL", digits(3, "a b c d e f g")), "");
    assert!(reads(&glasses, "6.20:1", "1:02.9"));
    assert!(!reads(&glasses, "6.20:1", "1:0.29"));
    let role = |name| glasses[1].segments.iter().find(|s| s.name == name).unwrap().role;
    assert_eq!((role("DP4"), role("1ef").digit()), (Role::Pictogram, Some(0)));
}

#[test]
fn fourteen_segments_follow_in_their_own_letters() {
    let glasses = both_ways(&digits(3, "a b c d e f g1 g2 h j k l m n"), "");
    assert!(reads(&glasses, "MNZ", "ZNW"));
    for (upright, turned) in [("1h", "3n"), ("1j", "3m"), ("2k", "2l"), ("3g1", "1g2")] {
        let seg = |glass: &Glass, name| glass.segments.iter().find(|s| s.name == name).unwrap().seg;
        assert_eq!(seg(&glasses[0], upright), seg(&glasses[1], turned));
    }
}

#[test]
fn artwork_turns_too() {
    let shapes = "[glass.shapes]\nUP = 'M0 2h2l-1 -2z'\nDOT = { mm = 'M1 1h2v1z' }";
    let size = "size = { outline = [20, 14], ledge = 2, window = [18, 8], digit = [3, 5], \
                digit_pitch = 4, contact_pitch = 2 }";
    let [_, turned] = both_ways("UP DOT", &format!("{size}\n{shapes}"));
    let outline = |name| {
        let segment = turned.segments.iter().find(|s| s.name == name).unwrap();
        segment.artwork.clone().unwrap().polygons.concat()
    };
    assert_eq!(outline("UP"), [[0.0, -2.0], [-2.0, -2.0], [-1.0, 0.0]]);
    assert_eq!(outline("DOT"), [[17.0, 7.0], [15.0, 7.0], [15.0, 6.0]]);
    let sizeless = text(&format!("matrix = \"1 2\\nCOM UP DOT\"\nrotate = 180\n{shapes}"));
    assert!(Board::parse("a", sizeless.as_bytes()).unwrap_err().message.contains("[size]"));
}
