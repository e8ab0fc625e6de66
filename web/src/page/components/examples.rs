//! The gallery: a picture and a title for each sample, and the way into the lessons.

use yew::prelude::*;

use super::fetched::{self, Fetched, use_fetched};
use crate::content::{Example, GALLERY};
use crate::page::route::Route;
use crate::page::store::use_store;
use crate::protocol::Origin;

#[component]
pub fn Examples() -> Html {
    let store = use_store();
    let fetched = use_fetched::<Vec<Example>>(GALLERY, "The examples");
    let running = store.state.setup.as_ref().and_then(|setup| match &setup.origin {
        Origin::Sample(name) => Some(name),
        Origin::File(_) => None,
    });
    let groups = match fetched {
        Fetched::Missing(notice) => notice,
        Fetched::Ready(examples) => {
            let cards = |is_faulty: bool| {
                let chosen = examples.iter().filter(|it| it.fault.is_some() == is_faulty);
                html! { <ul>{for chosen.map(|it| card(it, running == Some(&it.name)))}</ul> }
            };
            html! {
                <>
                    <h3>{"Working displays"}</h3>
                    <p class="quiet">{"Each comes with its source and its wiring."}</p>
                    {cards(false)}
                    <h3>{"Faulty on purpose"}</h3>
                    <p class="quiet">{"Each has one common mistake, which segscope finds and explains."}</p>
                    {cards(true)}
                </>
            }
        }
    };
    html! {
        <div class="examples">
            <a class="examples-course" href={Route::Lessons.href()}>
                <span><strong>{"New to bare LCD glass?"}</strong>{" Learn to drive it step by step."}</span>
                <span class="examples-go">{"Go to the lessons"}</span>
            </a>
            {groups}
        </div>
    }
}

fn card(example: &Example, is_running: bool) -> Html {
    let href = Route::Example(example.name.clone()).href();
    let alt = match example.text.trim() {
        "" => "Blank glass".into(),
        text => format!("Glass that reads {text}"),
    };
    html! {
        <li class="example">
            <img src={fetched::path(&example.picture)} {alt} />
            <a {href} aria-current={is_running.then_some("true")}>{&example.title}</a>
            <p>{&example.summary}</p>
            if let Some(fault) = &example.fault {
                <p class="example-tag" data-level={fault.level.to_string()}>
                    {format!("{}: {}", fault.level, fault.code)}
                </p>
            } else {
                <p class="example-tag">{&example.board}</p>
            }
        </li>
    }
}
