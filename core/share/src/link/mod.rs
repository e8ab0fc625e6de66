//! Links: a whole run as a URL's fragment. `docs/formats.md` gives the format.

mod built_in;
mod envelope;
mod fields;
mod replay;

use mcu::Time;

pub use envelope::{MAX_LINK_BYTES, looks_like_link, open as unpack, seal as pack};
use fields::{Reader, Writer};
use files::Image;
use files::{Board, CLOCK_RANGE_HZ, Input};
use input::InputError;
use input::TextFile;
pub use replay::{Replay, decode_without_symbols};
use run::{Bench, Firmware};
use samples::Sample;

/// The latest moment that a link can name: 30 days.
const MAX_MOMENT: Time = Time::from_millis(30 * 24 * 3_600_000);
const MAX_FILES: usize = 256;

/// The tags of the fields. A reader passes over those that it does not know.
mod tag {
    pub const BOARD_FILE: u64 = 1;
    pub const CLOCK: u64 = 2;
    pub const SETTING: u64 = 3;
    pub const NAME: u64 = 4;
    pub const FLASH: u64 = 5;
    pub const EEPROM: u64 = 6;
    pub const FUSES: u64 = 7;
    pub const INPUT: u64 = 8;
    pub const MOMENT: u64 = 9;
    pub const VIEW: u64 = 10;
    pub const SOURCE: u64 = 11;
    pub const FINGERPRINT: u64 = 12;
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// As at power-on.
    pub board: Board,
    pub firmware: Firmware,
    pub inputs: Vec<(Time, Input)>,
    pub moment: Time,
    /// The page's settings, as JSON. They change no result.
    pub view: String,
    /// What the firmware was built from, if that is known.
    pub sources: Vec<TextFile>,
}

impl Link {
    /// The run up to now.
    pub fn of(bench: &Bench) -> Link {
        let link = Link::new(bench.first_board().clone(), bench.firmware().clone());
        Link { inputs: bench.inputs().to_vec(), moment: bench.now(), ..link }
    }

    /// At power-on.
    pub fn new(board: Board, firmware: Firmware) -> Link {
        let (inputs, view, sources) = Default::default();
        Link { board, firmware, inputs, moment: Time::ZERO, view, sources }
    }

    /// Powered on, with the inputs planned. Run it until [`moment`](Self::moment).
    pub fn start(&self) -> Bench {
        let mut bench = Bench::new(self.board.clone(), self.firmware.clone());
        bench.plan(self.inputs.clone());
        bench
    }

    /// The sample that the firmware is, unless that has changed since.
    pub fn sample(&self) -> Option<&'static Sample> {
        let sample = Sample::named(self.firmware.name())?;
        let firmware = sample.firmware(&self.board).ok()?;
        self.runs(&firmware).then_some(sample)
    }

    /// Whether that is the link's firmware, symbols aside.
    pub fn runs(&self, firmware: &Firmware) -> bool {
        firmware.name() == self.firmware.name()
            && firmware.image().has_memories_of(self.firmware.image())
    }

    /// Whether a URL or its fragment has a later version than this release reads.
    pub fn is_newer(text: &str) -> bool {
        envelope::is_newer(text)
    }

    /// What follows the `#`, without a fingerprint. [`Replay::encode`] adds that.
    pub fn encode(&self) -> Result<String, InputError> {
        self.encode_with(None)
    }

    fn encode_with(&self, fingerprint: Option<u32>) -> Result<String, InputError> {
        let mut out = Writer::default();
        for (index, file) in self.board.files.iter().enumerate() {
            let name = if index == 0 { without_folders(&file.name) } else { &file.name };
            out.field(tag::BOARD_FILE, |out| {
                out.text(name).rest(built_in::shortened(file).as_bytes())
            });
        }
        let as_written = Board::from_files(&self.board.files)?;
        if self.board.clock_hz != as_written.clock_hz {
            out.field(tag::CLOCK, |out| out.number(self.board.clock_hz.into()));
        }
        for setting in as_written.inputs_to_match(&self.board) {
            out.field(tag::SETTING, |out| out.input(&setting));
        }
        let firmware = &self.firmware;
        for (tag, bytes) in [
            (tag::NAME, without_folders(firmware.name()).as_bytes()),
            (tag::VIEW, self.view.as_bytes()),
            (tag::EEPROM, firmware.eeprom()),
            (tag::FUSES, firmware.fuses()),
        ] {
            if !bytes.is_empty() {
                out.field(tag, |out| out.rest(bytes));
            }
        }
        for file in &self.sources {
            out.field(tag::SOURCE, |out| out.text(&file.name).rest(file.text.as_bytes()));
        }
        let mut before = Time::ZERO;
        for (at, input) in &self.inputs {
            let wait = *at - std::mem::replace(&mut before, *at);
            out.field(tag::INPUT, |out| out.number(wait.picos()).input(input));
        }
        out.field(tag::MOMENT, |out| out.number(self.moment.picos()));
        if let Some(fingerprint) = fingerprint {
            out.field(tag::FINGERPRINT, |out| out.rest(&fingerprint.to_le_bytes()));
        }
        out.field(tag::FLASH, |out| out.rest(firmware.flash()));
        envelope::seal(&out.into_bytes()).map_err(refusal)
    }

    /// Reads a whole URL or its fragment, also as a file or a mail has wrapped it.
    pub fn decode(text: &str) -> Result<Link, InputError> {
        Ok(Replay::decode(text)?.link)
    }

    fn decode_with_fingerprint(text: &str) -> Result<(Link, Option<u32>), InputError> {
        let payload = envelope::open(text).map_err(refusal)?;
        let found = Fields::read(&payload).ok_or_else(|| refusal(envelope::damaged()))?;
        found.check_limits().map_err(refusal)?;
        let mut board = Board::from_files(&found.board_files)?;
        board.clock_hz = found.clock_hz.unwrap_or(board.clock_hz);
        found.settings.iter().for_each(|setting| board.set(setting));
        let firmware = Image::of_memories(&found.name, found.memories, board.chip)?.into();
        let Fields { inputs, moment, view, sources, fingerprint, .. } = found;
        Ok((Link { board, firmware, inputs, moment, view, sources }, fingerprint))
    }
}

