//! What kind of drive the waveforms show.

use yew::prelude::*;

use super::quantities::unbroken;
use super::tabs::use_is_shown;
use crate::page::store::use_store;
use crate::protocol::Command;

#[component]
pub fn Summary() -> Html {
    let store = use_store();
    let sender = store.clone();
    let is_shown = use_is_shown();
    use_effect_with(is_shown, move |&shown| sender.send(Command::WantSummary(shown)));
    let Some(summary) = &store.state.summary else {
        return html! { <p class="quiet">{"There is no repeating drive to sum up."}</p> };
    };
    let lines = summary.lines().into_iter().map(|(name, text)| {
        html! { <><dt class="quiet">{name}</dt><dd>{unbroken(&text)}</dd></> }
    });
    html! { <dl class="summary">{for lines}</dl> }
}
