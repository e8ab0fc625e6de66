//! A glass's thresholds, as data sheets give them, and where they came from.

use bench::board::{TextFile, Thresholds};
use bench::{Board, InputError};

const MATRIX: &str = "matrix = \"S1\\nCOM1 1a\"";

/// A board whose glass is `glass`, beside a file `g.toml`.
fn parse(glass: &str, file: &str) -> Result<Board, InputError> {
    let board = format!("chip = 'atmega328p'\nclock = '8MHz'\nvcc = '3V'\nglass = {glass}");
    let files = [("board.toml", &*board), ("g.toml", file)];
    Board::from_files(&files.map(|(name, text)| TextFile { name: name.into(), text: text.into() }))
}

#[test]
fn a_board_knows_where_its_thresholds_came_from() {
    let stated = format!("{MATRIX}\nv10 = 1\nv90 = 2");
    for (glass, file, source) in [
        ("'LCD3'", "", Thresholds::BuiltIn),
        ("{ base = 'lcd3', lag = '1s' }", "", Thresholds::BuiltIn),
        ("{ base = 'lcd3', v90 = 2 }", "", Thresholds::BuiltIn),
        ("'g.toml'", "base = 'radio'", Thresholds::BuiltIn),
        ("{ base = 'lcd3', V10 = 1, V90 = 2 }", "", Thresholds::Stated),
        ("{ base = 'g.toml', v10 = 1 }", "base = 'lcd3'\nv90 = 2", Thresholds::Stated),
        ("'g.toml'", &stated, Thresholds::Stated),
        ("{ base = { base = 'g.toml' } }", &stated, Thresholds::Stated),
        ("'g.toml'", MATRIX, Thresholds::Assumed),
        ("{ base = 'g.toml', v10 = 1 }", MATRIX, Thresholds::Assumed),
    ] {
        let board = parse(glass, file).unwrap();
        assert_eq!(board.thresholds(), source, "{glass} {file}");
        assert_eq!(Board::from_files(&board.files).unwrap().thresholds(), source);
    }
}
