//! The unknown glass: two probes, a table to fill in, and the glass file that comes of it.

use bench::lesson::unknown_glass::{PIN_COUNT, PinTable, SEGMENTS};
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

use super::{marked, use_focused, verdict_view};
use crate::page::components::SetupProps;
use crate::page::components::fields::Select;
use crate::page::files;
use crate::page::panes::{Pane, use_panes};
use crate::page::store::{use_snapshot, use_store};
use crate::protocol::Command;
use crate::protocol::lesson::LessonCommand;

const TEXT: [&str; 2] = [
    "This glass has six pins and no data sheet. The probes put a 3 V, 100 Hz square wave between \
     two of them. A segment goes **fully dark** only between its own COM and SEG. The other pins \
     float and pick up voltage through the glass, so ignore faint segments.",
    "A **COM** darkens something with four other pins, a **SEG** with two. Strokes run clockwise \
     from **a** at the top; **g** is the middle bar and **DP1** the point.",
];
const GLASS_COUNT: f64 = 9999.0;

#[derive(Properties, PartialEq)]
pub struct ProbingProps {
    pub onleave: Callback<MouseEvent>,
}

#[component]
pub fn Probing(props: &ProbingProps) -> Html {
    let store = use_store();
    let seed = *use_memo((), |()| 1 + (js_sys::Math::random() * GLASS_COUNT) as u32);
    let probes = use_state(|| [1, 2]);
    let table = use_state(PinTable::default);
    let heading = use_focused(());
    let show = use_panes().show;
    use_effect_with((), move |()| show.emit(Pane::Lesson));
    let sender = store.clone();
    use_effect_with(*probes, move |&pins| {
        sender.send(Command::Lesson(LessonCommand::Probe { seed, pins }));
    });
    let pins = || (1..=PIN_COUNT).map(|pin| pin.to_string());
    let probe = |index: usize, label: &'static str| {
        let (options, selected): (Vec<_>, _) = (pins().collect(), probes[index] - 1);
        let probes = probes.clone();
        let onselect = move |chosen: usize| {
            let mut moved = *probes;
            moved[index] = chosen + 1;
            probes.set(moved);
        };
        html! { <Select {label} {options} {selected} {onselect} /> }
    };
    let cell = |row: usize, column: usize| {
        let label = format!("{} pin of {}", ["COM", "SEG"][column], SEGMENTS[row]);
        let options: Vec<_> = ["?".to_owned()].into_iter().chain(pins()).collect();
        let (selected, table) = (table[row][column], table.clone());
        let onselect = store.callback(move |store, pin: usize| {
            let mut filled = *table;
            filled[row][column] = pin;
            table.set(filled);
            store.forget_verdict();
        });
        html! { <td><Select {label} {options} {selected} {onselect} /></td> }
    };
    let rows = SEGMENTS.iter().enumerate().map(|(row, &name)| {
        html! { <tr><th scope="row">{name}</th>{cell(row, 0)}{cell(row, 1)}</tr> }
    });
    let (verdict, answer) = (&store.state.course.verdict, *table);
    let (label, onclick) = match verdict.clone() {
        Some(Ok(file)) => {
            let name = format!("glass-{seed}.toml");
            ("Save glass file", Callback::from(move |_| files::save(&name, &file).unwrap_throw()))
        }
        _ => {
            let check = move || LessonCommand::CheckTable { seed, table: answer };
            ("Check", store.callback(move |store, _| store.ask_teacher(check())))
        }
    };
    let done = "Your table is a glass file. Name it in a board file, and load the two together.";
    html! {
        <section class="card lesson probing" aria-label="Lesson">
            <div class="lesson-text">
                <p class="quiet">{format!("Glass number {seed}")}</p>
                <h2 ref={heading} tabindex="-1">{"Probe an unknown glass"}</h2>
                {for TEXT.map(|paragraph| html! { <p>{marked(paragraph)}</p> })}
                <div class="lesson-actions">{probe(0, "Red probe")}{probe(1, "Black probe")}</div>
                if let Some(setup) = &store.state.setup { <Seen {setup} /> }
            </div>
            <div class="lesson-work">
                <table>
                    <thead><tr>{for ["Segment", "COM pin", "SEG pin"].map(|title| html! { <th scope="col">{title}</th> })}</tr></thead>
                    <tbody>{for rows}</tbody>
                </table>
                <div class="lesson-actions">
                    <button class="primary" {onclick}>{label}</button>
                    <button onclick={props.onleave.clone()}>{"Leave"}</button>
                </div>
                {verdict_view(verdict.as_ref().map(|v| v.as_ref().map(|_| done).map_err(String::as_str)))}
            </div>
        </section>
    }
}

/// What the glass shows, in words.
#[component]
fn Seen(SetupProps { setup }: &SetupProps) -> Html {
    let snapshot = use_snapshot();
    let segments = setup.glass.segments.iter().zip(&snapshot.contrasts);
    let dark: Vec<_> = segments.filter(|(_, c)| **c > 0.75).map(|(s, _)| &*s.name).collect();
    let names = if dark.is_empty() { "nothing".into() } else { dark.join(", ") };
    html! { <p class="probing-seen" aria-live="polite">{format!("Fully dark: {names}")}</p> }
}
