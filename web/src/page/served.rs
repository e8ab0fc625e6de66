//! Takes the project from `segscope serve`, and again whenever its files change.

use gloo_timers::future::TimeoutFuture;
use gloo_utils::{document, window};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Response;
use yew::Callback;

use crate::protocol::Served;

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

/// With each project comes whether its board is new.
pub fn follow(on_project: Callback<(Served, bool)>, on_trouble: Callback<Option<Trouble>>) {
    let Some(mode) = mode() else { return };
    spawn_local(async move {
        let (mut revision, mut board, mut shown) = (None, None, None);
        while revision.is_none() || mode == "watch" {
            let look = async {
                let status: Status = fetch("served/status").await?;
                if revision.as_ref() != Some(&status.revision) {
                    let served: Served = fetch("served/project").await?;
                    let new = Some((served.board_files.clone(), served.overrides));
                    on_project.emit((served, new != board));
                    revision = Some(status.revision);
                    board = new;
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
