//! Chooses a board and a sample, or opens a file.

use yew::prelude::*;

use super::fields::Select;
use crate::page::route::{self, Route};
use crate::page::store::use_store;
use crate::protocol::Origin;

#[component]
pub fn FirmwarePicker() -> Html {
    let store = use_store();
    let samples = &store.state.catalog.samples;
    let mut options: Vec<_> = samples.iter().map(|sample| sample.title.clone()).collect();
    let mut groups: Vec<_> = samples.iter().map(|sample| sample.group.clone()).collect();
    let selected = match store.state.setup.as_ref().map(|setup| &setup.origin) {
        Some(Origin::Sample(name)) => samples.iter().position(|s| &s.name == name).unwrap_or(0),
        Some(Origin::File(name)) => {
            options.push(name.clone());
            groups.push("Your file".into());
            samples.len()
        }
        None => 0,
    };
    let onselect = store.callback(|store, index: usize| {
        let Some(sample) = store.state.catalog.samples.get(index) else { return };
        route::go(Route::Example(sample.name.clone()));
    });
    html! { <Select label="Firmware" {options} {groups} {selected} {onselect} /> }
}
