//! Links into the manual, from findings and from errors in files.

use bench::InputError;
use bench::board::TextFile;
use files::Topic;
use yew::prelude::*;

use crate::page::route::Route;

pub fn href(page: &str, anchor: &str) -> String {
    Route::Help { page: page.into(), anchor: anchor.into() }.href()
}

/// The finding's code, as a link to its section.
pub fn finding_link(code: &str) -> Html {
    html! {
        <a class="help-link" href={href("findings", code)}>
            {"About "}<code>{code}</code>
        </a>
    }
}

pub fn error_link(error: &InputError, files: &[TextFile]) -> Html {
    let topic = Topic::of(error, files);
    html! {
        <a class="help-link" href={href(topic.page, topic.anchor)}>{"How to write this"}</a>
    }
}
