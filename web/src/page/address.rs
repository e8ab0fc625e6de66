//! The page's own URL.

use gloo_utils::window;
use wasm_bindgen::JsValue;
use web_sys::Event;

/// Sent to the window when the address changes without a `hashchange`.
pub const REWRITTEN: &str = "addressrewritten";

/// Without its `#`.
pub fn hash() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned()
}

/// Without its `#`. Empty unless it is meant as a link.
pub fn fragment() -> String {
    Some(hash()).filter(|hash| hash.starts_with('v')).unwrap_or_default()
}

pub fn is_embedded() -> bool {
    let query = window().location().search().unwrap_or_default();
    query.split(['?', '&', '=']).any(|word| word == "embed")
}

/// Whether the page's address means another page on anybody else's computer.
pub fn is_local() -> bool {
    let host = window().location().hostname().unwrap_or_default();
    ["127.0.0.1", "localhost", "[::1]"].contains(&host.as_str())
}

/// The page with a query and a fragment, either of which may be empty.
pub fn url(query: &str, fragment: &str) -> String {
    let href = window().location().href().unwrap_or_default();
    let page = href.split(['?', '#']).next().unwrap_or_default();
    format!("{page}{query}{}{fragment}", if fragment.is_empty() { "" } else { "#" })
}

/// What [`rewrite`] has left with this entry of the history.
pub fn note() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

/// Changes the address bar alone.
pub fn show(fragment: &str) {
    rewrite(fragment, &note().unwrap_or_default());
}

/// Changes this entry of the history, and opens nothing.
pub fn rewrite(fragment: &str, new_note: &str) {
    let Ok(history) = window().history() else { return };
    if note().as_deref() != Some(new_note) {
        history.replace_state(&new_note.into(), "").ok();
    }
    if fragment != hash() {
        // A browser refuses a URL beyond its own limit; the link is still on offer as a file.
        history.replace_state_with_url(&new_note.into(), "", Some(&with_fragment(fragment))).ok();
        announce();
    }
}

/// Adds an entry for the bare page to the history, and opens nothing.
pub fn push() {
    if let Ok(history) = window().history() {
        history.push_state_with_url(&JsValue::NULL, "", Some(&with_fragment(""))).ok();
        announce();
    }
}

fn with_fragment(fragment: &str) -> String {
    url(&window().location().search().unwrap_or_default(), fragment)
}

fn announce() {
    if let Ok(event) = Event::new(REWRITTEN) {
        window().dispatch_event(&event).ok();
    }
}
