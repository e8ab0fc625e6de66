//! Lesson files: steps on a live bench, each with checks that read the simulation.
//!
//! This crate is internal to segscope, and may change in any release.

mod check;
pub mod index;
pub mod unknown_glass;

use check::Check;
use files::BuiltIn;
use files::{Board, VCC_RANGE_V};
use input::InputError;
use input::TextFile;
use input::text::quoted;
use input::value::Unit;
use input::{Document, Format, Item, Table, suggest};
use samples::{LESSON_SAMPLES, SAMPLES, Sample};

const FORMAT: Format = Format { kind: "lesson", newest: 1 };
const STEP_KEYS: &[&str] = &[
    "title", "text", "task", "done", "sample", "board", "replace", "parts", "vcc", "speed",
    "segment", "stacked", "tab", "stain", "code", "check",
];

pub const LESSONS: &[BuiltIn] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

#[derive(Clone, Debug)]
pub struct Lesson {
    /// Its file's name, without the ending.
    pub name: String,
    pub title: String,
    pub summary: String,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub title: String,
    pub text: String,
    pub task: String,
    /// What the student reads on passing.
    pub done: String,
    pub sample: &'static Sample,
    pub board: Board,
    pub vcc_v: Option<f64>,
    pub speed: f64,
    /// The probed segment, as an index into the glass's segments.
    pub segment: Option<usize>,
    pub stacked: bool,
    pub tab: Option<String>,
    /// Whether DC damage is illustrated.
    pub stain: bool,
    /// Whether the student edits and builds the sample.
    pub code: bool,
    checks: Vec<Check>,
}

impl Lesson {
    /// In the order of their files' names.
    pub fn built_in() -> Result<Vec<Lesson>, InputError> {
        LESSONS.iter().map(|file| Lesson::parse(file.name, file.text.as_bytes())).collect()
    }

    pub fn parse(name: &str, bytes: &[u8]) -> Result<Lesson, InputError> {
        Lesson::parse_among(name, bytes, &SAMPLES.iter().chain(LESSON_SAMPLES).collect::<Vec<_>>())
    }

    /// `samples` are those that a step may name.
    fn parse_among(
        name: &str,
        bytes: &[u8],
        samples: &[&'static Sample],
    ) -> Result<Lesson, InputError> {
        Document::decode(&format!("{name}.toml"), bytes)?.read(FORMAT, |top| {
            let top = top.allow(&["format", "title", "summary", "step"])?;
            let (title, summary) = (prose(top, "title")?, prose(top, "summary")?);
            let mut steps = Vec::new();
            for table in top.tables("step", STEP_KEYS)? {
                steps.push(Step::read(table, steps.last(), samples)?);
            }
            if steps.is_empty() {
                return Err(top.error("a lesson needs at least one [[step]]"));
            }
            Ok(Lesson { name: name.into(), title, summary, steps })
        })
    }
}

impl Step {
    fn read(
        table: Table,
        previous: Option<&Step>,
        samples: &[&'static Sample],
    ) -> Result<Step, InputError> {
        let (sample, board) = match previous.filter(|_| table.get("sample").is_none()) {
            Some(step) => (step.sample, step.board.clone()),
            None => {
                let item = table.require("sample", "\"lesson-knob\"")?;
                let sample = sample(item, samples)?;
                (sample, sample.load_board()?)
            }
        };
        let board = changed_board(table, board)?;
        let checks = table.tables("check", check::KEYS)?.into_iter();
        let checks: Vec<_> = checks.map(|t| Check::read(t, &board)).collect::<Result<_, _>>()?;
        if checks.is_empty() {
            return Err(table.error("a step needs at least one [[step.check]]"));
        }
        let flag = |key| table.get(key).map_or(Ok(false), Item::boolean);
        let vcc = table.get("vcc").map(|item| item.quantity(Unit::Volts, &VCC_RANGE_V));
        Ok(Step {
            title: prose(table, "title")?,
            text: prose(table, "text")?,
            task: prose(table, "task")?,
            done: prose(table, "done")?,
            vcc_v: vcc.transpose()?,
            speed: table.quantity_or("speed", Unit::Ratio, &(1e-4..=10.0), 1.0)?,
            segment: table.get("segment").map(|item| segment(item, &board)).transpose()?,
            stacked: flag("stacked")?,
            tab: table.get("tab").map(Item::name).transpose()?,
            stain: flag("stain")?,
            code: flag("code")?,
            sample,
            board,
            checks,
        })
    }
}

fn prose(table: Table, key: &str) -> Result<String, InputError> {
    table.require(key, "\"…\"")?.name()
}

fn sample(item: Item, samples: &[&'static Sample]) -> Result<&'static Sample, InputError> {
    let name = item.name()?;
    samples.iter().copied().find(|sample| sample.name.eq_ignore_ascii_case(&name)).ok_or_else(
        || {
            let advice = suggest::advice(&name, samples.iter().map(|sample| sample.name));
            item.error(format!("there is no sample {}; {advice}", quoted(&name)))
        },
    )
}

fn segment(item: Item, board: &Board) -> Result<usize, InputError> {
    let name = item.name()?;
    let names = || board.glass.segments.iter().map(|segment| segment.name.as_str());
    names().position(|known| known.eq_ignore_ascii_case(&name)).ok_or_else(|| {
        let advice = suggest::advice(&name, names());
        item.error(format!("the glass has no segment {}; {advice}", quoted(&name)))
    })
}

/// Applies `board`, `replace` and `parts` in turn.
fn changed_board(table: Table, board: Board) -> Result<Board, InputError> {
    let [whole, replace, parts] = ["board", "replace", "parts"].map(|key| table.get(key));
    let Some(first_change) = whole.or(replace).or(parts) else { return Ok(board) };
    let mut text = whole.map_or(Ok(board.files[0].text.clone()), Item::text)?;
    for pair in replace.into_iter().flat_map(Item::list) {
        let [old, new] = pair.array("[[\"old\", \"new\"]]")?;
        if !text.contains(&old.text()?) {
            return Err(old.error(format!("the board has no {}", quoted(&old.text()?))));
        }
        text = text.replacen(&old.text()?, &new.text()?, 1);
    }
    text.push('\n');
    let parts_start = text.lines().count();
    text += &parts.map_or(Ok(String::new()), Item::text)?;
    Board::from_files(&[TextFile { name: "lesson.toml".into(), text }]).map_err(|error| {
        let index = error.line.unwrap_or(1).saturating_sub(1);
        match (parts.filter(|_| index >= parts_start), whole) {
            (Some(parts), _) => parts.error_in_line(index - parts_start, error.message),
            (None, Some(whole)) => whole.error_in_line(index, error.message),
            (None, None) => first_change.error(error.message),
        }
    })
}
