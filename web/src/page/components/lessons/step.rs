//! One step of a lesson: what to know, what to try, and its check.

use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::stain::Stain;
use super::{marked, use_focused, verdict_view};
use crate::page::store::use_store;
use crate::protocol::lesson::{LessonCommand, Place, StepInfo};

#[derive(Properties, PartialEq)]
pub struct StepProps {
    pub place: Place,
    pub step: StepInfo,
    pub next_label: &'static str,
    pub onnext: Callback<MouseEvent>,
    pub onopen: Callback<Place>,
    pub onpass: Callback<()>,
    pub onleave: Callback<MouseEvent>,
}

#[component]
pub fn StepView(props: &StepProps) -> Html {
    let store = use_store();
    let place @ (number, index) = props.place;
    let course = &store.state.course;
    let lesson = &course.lessons[number];
    let step = &props.step;
    let heading = use_focused(place);
    use_effect_with((place, step.tab.clone()), |(_, tab)| tab.iter().for_each(|t| show_tab(t)));
    let opener = store.clone();
    use_effect_with((place, step.code), move |&(_, is_code)| {
        if is_code {
            opener.show_code();
        }
    });
    let (has_passed, onpass) = (matches!(course.verdict, Some(Ok(_))), props.onpass.clone());
    use_effect_with(has_passed, move |&has_passed| {
        if has_passed {
            onpass.emit(());
        }
    });
    // One button for both, so that the keyboard stays on it.
    let (label, onclick) = if has_passed {
        (props.next_label, props.onnext.clone())
    } else {
        ("Check", store.callback(move |s, _| s.ask_teacher(LessonCommand::Check(place))))
    };
    let verdict = course.verdict.as_ref().map(|verdict| verdict.as_deref().map_err(String::as_str));
    let position = format!(
        "Lesson {}: {} · step {} of {}",
        number + 1,
        lesson.title,
        index + 1,
        lesson.step_count
    );
    html! {
        <section class="card lesson" aria-label="Lesson">
            <div class="lesson-text">
                <p class="quiet">{position}</p>
                <h2 ref={heading} tabindex="-1">{&step.title}</h2>
                {for step.text.split("\n\n").map(|paragraph| html! { <p>{marked(paragraph)}</p> })}
            </div>
            <div class="lesson-work">
                <p class="lesson-task"><span>{"Try it"}</span>{marked(&step.task)}</p>
                <div class="lesson-actions">
                    <button class="primary" {onclick}>{label}</button>
                    if index > 0 { <button onclick={props.onopen.reform(move |_| (number, index - 1))}>{"Back"}</button> }
                    <button onclick={props.onopen.reform(move |_| place)}>{"Restart step"}</button>
                    <button onclick={props.onleave.clone()}>{"Leave"}</button>
                </div>
                {verdict_view(verdict)}
            </div>
            if let Some(setup) = store.state.setup.as_ref().filter(|_| step.stain) {
                <Stain key={store.state.starts} {setup} />
            }
        </section>
    }
}

/// The tabs keep their own state, so this presses one as the user would.
fn show_tab(title: &str) {
    let tabs = (0..).map_while(|n| gloo_utils::document().get_element_by_id(&format!("tab-{n}")));
    tabs.filter(|tab| tab.text_content().is_some_and(|text| text.starts_with(title)))
        .for_each(|tab| tab.unchecked_into::<HtmlElement>().click());
}
