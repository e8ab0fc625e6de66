//! Fetches a file of the site, for the page or the worker.
//!
//! A folder that `index.html` names with `copy-dir` is part of the site. It stays out of the first
//! load, and the service worker stores it for use offline.

use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, RequestInit, Response};

const TIMEOUT_MS: u32 = 20_000;

#[wasm_bindgen]
extern "C" {
    /// A window and a worker both have it, but `web_sys` has no type for what they share.
    #[wasm_bindgen(js_name = fetch)]
    fn global_fetch(url: &str, options: &RequestInit) -> Promise;
}

/// `path` starts at the site's top, where both the page and the worker's script lie.
/// The error names the file and the cause, for the user.
pub async fn fetch(path: &str) -> Result<Vec<u8>, String> {
    let options = RequestInit::new();
    options.set_signal(Some(&AbortSignal::timeout_with_u32(TIMEOUT_MS)));
    let unanswered = |_| format!("{path}: the server does not answer");
    let response = JsFuture::from(global_fetch(path, &options)).await.map_err(unanswered)?;
    let response: Response = response.unchecked_into();
    if !response.ok() {
        return Err(format!("{path}: the server answers with status {}", response.status()));
    }
    // Some hosts answer with their front page for a file that they lack.
    let media_type = response.headers().get("content-type").ok().flatten().unwrap_or_default();
    if media_type.starts_with("text/html") && !path.ends_with(".html") {
        return Err(format!("{path}: the server answers with a web page in its place"));
    }
    let body = JsFuture::from(response.array_buffer().map_err(unanswered)?).await;
    Ok(Uint8Array::new(&body.map_err(unanswered)?).to_vec())
}
