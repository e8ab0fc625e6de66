//! Takes the project from `segscope serve`, and again whenever its files change.

use std::hash::{DefaultHasher, Hash, Hasher};

use gloo_timers::future::TimeoutFuture;
use gloo_utils::{document, window};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Response;
use yew::Callback;

use super::work::ServedMark;
use crate::protocol::{FirmwareChoice, Served};

const POLL_MS: u32 = 300;
const RETRY_MS: u32 = 2000;

#[derive(Clone, PartialEq)]
pub enum Trouble {
    /// Why the files do not load.
    BadFiles(String),
    ServerGone,
}

#[derive(Deserialize)]
struct Status {
    revision: String,
    problem: Option<String>,
}

/// `once` or `watch`. The server marks its page so; on a static host there is none.
pub fn mode() -> Option<String> {
    document().query_selector("meta[name=segscope-serve]").ok()??.get_attribute("content")
}

pub fn mark(served: &Served) -> ServedMark {
    let name = match &served.firmware {
        FirmwareChoice::Sample(name) => name.clone(),
        FirmwareChoice::File(file) => file.name.clone(),
    };
    let board = postcard::to_allocvec(&(&served.board_files, served.overrides)).ok();
    let firmware_hash = hash(&(&served.firmware, &served.eeprom));
    ServedMark { name, firmware_hash, board_hash: hash(&board) }
}

/// If a later release hashes otherwise, the files are taken to have changed, which loses nothing.
fn hash(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish().to_string()
}

pub fn follow(on_project: Callback<Served>, on_trouble: Callback<Option<Trouble>>) {
    let Some(mode) = mode() else { return };
    spawn_local(async move {
        let (mut revision, mut shown) = (None, None);
        while revision.is_none() || mode == "watch" {
            let look = async {
                let status: Status = fetch("served/status").await?;
                if revision.as_ref() != Some(&status.revision) {
                    on_project.emit(fetch("served/project").await?);
                    revision = Some(status.revision);
                }
                Some(status.problem.map(Trouble::BadFiles))
            };
            let trouble = look.await.unwrap_or(Some(Trouble::ServerGone));
            if trouble != shown {
                on_trouble.emit(trouble.clone());
                shown = trouble;
            }
            let is_gone = shown == Some(Trouble::ServerGone);
            TimeoutFuture::new(if is_gone { RETRY_MS } else { POLL_MS }).await;
        }
    });
}

async fn fetch<T: DeserializeOwned>(url: &str) -> Option<T> {
    let response = JsFuture::from(window().fetch_with_str(url)).await.ok()?;
    let json = JsFuture::from(response.unchecked_into::<Response>().json().ok()?).await.ok()?;
    serde_wasm_bindgen::from_value(json).ok()
}
