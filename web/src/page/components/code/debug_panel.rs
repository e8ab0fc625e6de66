//! The call stack of the paused chip, and the variables of the frame that is chosen.

use std::rc::Rc;

use bench::{CallStack, Frame};
use yew::prelude::*;

use super::variables::{self, Unfolded};
use crate::page::state::State;
use crate::page::store::{Store, use_snapshot, use_store};
use crate::protocol::code::Place;

/// While there are breakpoints it stays in place, so that the editor keeps its size between stops.
#[component]
pub fn DebugPanel() -> Html {
    let (store, snapshot) = (use_store(), use_snapshot());
    let unfolded = use_state(Unfolded::default);
    // It lasts until the chip moves on.
    let chosen = use_state(|| None::<(f64, usize)>);
    let (state, time_s) = (&store.state, snapshot.time_s);
    let body = match &snapshot.stack {
        Some(stack) if state.has_debug_info() => {
            let is_current = |frame: &Frame| frame.place.is_some() && frame.place == snapshot.place;
            let by_user = chosen.filter(|&(at_s, _)| at_s == time_s).map(|(_, index)| index);
            let index = by_user.or_else(|| stack.frames.iter().position(is_current)).unwrap_or(0);
            let onchoose = Callback::from(move |index| chosen.set(Some((time_s, index))));
            html! {
                <>
                    {stack_view(&store, stack, index, &onchoose)}
                    {variables_view(state, stack, index, &unfolded)}
                </>
            }
        }
        _ if state.sketch.breakpoints.is_empty() || !state.knows_lines() => return Html::default(),
        _ => remark("Running. The call stack and the variables show at a breakpoint, or on Pause."),
    };
    html! { <div class="debug-panel">{body}</div> }
}

fn remark(text: &'static str) -> Html {
    html! { <p class="quiet">{text}</p> }
}

fn stack_view(store: &Store, stack: &CallStack, chosen: usize, onchoose: &Callback<usize>) -> Html {
    let frames = stack.frames.iter().enumerate().map(|(index, frame)| {
        let (place, onchoose) = (frame.place.clone().map(Rc::new), onchoose.clone());
        let onclick = store.callback(move |store, _| {
            onchoose.emit(index);
            if let Some(place) = place.clone().filter(|_| store.state.knows_lines()) {
                store.change_sketch(move |sketch| sketch.go_to(&place, false));
            }
        });
        let mut at = match &frame.place {
            Some(Place { file, line }) => format!("{file}:{line}"),
            None => format!("{:#06x}", frame.address),
        };
        if frame.is_inlined {
            at += ", inlined";
        }
        if frame.is_interrupted {
            at += ", interrupted";
        }
        html! {
            <li>
                <button aria-pressed={(index == chosen).to_string()} {onclick}>
                    <b>{function_name(frame)}</b>{" "}<span>{at}</span>
                </button>
            </li>
        }
    });
    html! {
        <section class="debug-stack" aria-label="Call stack">
            <h3>{"Call stack"}</h3>
            <ol>{for frames}</ol>
            if !stack.reaches_main { {remark("No further caller can be found.")} }
        </section>
    }
}

fn function_name(frame: &Frame) -> &str {
    frame.function.as_deref().unwrap_or("unnamed code")
}

fn variables_view(
    state: &State,
    stack: &CallStack,
    chosen: usize,
    unfolded: &UseStateHandle<Unfolded>,
) -> Html {
    let Some(frame) = stack.frames.get(chosen) else { return Html::default() };
    let has_variables = state.setup.as_ref().is_some_and(|setup| setup.code.has_variables);
    let locals = match frame.variables.as_deref() {
        None if !has_variables => remark(
            "This ELF file has no DWARF that describes its variables. Compile and link with \
             -gdwarf-4; to older builds of avr-gcc, a plain -g means STABS.",
        ),
        None => remark("This function was compiled without debug information."),
        Some([]) => remark("No parameters or locals."),
        Some(locals) => variables::list(locals, function_name(frame), unfolded),
    };
    html! {
        <section class="debug-variables" aria-label="Variables" tabindex="0">
            <h3>{format!("Variables in {}", function_name(frame))}</h3>
            {locals}
            if !stack.globals.is_empty() {
                <h3>{"Globals"}</h3>
                {variables::list(&stack.globals, "", unfolded)}
            }
            if stack.is_cut_short { {remark("There is more than can be listed.")} }
        </section>
    }
}
