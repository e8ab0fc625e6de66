//! Decides what goes on the bench and what is saved. It touches no browser API.
//!
//! ```text
//!            saved work is sent           the worker takes it           it runs
//! Holding ----------------------> Asking ---------------------> Restoring -------> Holding
//!    ^                               | it is refused, or crashes the worker
//!    '-------------------------------'
//! ```
//!
//! A link from elsewhere needs no phase of its own: nothing changes until the worker takes it.

use std::rc::Rc;

use crate::page::work::{Edits, Owner, Slot, Stored, Work};
use crate::protocol::link::{LinkToOpen, MadeLink, Moment, Purpose, RefusedLink};

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    /// Only in this phase is anything saved.
    Holding(Owner),
    /// Saved work is on its way to a bench that still holds the things of `held`.
    Asking { work: Rc<Work>, owner: Owner, held: Owner },
    /// It has taken the bench, and its unfinished edits are yet to be put back.
    Restoring { work: Rc<Work>, owner: Owner },
}

impl Default for Phase {
    fn default() -> Phase {
        Phase::Holding(Owner::Visitor)
    }
}

#[derive(Debug)]
pub enum Input {
    PageOpened,
    AddressChanged,
    /// The user has changed something, and paused.
    Changed,
    /// From now on nothing is saved over the user's own work.
    LessonBegun,
    /// The lesson cannot be fetched.
    LessonFailed,
    BackToOwnWork,
    /// What is on the bench takes the place of the user's own work.
    Adopt,
    ShareClosed,
    LinkOpening {
        is_saved_work: bool,
    },
    LinkOpened {
        has_newer_view: bool,
    },
    LinkArrived {
        moment: Moment,
        difference: Option<String>,
    },
    LinkRefused(RefusedLink),
    LinkMade(Purpose, Result<MadeLink, String>),
    /// A new worker has taken its place, with an empty bench.
    WorkerCrashed,
}

/// What the page must do, in this order.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Open(LinkToOpen),
    OpenFirstSample,
    MakeLink(Purpose),
    Pause,
    /// Nothing runs any more.
    ClearBench,
    RestoreEdits(Rc<Work>),
    ShowRefusal(RefusedLink),
}

/// What the user has before them.
#[derive(Clone, Default)]
pub struct Desk {
    pub has_bench: bool,
    /// Whether other firmware or another board has started since the last link opened.
    pub has_restarted: bool,
    pub edits: Edits,
}

/// The storage and the address bar.
pub trait Browser {
    fn read(&self, slot: Slot) -> Stored;
    /// False if there is no room, or no storage.
    fn write(&mut self, slot: Slot, work: Work) -> bool;
    /// Empties the slot, and keeps what was in it under another name.
    fn put_aside(&mut self, slot: Slot);
    /// The link in the address, or nothing.
    fn fragment(&self) -> String;
    fn clear_fragment(&mut self);
    /// By `segscope serve`, which brings a project of its own.
    fn is_served(&self) -> bool;
    fn is_embedded(&self) -> bool;
}

#[derive(Clone, Default, PartialEq)]
pub struct Keeping {
    phase: Phase,
    /// What last ran, whoever it belongs to. Only its link and sample count.
    remembered: Option<Rc<Work>>,
    /// Where the link that was opened has arrived.
    pub arrived: Option<Moment>,
    /// Says that it has arrived in another state than its author's.
    pub difference: Option<String>,
    /// The link's settings for the page are of a newer release, and were left out.
    pub has_newer_view: bool,
    /// The saved work is of a newer release, so nothing is saved over it.
    pub has_newer_work: bool,
    pub shared: Option<Result<MadeLink, String>>,
    pub cannot_save: bool,
}

impl Keeping {
    /// Whose things are on the bench.
    pub fn owner(&self) -> Owner {
        match self.phase {
            Phase::Holding(owner) | Phase::Restoring { owner, .. } => owner,
            Phase::Asking { held, .. } => held,
        }
    }

    pub fn step(&mut self, input: Input, desk: &Desk, browser: &mut dyn Browser) -> Vec<Effect> {
        let mut step = Step { keeping: self, desk, browser, effects: Vec::new() };
        step.take(input);
        step.effects
    }

