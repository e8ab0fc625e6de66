//! Page and worker run one module, so that a visitor downloads what they share only once.

use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;

fn main() {
    if js_sys::global().has_type::<DedicatedWorkerGlobalScope>() {
        web::worker::start()
    } else {
        web::page::start()
    }
}
