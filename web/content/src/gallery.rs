//! Runs each sample, and takes a picture of its glass.

use bench::{Bench, DEFAULT_BOARD, SAMPLES, Sample};
use draw::layout::Layout;
use draw::look;
use mcu::Time;

use crate::Outcome;
use crate::content::{Example, Fault};

/// Every fault has been found by then, and a display that changes each second has settled.
const MOMENT_S: f64 = 2.9;

/// Those on the default board come first.
pub fn samples() -> Vec<&'static Sample> {
    let mut samples: Vec<_> = SAMPLES.iter().collect();
    samples.sort_by_key(|sample| sample.board != DEFAULT_BOARD);
    samples
}

/// Its entry, and its picture as SVG.
pub fn run(sample: &Sample) -> Outcome<(Example, String)> {
    let (board, firmware) = sample.load()?;
    let mut bench = Bench::new(board, firmware);
    bench.run_until(Time::from_seconds(MOMENT_S));
    let fault = sample.raises.map(|code| {
        let found = bench.findings().into_iter().find(|finding| finding.code == code);
        let fault = found.map(|finding| Fault { level: finding.level, code: finding.code });
        fault.ok_or_else(|| format!("{} does not raise {code}", sample.name))
    });
    let example = Example {
        name: sample.name.into(),
        title: sample.title.into(),
        summary: sample.summary.into(),
        board: files::board_title(sample.board).unwrap_or(sample.board).into(),
        picture: format!("{}.svg", sample.name),
        text: bench.text(),
        fault: fault.transpose()?,
    };
    Ok((example, picture(&bench)))
}

fn picture(bench: &Bench) -> String {
    let layout = Layout::of(&bench.board().glass);
    // Without the contact ledges, which would leave little room for the digits.
    let draw::Rect { x, y, width, height } = layout.panel;
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x:.3} {y:.3} {width:.3} {height:.3}" font-family="system-ui, sans-serif">{}</svg>"#,
        look::glass(&layout, &bench.contrasts())
    )
}
