//! Page and worker run one module, so that a visitor downloads what they share only once.

use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;

fn main() {
    if js_sys::global().has_type::<DedicatedWorkerGlobalScope>() {
        web::worker::start()
    } else if gloo_utils::document().get_element_by_id("start").is_some() {
        // The benchmark loads the module into an empty page, which has no such script.
        web::page::start()
    }
}
