//! Which steps the student has passed, kept in the browser.

use serde::{Deserialize, Serialize};
use web_sys::Storage;

use crate::page::json;
use crate::protocol::lesson::LessonInfo;

const KEY: &str = "segscope-lessons";
const FORMAT: u32 = 1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    format: u32,
    /// Like `1-why-ac/2`.
    passed: Vec<String>,
}

impl Progress {
    /// Empty if there is no storage, or something else in it.
    pub fn stored() -> Progress {
        let stored = storage().and_then(|s| json::parse::<Progress>(&s.get_item(KEY).ok()??));
        let empty = Progress { format: FORMAT, passed: Vec::new() };
        stored.filter(|progress| progress.format == FORMAT).unwrap_or(empty)
    }

    /// Whether a newer release has stored what is there. It is then left as it is.
    pub fn has_newer() -> bool {
        storage()
            .and_then(|s| s.get_item(KEY).ok()?)
            .is_some_and(|text| json::is_newer(&text, FORMAT))
    }

    /// Keeps what another tab has stored meanwhile. Without storage it lasts until a reload.
    pub fn passing(&self, lesson: &LessonInfo, step: usize) -> Progress {
        let mut progress = Progress::stored();
        progress.passed.extend(self.passed.iter().cloned().chain([id(lesson, step)]));
        progress.passed.sort();
        progress.passed.dedup();
        if let Some(storage) = storage().filter(|_| !Progress::has_newer()) {
            storage.set_item(KEY, &json::stringify(&progress)).ok();
        }
        progress
    }

    pub fn is_empty(&self) -> bool {
        self.passed.is_empty()
    }

    /// None if the lesson is finished.
    pub fn next_step(&self, lesson: &LessonInfo) -> Option<usize> {
        (0..lesson.step_count).find(|&step| !self.passed.contains(&id(lesson, step)))
    }
}

fn id(lesson: &LessonInfo, step: usize) -> String {
    format!("{}/{}", lesson.name, step + 1)
}

fn storage() -> Option<Storage> {
    gloo_utils::window().local_storage().ok()?
}
