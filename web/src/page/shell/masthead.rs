//! The bar at the top: what to run, how to run it, and how to pass it on.

use yew::prelude::*;

use crate::page::components::*;
use crate::page::panes::{Shape, use_panes};
use crate::page::store::use_store;

#[component]
pub fn Masthead() -> Html {
    let (store, panes) = (use_store(), use_panes());
    html! {
        <header class="masthead">
            <h1>{"seg"}<span>{"scope"}</span></h1>
            <div class="masthead-files">
                <ExamplesDialog />
                <OpenButton />
                <ProjectMenu />
            </div>
            if store.state.setup.is_some() {
                <div class="masthead-run" role="group" aria-label="Time">
                    <Transport />
                    if panes.shape != Shape::Phone { <Stepper /><Speed /> }
                </div>
            }
            <ShareButton />
        </header>
    }
}
