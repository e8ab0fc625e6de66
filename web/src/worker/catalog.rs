//! The built-in boards and samples, as the page lists them.

use bench::BOARDS;
use samples::index::INDEX;

use crate::protocol::{BoardInfo, Catalog, SampleInfo};

pub fn catalog() -> Catalog {
    let boards = BOARDS
        .iter()
        .map(|board| BoardInfo { name: board.name.into(), summary: board.summary.into() });
    let listed = INDEX.iter().filter(|entry| !entry.is_for_lessons);
    let samples = listed.map(|entry| &entry.outline).map(|sample| SampleInfo {
        board: sample.own_board.map_or(sample.board.into(), |_| format!("{}.toml", sample.name)),
        name: sample.name.into(),
        title: sample.title.into(),
        summary: sample.summary.into(),
    });
    Catalog { boards: boards.collect(), samples: samples.collect() }
}
