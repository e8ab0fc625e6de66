//! Waveforms as VCD or CSV, streamed during a run or taken from the scope's memory.

mod csv;
mod recorder;
mod sampler;
mod vcd;

use files::Board;
pub use recorder::{Recorder, remembered};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Vcd,
    Csv,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Format::Vcd => "vcd",
            Format::Csv => "csv",
        }
    }
}

/// Electrodes that share a net have a column each. Gives each column's name and net.
fn columns(board: &Board) -> Vec<(&str, usize)> {
    let electrodes = board.glass.coms.iter().chain(&board.glass.segs).map(String::as_str);
    let nets = board.nets.iter().map(|net| net.name.as_str()).zip(0..);
    let others = nets.filter(|(_, net)| !board.electrode_nets.contains(net));
    electrodes.zip(board.electrode_nets.iter().copied()).chain(others).collect()
}
