//! A glass's thresholds, as data sheets give them, and where they came from.

use bench::board::{TextFile, Thresholds};
use bench::{Board, InputError, Level, Sample};

use crate::support::{board, default_board_text, replaced, run};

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

#[test]
fn the_rated_drive_gives_the_thresholds() {
    // The textbook's RMS of a clear and of a dark segment, for 1 V.
    for (coms, keys, clear, dark) in [
        (1, "", 0.0, 1.0),
        (1, "duty = 'Static'\nbias = '1/1'", 0.0, 1.0),
        (2, "duty = '½'\nbias = '1/2'", 0.354, 0.791),
        (3, "duty = '1:3'\nbias = 3", 0.333, 0.638),
        (4, "Duty = '1/4 Duty'\nBias = '1/3 BIAS'", 0.333, 0.577),
        (4, "bias = '1/2'", 0.433, 0.661),
    ] {
        let rows: String = (1..=coms).map(|com| format!("\\nCOM{com} {com}a")).collect();
        let board =
            parse("'g.toml'", &format!("matrix = \"S1{rows}\"\nVop = '3V'\n{keys}")).unwrap();
        let optics = board.glass.optics;
        assert!((optics.v10 - 3.0 * (0.75 * clear + 0.25 * dark)).abs() < 0.003, "{keys}");
        assert!((optics.v90 - 3.0 * (0.25 * clear + 0.75 * dark)).abs() < 0.003, "{keys}");
        assert_eq!(board.thresholds(), Thresholds::Rated);
    }
}

#[test]
fn glass_rated_for_the_samples_drive_shows_it_cleanly() {
    let rated = "{ base = 'lcd3', vop = '3V', duty = '1/4', bias = '1/2' }";
    assert!(default_board_text().contains("\"lcd3\""));
    let board = board(&replaced(default_board_text(), "\"lcd3\"", rated));
    assert_eq!(board.thresholds(), Thresholds::Rated);
    let report = run(board, Sample::named("counter-interrupt").unwrap().image, 1500).report();
    assert_eq!(report.text, "  1");
    assert!(report.findings.iter().all(|f| f.level == Level::Note), "{:?}", report.findings);
}

#[test]
fn thresholds_by_transmission_are_read() {
    let board =
        parse("{ base = 'lcd3', v10 = '2.1V', v90 = '1.4V', vop = 5, bias = 3 }", "").unwrap();
    assert_eq!((board.glass.optics.v10, board.glass.optics.v90), (1.4, 2.1));
    assert_eq!(board.thresholds(), Thresholds::Stated);
}

#[test]
fn ratings_that_do_not_fit_are_refused() {
    for (keys, words) in [
        ("vop = 3, duty = '1/3', bias = '1/3'", "for 3 COMs, and the matrix has 4"),
        ("vop = 3, duty = '1/4'", "needs its bias"),
        ("vop = 3, bias = 'static'", "a bias of 1/2"),
        ("vop = 3, bias = '2/3'", "is no bias"),
        ("vop = 3, duty = '1/0', bias = 3", "is no duty"),
        ("duty = '1/4', bias = '1/3'", "vop = "),
        ("v90 = 1", "give both"),
        ("v10 = 2, v90 = 2", "must be above"),
    ] {
        let error = parse(&format!("{{ base = 'lcd3', {keys} }}"), "").unwrap_err();
        assert!(error.message.contains(words), "{error}");
    }
}
