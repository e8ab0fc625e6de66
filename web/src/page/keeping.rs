//! Decides what goes on the bench when the page opens, and saves what the user makes of it.

use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use gloo_utils::window;
use yew::prelude::*;

use super::sketch::Sketch;
use super::state::{Action, Problem, State};
use super::store::Store;
use super::work::{self, Owner, Work};
use super::{address, served};
use crate::protocol::link::{LinkToOpen, MadeLink, Moment, Purpose};
use crate::protocol::{Command, Event, View};

const SAVING_PAUSE_MS: u32 = 150;
/// How a link and a file that a later release has made are refused.
const NEWER: [&str; 2] = ["made by a newer segscope", "from a newer release"];

#[derive(Clone, Default, PartialEq)]
pub struct Keeping {
    pub owner: Owner,
    /// Saved work on its way to the bench, and whose it is.
    pub(super) opening: Option<(Rc<Work>, Owner)>,
    /// Where the link that was opened has arrived.
    pub arrived: Option<Moment>,
    /// Says that it has arrived in another state than its author's.
    pub difference: Option<String>,
    /// The link's settings for the page are of a newer release, and were left out.
    pub has_newer_view: bool,
    /// The saved work is of a newer release, so nothing is saved over it.
    pub has_newer_work: bool,
    pub shared: Option<Result<MadeLink, String>>,
    /// How often a link has been refused with nothing on the bench.
    refusals: u32,
    pub cannot_save: bool,
    /// What last ran, whoever it belongs to. Only its link and sample count.
    pub(super) remembered: Option<Rc<Work>>,
    pub(super) crashes: u32,
}

impl State {
    pub(super) fn hear_of_link(&mut self, event: Event) {
        let keeping = &mut self.keeping;
        match event {
            Event::LinkOpening { is_saved_work } => {
                keeping.opening.take_if(|_| !is_saved_work);
                keeping.remembered = keeping.opening.as_ref().map(|opening| opening.0.clone());
                keeping.owner = keeping.opening.as_ref().map_or(Owner::Link, |opening| opening.1);
                (keeping.arrived, keeping.shared, self.starts) = (None, None, 0);
                keeping.difference = None;
                self.problem.take_if(|_| !is_saved_work);
                self.sketch_mut().give_up();
            }
            Event::LinkOpened { view } => {
                keeping.has_newer_view = work::is_newer(&view, View::FORMAT);
                let view = work::from_json(&view).filter(|_| !keeping.has_newer_view);
                self.take_view(view.unwrap_or_default());
                if let Some((work, _)) = self.keeping.opening.take() {
                    self.restore(&work);
                }
            }
            Event::LinkArrived(moment, difference) => {
                keeping.arrived = Some(moment);
                keeping.difference = difference;
            }
            // One of its files or inputs is of a newer release.
            Event::LinkRefused(reason, true)
                if NEWER.iter().any(|words| reason.contains(words)) =>
            {
                keeping.opening = None;
                keeping.has_newer_work = true;
                keeping.refusals += 1;
            }
            Event::LinkRefused(reason, is_saved_work) => {
                if let Some((_, owner)) = keeping.opening.take().filter(|_| is_saved_work) {
                    work::put_aside(owner == Owner::Visitor);
                }
                keeping.refusals += u32::from(self.setup.is_none() || is_saved_work);
                self.problem = Some(Problem::BadLink { reason, is_saved_work });
            }
            Event::LinkMade(Purpose::Share, made) => keeping.shared = Some(made),
            // Asked for just as a link opened, and so made of the link's bench.
            Event::LinkMade(Purpose::Save { is_own: true }, _) if keeping.owner == Owner::Link => {}
            Event::LinkMade(purpose, made) => {
                let ran = made.ok().map(|MadeLink { fragment: link, sample, .. }| {
                    Rc::new(Work { link, sample, ..Work::default() })
                });
                if let Purpose::Save { is_own } = purpose {
                    keeping.has_newer_work |= Work::has_newer(is_own);
                }
                if let Purpose::Save { is_own } = purpose
                    && !keeping.has_newer_work
                {
                    let is_stored =
                        ran.as_ref().is_some_and(|ran| self.work(ran, is_own).store(is_own));
                    self.keeping.cannot_save = !is_stored;
                }
                self.keeping.remembered = ran.or(self.keeping.remembered.take());
            }
            _ => {}
        }
    }

    /// A link stays as it is until its files change; a reload then opens the changed ones.
    fn has_changed_link(&self) -> bool {
        self.starts > 1 || self.drafts.edits > 0 || self.sketch.is_edited
    }

    /// What ran, with the files as they stand in the editors.
    pub(super) fn work(&self, ran: &Work, is_own: bool) -> Work {
        Work {
            link: ran.link.clone(),
            sample: ran.sample.clone(),
            drafts: if self.drafts.edits > 0 { self.drafts.files.clone() } else { Vec::new() },
            code: if self.sketch.is_edited { self.sketch.files.clone() } else { Vec::new() },
            shows_code: self.sketch.is_shown,
            based_on: if is_own { String::new() } else { address::fragment() },
            ..Work::default()
        }
    }

