//! One step of a lesson: what to know, what to try, and its check.

use yew::prelude::*;

use super::stain::Stain;
use super::{marked, use_focused, verdict_view};
use crate::page::components::Knobs;
use crate::page::panes::{Pane, Shape, use_panes};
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
    let panes = use_panes();
    let has_knobs = panes.shape == Shape::Phone && panes.work == Some(Pane::Lesson);
    let named = step.tab.as_deref().and_then(Pane::titled);
    use_effect_with((place, named, step.code), move |&(_, named, is_code)| {
        panes.show.emit(if is_code { Pane::Code } else { Pane::Lesson });
        // The scope gets the room that the step does not need.
        panes.fold_dock.emit(true);
        let has_room = |pane: &Pane| panes.shape == Shape::Laptop || Pane::WORK.contains(pane);
        named.into_iter().filter(has_room).for_each(|pane| panes.show.emit(pane));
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
                // On a phone they are on another sheet.
                if let Some(setup) = store.state.setup.as_ref().filter(|_| has_knobs) { <Knobs {setup} /> }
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
