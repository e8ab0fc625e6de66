//! Which source files an opened ELF was built from, and which of them are still to be opened.

use yew::prelude::*;

use crate::page::store::use_store;

const MAX_NAMED: usize = 12;

#[component]
pub fn WantedFiles() -> Html {
    let store = use_store();
    let (wanted, sketch) = (store.state.wanted_files(), &store.state.sketch);
    let is_shown = |name: &&str| store.state.knows_lines() && sketch.position(name).is_some();
    let missing: Vec<&str> = wanted.iter().map(String::as_str).filter(|it| !is_shown(it)).collect();
    if missing.is_empty() {
        return Html::default();
    }
    let mut names = missing[..missing.len().min(MAX_NAMED)].join(", ");
    if missing.len() > MAX_NAMED {
        names += &format!(" and {} more", missing.len() - MAX_NAMED);
    }
    let pronoun = if missing.len() == 1 { "that file" } else { "those files" };
    let is_in_editor = missing.iter().any(|name| sketch.position(name).is_some());
    html! {
        <p class="wanted-files">
            {format!("It has lines of {names}. Open {pronoun} to see them. ")}
            if is_in_editor {
                <button onclick={store.callback(|store, _| store.attach_sketch())}>
                    {"It was built from this text"}
                </button>
            }
        </p>
    }
}
