//! Keeps the user's work. [`machine`] decides; this tells it what happens and does what it says.

mod browser;
mod machine;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use gloo_utils::window;
use yew::prelude::*;

use super::json;
use super::state::{Action, Problem, State};
use super::store::Store;
use super::work::{Edits, Work};
use crate::protocol::link::Purpose;
use crate::protocol::{Command, FIRST_SAMPLE, FirmwareChoice, Move, View};
use browser::Window;
use machine::{Desk, Effect};
pub use machine::{Input, Keeping};

const SAVING_PAUSE_MS: u32 = 150;

impl State {
    pub(super) fn keep(&mut self, input: Input) {
        let desk = self.desk();
        for effect in self.keeping.step(input, &desk, &mut Window) {
            self.carry_out(effect);
        }
    }

    pub(super) fn hear_link_opening(&mut self, is_saved_work: bool) {
        self.starts = 0;
        self.problem.take_if(|_| !is_saved_work);
        self.sketch_mut().give_up();
        self.keep(Input::LinkOpening { is_saved_work });
    }

    pub(super) fn hear_link_opened(&mut self, view: &str) {
        let has_newer_view = json::is_newer(view, View::FORMAT);
        self.take_view(json::parse(view).filter(|_| !has_newer_view).unwrap_or_default());
        self.keep(Input::LinkOpened { has_newer_view });
    }

    fn desk(&self) -> Desk {
        let edits = Edits {
            drafts: if self.drafts.edits > 0 { self.drafts.files.clone() } else { Vec::new() },
            code: if self.sketch.is_edited { self.sketch.files.clone() } else { Vec::new() },
            shows_code: self.sketch.is_shown,
        };
        Desk { has_bench: self.setup.is_some(), has_restarted: self.starts > 1, edits }
    }

    fn carry_out(&mut self, effect: Effect) {
        match effect {
            Effect::Open(link) => self.to_worker.emit(Command::OpenLink(link)),
            Effect::OpenFirstSample => {
                self.sketch_mut().give_up();
                self.to_worker.emit(Command::Load(FirmwareChoice::Sample(FIRST_SAMPLE.into())));
            }
            Effect::MakeLink(purpose) => self.make_link(purpose),
            Effect::Pause => self.to_worker.emit(Command::Move(Move::Running(false))),
            Effect::ClearBench => self.setup = None,
            Effect::RestoreEdits(work) => self.restore(&work),
            Effect::ShowRefusal(refused) => self.problem = Some(Problem::BadLink(refused)),
        }
    }

    pub fn make_link(&self, purpose: Purpose) {
        let view = json::stringify(&self.settings.view());
        self.to_worker.emit(Command::MakeLink { purpose, view });
    }

    fn restore(&mut self, work: &Work) {
        self.sketch_mut().is_shown |= work.shows_code;
        if !work.code.is_empty() {
            self.sketch_mut().start(work.code.clone());
        }
        if !work.drafts.is_empty() {
            let drafts = Rc::make_mut(&mut self.drafts);
            drafts.files = work.drafts.clone();
            drafts.edits = 1;
        }
    }
}

impl Store {
    pub fn keep(&self, input: Input) {
        self.dispatch(Action::Keep(input));
    }
}

#[hook]
pub fn use_keeping(store: &Store) {
    let this = store.clone();
    use_effect_with((), move |()| {
        this.keep(Input::PageOpened);
        let on_change = move |_: &Event| {
            if !window().location().hash().unwrap_or_default().starts_with("#/") {
                this.keep(Input::AddressChanged);
            }
        };
        let listener = EventListener::new(&window(), "hashchange", on_change);
        move || drop(listener)
    });

    let this = store.clone();
    let state = &store.state;
    let settings = (state.settings.view(), state.settings.controls.inputs());
    use_effect_with(
        (state.starts, state.edits(), state.sketch.is_shown, settings),
        move |&(starts, ..)| {
            let save = move || this.keep(Input::Changed);
            let timer = (starts > 0).then(|| Timeout::new(SAVING_PAUSE_MS, save));
            move || drop(timer)
        },
    );
}
