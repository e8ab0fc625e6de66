//! The stored formats that are JSON, through the browser's own parser.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub fn stringify(value: &impl Serialize) -> String {
    let value = serde_wasm_bindgen::to_value(value).ok();
    value.and_then(|value| js_sys::JSON::stringify(&value).ok()?.as_string()).unwrap_or_default()
}

pub fn parse<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_wasm_bindgen::from_value(js_sys::JSON::parse(json).ok()?).ok()
}

/// Whether a stored format has a later version than `known`, whatever else has changed in it.
pub fn is_newer(json: &str, known: u32) -> bool {
    #[derive(Deserialize)]
    struct Versioned {
        format: f64,
    }
    parse::<Versioned>(json).is_some_and(|found| found.format > f64::from(known))
}
