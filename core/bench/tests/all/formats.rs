//! Files from a newer release.

use bench::lesson::Lesson;
use bench::test_file::TestFile;
use bench::{Board, InputError, Sample};

const BOARD: &str = "chip = 'atmega328p'\nclock = '8MHz'\nvcc = '3V'";

/// What is said of `text` as each kind of file.
fn refusals(text: &str) -> [(&'static str, InputError); 4] {
    let (bytes, board) = (text.as_bytes(), format!("{BOARD}\nglass = 'g.toml'"));
    let open = |_: &str| Ok(Some(bytes.to_vec()));
    let load = |_: &_| Sample::named("counter-interrupt").unwrap().load();
    [
        ("board", Board::parse("a.toml", bytes).unwrap_err()),
        ("glass", Board::parse_with("a.toml", board.as_bytes(), &open).unwrap_err()),
        ("test", TestFile::parse("a.toml", bytes, &load).err().unwrap()),
        ("lesson", Lesson::parse("a", bytes).unwrap_err()),
    ]
}

#[test]
fn a_newer_file_is_called_that_whatever_else_it_holds() {
    for text in [
        "format = 99",
        "future = 1\nFormat = '99'\n[[part_to_come]]\nname = 'U1'",
        "format = 99.5\nchip = 'atmega9000'",
        "format = 99\nsyntax = ?to come?",
    ] {
        for (kind, error) in refusals(text) {
            let words = format!("this {kind} file is from a newer release");
            assert!(error.message.starts_with(&words), "{error}");
            assert!(error.message.contains("update"), "{error}");
        }
    }
    let pasted = format!("{BOARD}\n[glass]\nformat = 99\nbase = 'lcd3'\nfuture = 1");
    assert!(Board::parse("a", pasted.as_bytes()).unwrap_err().message.contains("newer release"));
}

#[test]
fn a_format_that_never_was_is_not_called_newer() {
    for text in ["format = 0", "format = -2", "format = 'one'", "format = inf"] {
        for (kind, error) in refusals(text) {
            assert!(error.message.starts_with(&format!("{kind} files have no format")), "{error}");
        }
    }
}
