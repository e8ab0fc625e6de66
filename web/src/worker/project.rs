//! All that a run is made from. With the settings, it reproduces the run.

use bench::board::TextFile;
use bench::{Board, Firmware, InputError, SAMPLES, Sample};

use crate::protocol::{File, Origin, Overrides, Source};

#[derive(Clone, Debug)]
pub struct Project {
    pub firmware: Source,
    pub eeprom: Option<File>,
    /// The board file, then glass files.
    pub board_files: Vec<TextFile>,
    pub overrides: Overrides,
    /// What the firmware was built from, unless it is a sample.
    pub sources: Vec<TextFile>,
}

impl Project {
    pub fn new(firmware: Source, board: &Board) -> Project {
        let (board_files, overrides) = (board.files.clone(), Overrides::default());
        Project { firmware, eeprom: None, board_files, overrides, sources: Vec::new() }
    }

    /// The same firmware on another board.
    pub fn moved_to(&self, board: &Board) -> Project {
        Project {
            board_files: board.files.clone(),
            overrides: Overrides::default(),
            ..self.clone()
        }
    }

    /// A sample on its own board.
    pub fn of_sample(name: &str) -> Result<Project, InputError> {
        Ok(Project::new(Source::Sample(name.into()), &sample(name)?.load_board()?))
    }

    /// The first sound sample that is written for a built-in board.
    pub fn of_board(name: &str) -> Option<Project> {
        let sample = SAMPLES.iter().find(|s| s.board == name && s.raises.is_none())?;
        Project::of_sample(sample.name).ok()
    }

    pub fn build(&self) -> Result<(Board, Firmware), InputError> {
        let mut board = Board::from_files(&self.board_files)?;
        board.vcc_v = self.overrides.vcc_v.unwrap_or(board.vcc_v);
        board.clock_hz = self.overrides.clock_hz.unwrap_or(board.clock_hz);
        board.temperature_c = self.overrides.temperature_c.unwrap_or(board.temperature_c);
        let mut firmware = match &self.firmware {
            Source::Sample(name) => sample(name)?.firmware(&board)?,
            Source::File(file) => Firmware::load(&file.name, &file.bytes, &board)?,
        };
        if let Some(file) = &self.eeprom {
            firmware = firmware.with_eeprom(&file.name, &file.bytes, &board)?;
        }
        Ok((board, firmware))
    }

    pub fn sources(&self) -> Vec<TextFile> {
        let Source::Sample(name) = &self.firmware else { return self.sources.clone() };
        let files = Sample::named(name).into_iter().flat_map(|sample| sample.sources);
        files.map(|file| TextFile { name: file.name.into(), text: file.text.into() }).collect()
    }

    pub fn origin(&self) -> Origin {
        match &self.firmware {
            Source::Sample(name) => Origin::Sample(name.clone()),
            Source::File(file) => Origin::File(file.name.clone()),
        }
    }
}

pub fn built_in(name: &str) -> Result<Board, InputError> {
    Board::built_in(name).ok_or_else(|| InputError::new(name, "there is no such built-in board"))
}

fn sample(name: &str) -> Result<&'static Sample, InputError> {
    Sample::named(name).ok_or_else(|| InputError::new(name, "there is no such sample"))
}

/// The built-in board that the refusal of a firmware file ends by naming.
pub fn board_named_in(error: &InputError) -> Option<String> {
    let (_, name) = error.message.rsplit_once("built-in board ")?;
    Some(bench::BuiltIn::find(bench::BOARDS, name)?.name.into())
}
