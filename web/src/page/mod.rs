//! The page: which components there are, and where.

mod address;
mod bridge;
mod compiler;
mod components;
mod drafts;
mod files;
mod json;
mod keeping;
pub mod route;
mod served;
mod sketch;
mod state;
mod store;
mod work;

use bench::Level;
use yew::prelude::*;

use components::*;
use state::State;
use store::{Provider, use_store};

pub fn start() {
    crate::log_panics();
    yew::Renderer::<App>::new().render();
}

#[component]
fn App() -> Html {
    html! {
        <Provider>
            if !address::is_embedded() {
                <header class="masthead">
                    <div>
                        <h1>{"segscope"}</h1>
                        <p>{"Real firmware, bare LCD glass and the volts between them"}</p>
                    </div>
                    <div class="masthead-tools"><FirmwarePicker /><CodeButton /><ShareButton /></div>
                </header>
            }
            <main>
                <Alert />
                <SharePanel />
                <LinkBanner />
                if !address::is_embedded() { <Lessons /> }
                <Workbench />
            </main>
            <DropZone />
        </Provider>
    }
}

#[component]
fn Workbench() -> Html {
    let store = use_store();
    let Some(setup) = &store.state.setup else {
        return html! { if store.state.problem.is_none() { <p class="starting">{"Starting…"}</p> } };
    };
    let State { findings, drafts, .. } = &*store.state;
    let probed = setup.glass.segments.get(store.state.settings.scope.segment);
    let electrodes = probed.map(|segment| [segment.com, setup.glass.coms.len() + segment.seg]);
    let mut highlighted: Vec<_> =
        electrodes.iter().flatten().map(|&e| setup.electrode_nets[e]).collect();
    highlighted.extend(store.state.settings.scope.evidence.iter().flat_map(|e| &e.nets));
    highlighted.sort();
    highlighted.dedup();
    let tabs = vec![
        Tab::new("Findings", html! { <Findings /> }).counting(worst(findings)),
        Tab::new("Why", html! { <WhyPanel {setup} highlighted={highlighted.clone()} /> }),
        Tab::new("Drive", html! { <Summary /> }),
        Tab::new("Schematic", html! { <SchematicView {setup} {highlighted} /> }),
        Tab::new("Board file", html! { <BoardEditor {setup} /> })
            .counting((Level::Error, drafts.error.iter().count())),
        Tab::new("Export", html! { <ExportPanel {setup} /> }),
        Tab::new("Serial", html! { <Serial /> }),
    ];
    let shows_code = store.state.sketch.is_shown && !address::is_embedded();
    let onpick = store.callback(|store, pick: Pick| store.explain(pick.time_s, pick.probe));
    html! {
        <div class={classes!("workbench", shows_code.then_some("coding"))}>
            if shows_code { <CodeView {setup} /> }
            <section class="card glass-card" aria-labelledby="glass-title">
                <BoardHeading {setup} />
                <GlassView {setup} />
                <BoardControls {setup} />
                <Controls />
            </section>
            <Scope {setup} {onpick} />
            if !address::is_embedded() { <Tabs {tabs} /> }
        </div>
    }
}