    /// The saved work that is being opened, and whose it is.
    fn opening(&self) -> Option<(Rc<Work>, Owner)> {
        match &self.phase {
            Phase::Holding(_) => None,
            Phase::Asking { work, owner, .. } | Phase::Restoring { work, owner } => {
                Some((work.clone(), *owner))
            }
        }
    }
}

/// One transition under way.
struct Step<'a> {
    keeping: &'a mut Keeping,
    desk: &'a Desk,
    browser: &'a mut dyn Browser,
    effects: Vec<Effect>,
}

impl Step<'_> {
    fn take(&mut self, input: Input) {
        let owner = self.keeping.owner();
        match input {
            Input::PageOpened => self.open_page(),
            Input::AddressChanged => {
                // The last keys pressed may still be waiting to be saved.
                if owner == Owner::Visitor && !self.desk.edits.code.is_empty() {
                    self.save();
                }
                self.open_address();
            }
            Input::Changed => {
                if owner == Owner::Visitor && self.keeping.shared.is_none() {
                    self.browser.clear_fragment();
                }
                self.save();
            }
            Input::LessonBegun => {
                self.save();
                self.browser.clear_fragment();
                *self.keeping = Keeping {
                    phase: Phase::Holding(Owner::Lesson),
                    has_newer_work: self.keeping.has_newer_work,
                    ..Keeping::default()
                };
            }
            Input::LessonFailed => {
                if self.keeping.phase == Phase::Holding(Owner::Lesson) {
                    self.open_own_work();
                }
            }
            Input::BackToOwnWork => self.open_own_work(),
            Input::Adopt => {
                self.browser.clear_fragment();
                self.keeping.phase = Phase::Holding(Owner::Visitor);
                self.keeping.arrived = None;
                self.effects.push(Effect::MakeLink(Purpose::Save(Slot::Own)));
            }
            Input::ShareClosed => self.keeping.shared = None,
            Input::LinkOpening { is_saved_work } => self.hand_bench_over(is_saved_work),
            Input::LinkOpened { has_newer_view } => {
                self.keeping.has_newer_view = has_newer_view;
                if let Phase::Restoring { work, .. } = &self.keeping.phase {
                    self.effects.push(Effect::RestoreEdits(work.clone()));
                    self.keeping.phase = Phase::Holding(owner);
                }
            }
            Input::LinkArrived { moment, difference } => {
                self.keeping.arrived = Some(moment);
                self.keeping.difference = difference;
            }
            Input::LinkRefused(refused) => self.hear_refusal(refused, self.desk.has_bench),
            Input::LinkMade(Purpose::Share, made) => self.keeping.shared = Some(made),
            // Asked for just as a link opened, and so made of the link's bench.
            Input::LinkMade(Purpose::Save(Slot::Own), _) if owner == Owner::Link => {}
            Input::LinkMade(purpose, made) => self.keep(purpose, made.ok()),
            Input::WorkerCrashed => self.recover(),
        }
    }

    fn open_page(&mut self) {
        let fragment = self.browser.fragment();
        if fragment.is_empty() && self.browser.is_served() {
            return;
        }
        let changed = self.stored(Slot::ChangedLink);
        match changed.filter(|work| !fragment.is_empty() && work.based_on == fragment) {
            Some(work) => self.ask_for(work, Owner::Link),
            None => self.open_address(),
        }
    }

    fn open_address(&mut self) {
        let text = self.browser.fragment();
        if text.is_empty() {
            return self.open_own_work();
        }
        self.effects.push(Effect::Open(LinkToOpen { text, is_saved_work: false, sample: None }));
    }

    fn open_own_work(&mut self) {
        self.browser.clear_fragment();
        self.keeping.has_newer_view = false;
        self.keeping.has_newer_work |= self.browser.read(Slot::Own) == Stored::Newer;
        let work = if self.keeping.has_newer_work { None } else { self.stored(Slot::Own) };
        match work {
            Some(work) => self.ask_for(work, Owner::Visitor),
            None => {
                self.keeping.phase = Phase::Holding(Owner::Visitor);
                self.keeping.arrived = None;
                self.effects.push(Effect::OpenFirstSample);
            }
        }
    }

    /// What cannot be read is put aside, so that the next save does not destroy it.
    fn stored(&mut self, slot: Slot) -> Option<Work> {
        match self.browser.read(slot) {
            Stored::Work(work) => Some(work),
            Stored::Unreadable => {
                self.browser.put_aside(slot);
                None
            }
            Stored::Nothing | Stored::Newer => None,
        }
    }

    fn ask_for(&mut self, work: Work, owner: Owner) {
        self.effects.push(Effect::Open(LinkToOpen {
            text: work.link.clone(),
            is_saved_work: true,
            sample: work.sample.clone(),
        }));
        self.keeping.phase = Phase::Asking { work: work.into(), owner, held: self.keeping.owner() };
    }

    fn hand_bench_over(&mut self, is_saved_work: bool) {
        let keeping = &mut *self.keeping;
        let opening = keeping.opening().filter(|_| is_saved_work);
        keeping.remembered = opening.as_ref().map(|(work, _)| work.clone());
        keeping.phase = match opening {
            Some((work, owner)) => Phase::Restoring { work, owner },
            None => Phase::Holding(Owner::Link),
        };
        keeping.arrived = None;
        keeping.difference = None;
        keeping.shared = None;
    }

    fn hear_refusal(&mut self, refused: RefusedLink, has_bench: bool) {
        let is_saved_work = refused.is_saved_work;
        let opening = self.keeping.opening();
        self.keeping.phase = Phase::Holding(self.keeping.owner());
        if is_saved_work && refused.is_newer {
            self.keeping.has_newer_work = true;
        } else {
            if let Some((_, owner)) = opening.filter(|_| is_saved_work) {
                self.browser.put_aside(owner.slot());
            }
            self.effects.push(Effect::ShowRefusal(refused));
        }
        if is_saved_work || !has_bench {
            self.open_own_work();
        }
    }

    /// Asks for a link of the bench, which [`Step::keep`] then stores.
    fn save(&mut self) {
        let Phase::Holding(owner) = self.keeping.phase else { return };
        let is_kept = !self.browser.is_served() && !self.browser.is_embedded();
        // A link stays as it is until its files change; a reload then opens the changed ones.
        let is_changed = self.desk.has_restarted || self.desk.edits.has_files();
        self.effects.push(Effect::MakeLink(match owner {
            Owner::Visitor if is_kept => Purpose::Save(Slot::Own),
            Owner::Link if is_kept && is_changed => Purpose::Save(Slot::ChangedLink),
            _ => Purpose::Remember,
        }));
    }

    fn keep(&mut self, purpose: Purpose, made: Option<MadeLink>) {
        let ran =
            made.map(|made| Work { link: made.fragment, sample: made.sample, ..Work::default() });
        if let Purpose::Save(slot) = purpose {
            // A newer release may have saved just now, in another tab.
            self.keeping.has_newer_work |= self.browser.read(slot) == Stored::Newer;
            if !self.keeping.has_newer_work {
                let work = ran.as_ref().map(|ran| self.with_edits(ran, slot));
                self.keeping.cannot_save = !work.is_some_and(|work| self.browser.write(slot, work));
            }
        }
        if let Some(ran) = ran {
            self.keeping.remembered = Some(ran.into());
        }
    }

    /// What ran, with the files as they stand in the editors.
    fn with_edits(&self, ran: &Work, slot: Slot) -> Work {
        let Edits { drafts, code, shows_code } = self.desk.edits.clone();
        let based_on = match slot {
            Slot::Own => String::new(),
            Slot::ChangedLink => self.browser.fragment(),
        };
        Work { drafts, code, shows_code, based_on, ..ran.clone() }
    }

    fn recover(&mut self) {
        let is_opening = self.keeping.opening().is_some();
        match self.keeping.remembered.clone().filter(|_| !is_opening) {
            Some(ran) => {
                let owner = self.keeping.owner();
                self.ask_for(self.with_edits(&ran, owner.slot()), owner);
                // The same run may well crash again.
                self.effects.push(Effect::Pause);
            }
            // What was being opened crashed it, and would again at each reload.
            None => {
                self.effects.push(Effect::ClearBench);
                let reason = "it makes the simulator crash".to_owned();
                let refused = RefusedLink { reason, is_saved_work: is_opening, is_newer: false };
                self.hear_refusal(refused, false);
            }
        }
    }
}