    fn restore(&mut self, work: &Work) {
        self.sketch_mut().is_shown |= work.shows_code;
        if !work.code.is_empty() {
            self.sketch_mut().start(work.code.clone());
        }
        if !work.drafts.is_empty() {
            let drafts = Rc::make_mut(&mut self.drafts);
            (drafts.files, drafts.edits) = (work.drafts.clone(), 1);
        }
    }
}

impl Store {
    fn keep(&self, change: impl FnOnce(&mut Keeping) + 'static) {
        self.dispatch(Action::Keep(Box::new(change)));
    }

    pub fn make_link(&self, purpose: Purpose) {
        let view = work::to_json(&self.state.settings.view());
        self.send(Command::MakeLink { purpose, view });
    }

    pub fn close_share(&self) {
        self.keep(|keeping| keeping.shared = None);
    }

    /// From now on nothing is saved over the user's own work.
    pub fn borrow_bench(&self) {
        self.save();
        address::show("");
        self.keep(|keeping| {
            let Keeping { crashes, has_newer_work, .. } = *keeping;
            *keeping =
                Keeping { owner: Owner::Lesson, crashes, has_newer_work, ..Keeping::default() };
        });
    }

    pub fn return_to_own_work(&self) {
        address::show("");
        let is_newer = self.state.keeping.has_newer_work || Work::has_newer(true);
        self.keep(move |keeping| {
            keeping.has_newer_work = is_newer;
            keeping.has_newer_view = false;
        });
        self.open(if is_newer { None } else { Work::stored(true) }, Owner::Visitor);
    }

    /// What is on the bench takes the place of the user's own work.
    pub fn adopt(&self) {
        address::show("");
        self.keep(|keeping| (keeping.owner, keeping.arrived) = (Owner::Visitor, None));
        self.make_link(Purpose::Save { is_own: true });
    }

    pub(super) fn open(&self, work: Option<Work>, owner: Owner) {
        self.send(work::opening(work.as_ref()));
        if work.is_none() {
            self.change_sketch(Sketch::give_up);
        }
        self.keep(move |keeping| match work {
            Some(work) => keeping.opening = Some((work.into(), owner)),
            None => (keeping.owner, keeping.arrived) = (owner, None),
        });
    }

    fn open_address(&self, is_first: bool) {
        let text = address::fragment();
        let changed = Work::stored(false).filter(|work| is_first && work.based_on == text);
        match (text.is_empty(), changed) {
            (true, _) => self.return_to_own_work(),
            (false, Some(work)) => self.open(Some(work), Owner::Link),
            (false, None) => {
                self.send(Command::OpenLink(LinkToOpen {
                    text,
                    is_saved_work: false,
                    sample: None,
                }));
            }
        }
    }

    fn save(&self) {
        let keeping = &self.state.keeping;
        let is_kept = served::mode().is_none() && !address::is_embedded();
        match keeping.owner {
            _ if keeping.opening.is_some() => {}
            Owner::Visitor if is_kept => self.make_link(Purpose::Save { is_own: true }),
            Owner::Link if is_kept && self.state.has_changed_link() => {
                self.make_link(Purpose::Save { is_own: false });
            }
            _ => self.make_link(Purpose::Remember),
        }
    }
}

#[hook]
pub fn use_keeping(store: &Store) {
    let latest = use_mut_ref(|| store.clone());
    latest.replace(store.clone());
    let state = &store.state;

    let this = latest.clone();
    use_effect_with((), move |()| {
        let first = this.borrow().clone();
        if served::mode().is_none() || !address::fragment().is_empty() {
            first.open_address(true);
        }
        let listener = EventListener::new(&window(), "hashchange", move |_| {
            let store = this.borrow().clone();
            // The last keys pressed may still be waiting to be saved.
            if store.state.keeping.owner == Owner::Visitor && store.state.sketch.is_edited {
                store.save();
            }
            store.open_address(false);
        });
        move || drop(listener)
    });

    let this = store.clone();
    use_effect_with(state.keeping.refusals, move |&refusals| {
        if refusals > 0 {
            this.return_to_own_work();
        }
    });

    let settings = (state.settings.view(), state.settings.controls.inputs());
    use_effect_with(
        (state.starts, state.edits(), state.sketch.is_shown, settings),
        move |&(starts, ..)| {
            let save = move || {
                let store = latest.borrow().clone();
                if store.state.keeping.owner == Owner::Visitor
                    && store.state.keeping.shared.is_none()
                {
                    address::show("");
                }
                store.save();
            };
            let timer = (starts > 0).then(|| Timeout::new(SAVING_PAUSE_MS, save));
            move || drop(timer)
        },
    );
}