/// Whether a link, or one of its inputs or files, is of a later release than this.
pub fn needs_newer_release(text: &str) -> bool {
    let payload = envelope::open(text).unwrap_or_default();
    let is_newer =
        |found: Fields| found.has_newer_input || files::has_newer_format(&found.board_files);
    envelope::is_newer(text) || Fields::read(&payload).is_some_and(is_newer)
}

/// A link's fields, before they are checked against each other.
#[derive(Default)]
struct Fields<'a> {
    board_files: Vec<TextFile>,
    clock_hz: Option<u32>,
    settings: Vec<Input>,
    name: String,
    memories: [&'a [u8]; 3],
    inputs: Vec<(Time, Input)>,
    moment: Time,
    view: String,
    sources: Vec<TextFile>,
    fingerprint: Option<u32>,
    has_newer_input: bool,
}

impl<'a> Fields<'a> {
    fn read(payload: &'a [u8]) -> Option<Fields<'a>> {
        let (mut found, mut reader) = (Fields::default(), Reader(payload));
        while !reader.0.is_empty() && found.file_count() <= MAX_FILES {
            let (tag, mut field) = (reader.number()?, Reader(reader.bytes()?));
            let file =
                |mut field: Reader| Some(TextFile { name: field.text()?, text: field.rest()? });
            match tag {
                tag::BOARD_FILE => found.board_files.push(built_in::restored(file(field)?)),
                tag::CLOCK => {
                    let hz = field.number().filter(|&hz| CLOCK_RANGE_HZ.contains(&(hz as f64)))?;
                    found.clock_hz = Some(hz as u32);
                }
                tag::SETTING if field.is_newer_input() => found.has_newer_input = true,
                tag::SETTING => found.settings.push(field.input()?),
                tag::NAME => found.name = field.rest()?,
                tag::FLASH => found.memories[0] = field.0,
                tag::EEPROM => found.memories[1] = field.0,
                tag::FUSES => found.memories[2] = field.0,
                tag::INPUT => {
                    let before = found.inputs.last().map_or(Time::ZERO, |(at, _)| *at);
                    let at = before + Time::from_picos(field.number()?);
                    if field.is_newer_input() {
                        found.has_newer_input = true;
                    } else {
                        found.inputs.push((at, field.input()?));
                    }
                }
                tag::MOMENT => found.moment = Time::from_picos(field.number()?),
                tag::VIEW => found.view = field.rest()?,
                tag::SOURCE => found.sources.push(file(field)?),
                tag::FINGERPRINT => {
                    found.fingerprint = Some(u32::from_le_bytes(field.0.try_into().ok()?));
                }
                _ => {}
            }
        }
        Some(found)
    }

    fn file_count(&self) -> usize {
        self.board_files.len() + self.sources.len()
    }

    fn check_limits(&self) -> Result<(), String> {
        if self.has_newer_input {
            Err(envelope::newer())
        } else if self.file_count() > MAX_FILES {
            Err(format!("it holds more than the limit of {MAX_FILES} files"))
        } else if self.moment > MAX_MOMENT {
            Err("its moment is later than the limit of 30 days".into())
        } else {
            Ok(())
        }
    }
}

fn refusal(message: String) -> InputError {
    InputError::new("the link", message)
}

/// Where a file lay on its author's machine is nobody else's business.
fn without_folders(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}
