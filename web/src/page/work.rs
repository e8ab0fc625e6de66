//! Keeps the visitor's work across reloads, and apart from links and lessons.

use bench::Link;
use bench::board::TextFile;
use gloo_utils::window;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

use crate::protocol::link::LinkToOpen;
use crate::protocol::{Command, Source};

const FIRST_SAMPLE: &str = "counter-arduino";
const KEY: &str = "segscope.work";
/// Where work that cannot be opened is put aside.
const UNREADABLE_KEY: &str = "segscope.unreadable-work";
const FORMAT: u32 = 1;

/// Whose things are on the bench.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Owner {
    #[default]
    Visitor,
    /// Changes last only as long as the tab.
    Link,
    /// Nothing is saved.
    Lesson,
}

/// This is a stored format.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    pub format: u32,
    /// What last ran, as a link's fragment.
    pub link: String,
    pub sample: Option<String>,
    /// The edited board and glass files, which may not run.
    pub drafts: Vec<TextFile>,
    /// The edited source files, which may not build.
    pub code: Vec<TextFile>,
    pub shows_code: bool,
    /// For changes to a link, that link.
    pub based_on: String,
}

fn storage(is_own: bool) -> Option<Storage> {
    if is_own { window().local_storage() } else { window().session_storage() }.ok()?
}

fn stored_json(is_own: bool) -> Option<String> {
    storage(is_own)?.get_item(KEY).ok()?
}

fn is_newer_work(json: &str) -> bool {
    is_newer(json, FORMAT) || from_json::<Work>(json).is_some_and(|work| Link::is_newer(&work.link))
}

/// Whether a stored format has a later version than `known`, whatever else has changed in it.
pub fn is_newer(json: &str, known: u32) -> bool {
    #[derive(Deserialize)]
    struct Versioned {
        format: f64,
    }
    from_json::<Versioned>(json).is_some_and(|found| found.format > f64::from(known))
}

impl Work {
    /// None also for that of a newer release, which stays where it is.
    pub fn stored(is_own: bool) -> Option<Work> {
        let json = stored_json(is_own).filter(|json| !is_newer_work(json))?;
        let work = from_json::<Work>(&json).filter(|work| work.format == FORMAT);
        work.or_else(|| {
            put_aside(is_own);
            None
        })
    }

    /// Whether a newer release has saved what is there, perhaps just now in another tab.
    pub fn has_newer(is_own: bool) -> bool {
        stored_json(is_own).is_some_and(|json| is_newer_work(&json))
    }

    /// False if the browser has no room for it, or allows no storage.
    pub fn store(self, is_own: bool) -> bool {
        let json = to_json(&Work { format: FORMAT, ..self });
        storage(is_own).is_some_and(|storage| storage.set_item(KEY, &json).is_ok())
    }
}

/// What to put on the bench: saved work, or else the first sample.
pub fn opening(work: Option<&Work>) -> Command {
    match work.cloned() {
        Some(Work { link: text, sample, .. }) => {
            Command::OpenLink(LinkToOpen { text, is_saved_work: true, sample })
        }
        None => Command::Load(Source::Sample(FIRST_SAMPLE.into())),
    }
}

pub fn put_aside(is_own: bool) -> Option<()> {
    let storage = storage(is_own)?;
    storage.set_item(UNREADABLE_KEY, &storage.get_item(KEY).ok()??).ok()?;
    storage.remove_item(KEY).ok()
}

pub fn to_json(value: &impl Serialize) -> String {
    let value = serde_wasm_bindgen::to_value(value).ok();
    value.and_then(|value| js_sys::JSON::stringify(&value).ok()?.as_string()).unwrap_or_default()
}

pub fn from_json<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_wasm_bindgen::from_value(js_sys::JSON::parse(json).ok()?).ok()
}
