//! The manual: its contents, a page of it, or what a search finds.

mod link;
mod search;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use gloo_utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use super::fetched::{Fetched, use_fetched};
use super::tabs::use_is_shown;
use crate::content::{ID_PREFIX, MANUAL, Page};
use crate::page::route::{Route, use_route};
use link::href;
pub use link::{error_link, finding_link};

const MAX_HITS: usize = 30;

#[derive(Clone, Default, PartialEq)]
struct Place {
    /// Empty for the contents.
    page: String,
    anchor: String,
}

/// Nothing is fetched until its panel first shows.
#[component]
pub fn Help() -> Html {
    let has_shown = use_mut_ref(|| false);
    *has_shown.borrow_mut() |= use_is_shown();
    html! { if *has_shown.borrow() { <Manual /> } }
}

#[component]
fn Manual() -> Html {
    let fetched = use_fetched::<Vec<Page>>(MANUAL, "The manual");
    let place = use_place();
    let query = use_state_eq(String::new);
    let clicks = use_clicks_on_own_address();
    let scroller = use_node_ref();

    let is_ready = matches!(fetched, Fetched::Ready(_));
    let (set_query, view) = (query.setter(), scroller.clone());
    use_effect_with((place.clone(), clicks, is_ready), move |(place, ..)| {
        set_query.set(String::new());
        let place = place.clone();
        // By then the pane is open, and the page has taken the place of any results.
        let timer = Timeout::new(0, move || reveal(&view, &place).unwrap_or_default());
        move || drop(timer)
    });
    let (set_query, view) = (query.setter(), scroller.clone());
    let oninput = move |event: InputEvent| {
        set_query.set(event.target_unchecked_into::<HtmlInputElement>().value());
        if let Some(view) = view.cast::<Element>() {
            view.set_scroll_top(0);
        }
    };

    let body = match fetched {
        Fetched::Missing(notice) => notice,
        Fetched::Ready(pages) if !query.trim().is_empty() => results(&pages, &query),
        Fetched::Ready(pages) => match pages.iter().find(|page| page.name == place.page) {
            Some(page) => article(page),
            None => contents(&pages, &place.page),
        },
    };
    html! {
        <div class="help">
            <div class="help-bar">
                <a class="button" href={href("", "")}>{"Contents"}</a>
                <input type="search" aria-label="Search the manual" placeholder="Search the manual"
                    disabled={!is_ready} value={(*query).clone()} {oninput} />
            </div>
            <div class="help-text" ref={scroller} role="region" aria-label="Manual" tabindex="0">
                {body}
            </div>
        </div>
    }
}

/// The manual stays where it is while the address names something else. Back to the address at
/// which it was opened by its tab leads to the contents.
#[hook]
fn use_place() -> Place {
    let route = use_route();
    let first_route = use_memo((), |()| route.clone());
    let place = use_mut_ref(Place::default);
    if let Route::Help { page, anchor } = route {
        let [page, anchor] = [page, anchor].map(|name| name.to_ascii_lowercase());
        place.replace(Place { page, anchor });
    } else if route == *first_route {
        place.take();
    }
    place.borrow().clone()
}

/// A link to the present address changes no route, and must still lead there.
#[hook]
fn use_clicks_on_own_address() -> u32 {
    let clicks = use_state(|| 0);
    let counter = clicks.clone();
    use_effect_with(*clicks, move |&count| {
        let listener = EventListener::new(&document(), "click", move |event| {
            let link = event.target_dyn_into::<Element>().and_then(|it| it.closest("a").ok()?);
            let address = link.and_then(|link| link.get_attribute("href"));
            if address.is_some() && address == window().location().hash().ok() {
                counter.set(count + 1);
            }
        });
        move || drop(listener)
    });
    *clicks
}

/// Brings a heading to the top, and lets the keyboard go on from there.
fn reveal(view: &NodeRef, place: &Place) -> Option<()> {
    let view = view.cast::<HtmlElement>()?;
    let heading = document().get_element_by_id(&format!("{ID_PREFIX}{}", place.anchor));
    let heading = heading.and_then(|heading| heading.dyn_into::<HtmlElement>().ok());
    if !place.page.is_empty() {
        heading.as_ref().unwrap_or(&view).focus().ok();
    }
    view.set_scroll_top(heading.map_or(0, |heading| heading.offset_top()));
    Some(())
}

fn contents(pages: &[Page], asked_for: &str) -> Html {
    let entry = |page: &Page| {
        html! { <li><a href={href(&page.name, "")}>{&page.title}</a><p>{&page.summary}</p></li> }
    };
    let group = |pages: &[Page]| {
        html! { <><h3>{&pages[0].group}</h3><ul class="help-list">{for pages.iter().map(entry)}</ul></> }
    };
    html! {
        <>
            <h2>{"The manual"}</h2>
            if !asked_for.is_empty() {
                <p role="status">{format!("There is no page called “{asked_for}”.")}</p>
            }
            {for pages.chunk_by(|one, next| one.group == next.group).map(group)}
        </>
    }
}

fn article(page: &Page) -> Html {
    let entries = page.sections.iter().filter(|section| section.level > 1).map(|section| {
        let class = (section.level > 2).then_some("inner");
        html! { <li {class}><a href={href(&page.name, &section.anchor)}>{&section.heading}</a></li> }
    });
    html! {
        <article key={page.name.clone()}>
            if page.sections.len() > 1 {
                <details class="help-outline">
                    <summary>{"On this page"}</summary>
                    <ul>{for entries}</ul>
                </details>
            }
            {Html::from_html_unchecked(page.html.clone().into())}
        </article>
    }
}

fn results(pages: &[Page], query: &str) -> Html {
    let hits = search::search(pages, query);
    let count = match hits.len() {
        0 => format!("No section has “{}”.", query.trim()),
        1 => "1 section".into(),
        count @ ..=MAX_HITS => format!("{count} sections"),
        count => format!("The first {MAX_HITS} of {count} sections"),
    };
    let entries = hits.iter().take(MAX_HITS).map(|hit| {
        let [before, found, after] = hit.excerpt;
        html! {
            <li>
                <a href={href(&hit.page.name, &hit.section.anchor)}>{&hit.section.heading}</a>
                <span class="quiet">{" in "}{&hit.page.title}</span>
                <p>{before}<mark>{found}</mark>{after}{" …"}</p>
            </li>
        }
    });
    html! { <><p class="quiet" role="status">{count}</p><ul class="help-list">{for entries}</ul></> }
}
