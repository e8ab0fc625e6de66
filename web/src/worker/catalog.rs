//! The built-in boards and samples, as the page lists them.

use bench::BOARDS;
use samples::index::INDEX;

use crate::protocol::{BoardInfo, Catalog, SampleInfo};

pub fn catalog() -> Catalog {
    let boards = BOARDS
        .iter()
        .map(|board| BoardInfo { name: board.name.into(), summary: board.summary.into() });
    let listed = INDEX.iter().filter(|entry| !entry.is_for_lessons);
    let mut samples: Vec<_> = listed.map(|entry| &entry.outline).collect();
    samples.sort_by_key(|s| (s.raises.is_some(), s.board != bench::DEFAULT_BOARD, s.board));
    let samples = samples.into_iter().map(|sample| SampleInfo {
        board: sample.own_board.map_or(sample.board.into(), |_| format!("{}.toml", sample.name)),
        group: sample.raises.map_or(sample.board, |_| "Faulty on purpose").into(),
        name: sample.name.into(),
        title: sample.title.into(),
        summary: sample.summary.into(),
    });
    Catalog { boards: boards.collect(), samples: samples.collect() }
}
