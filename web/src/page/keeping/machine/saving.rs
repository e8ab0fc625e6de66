//! Writes what is on the bench, and never over what another tab or a newer release has written.

use std::rc::Rc;

use super::{Effect, Held, Notice, Phase, Step};
use crate::page::work::{FIRST_KEY, Owner, Stored, Work};
use crate::protocol::link::MadeLink;

impl Step<'_> {
    /// At once: the text as it stands, with what last ran.
    pub(super) fn save(&mut self) {
        if matches!(self.keeping.phase, Phase::Restoring(_)) {
            return;
        }
        let Some(Held { seat, saved, work }) = self.keeping.held.clone() else { return };
        let mut work = self.desk.edits.clone().put_in(Rc::unwrap_or_clone(work));
        let is_edit = !work.has_text_of(&saved) || work.revision != saved.revision;
        work.is_scratch &= !work.has_text();
        work.revision = saved.revision.wrapping_add(is_edit.into());
        if work == *saved || work.is_scratch && seat.owner() != Owner::Visitor {
            return;
        }
        let stored = self.browser.read(&seat.key);
        let mut key = seat.key;
        if has_changed_elsewhere(&stored, &saved) {
            let is_same_project =
                matches!(&stored, Stored::Work(it) if it.based_on == work.based_on);
            if is_same_project && !is_edit {
                return;
            }
            key = self.later_key();
            if is_same_project {
                work.name = self.unused_name(&format!("{} (copy)", work.title()), &key);
                self.keeping.notice = Some(Notice::Copied);
            } else if stored == Stored::Newer {
                self.keeping.notice = Some(Notice::NewerWork);
            }
        } else if let Some(stored) = stored.work() {
            // Another tab may have renamed it.
            if stored.is_named {
                work = Work { name: stored.name, is_named: true, ..work };
            }
        } else if !is_edit && saved.saved_ms > 0.0 {
            // Another tab has deleted it.
            return;
        }
        if !work.is_named && !work.name.starts_with(&self.desk.title) {
            work.name = self.unused_name(&self.desk.title, &key);
        }
        work.saved_ms = self.browser.now_ms();
        self.browser.write(&key, &work);
        self.hold(key, work);
    }

    /// The bench goes on under this key, which holds `work` or nothing.
    pub(super) fn hold(&mut self, key: String, work: Work) {
        let Some(held) = &mut self.keeping.held else { return };
        let has_moved = held.seat.key != key;
        held.seat.key = key;
        held.saved = work.into();
        held.work = held.saved.clone();
        if held.seat.owner() == Owner::Visitor {
            self.keeping.own = held.seat.clone();
        }
        if has_moved {
            self.show_address();
        }
    }

    pub(super) fn change_work(&mut self, change: impl FnOnce(&mut Work)) {
        if let Some(held) = &mut self.keeping.held {
            change(Rc::make_mut(&mut held.work));
        }
    }

    pub(super) fn keep_run(&mut self, made: Result<MadeLink, String>) {
        self.keeping.notice.take_if(|notice| matches!(notice, Notice::TooLarge(_)));
        match made {
            Ok(made) => self.change_work(|work| {
                work.link = made.fragment;
                work.sample = made.sample;
                work.debugging = made.debugging;
            }),
            Err(reason) => self.keeping.notice = Some(Notice::TooLarge(reason)),
        }
        self.save();
    }

    pub(super) fn touch(&mut self) {
        if self.keeping.owner() != Owner::Lesson {
            self.change_work(|work| {
                work.is_scratch = false;
                work.revision = work.revision.wrapping_add(1);
            });
        }
    }

    /// Leaves the work as it stands in a project, and goes on in another.
    pub(super) fn branch(&mut self) {
        self.save();
        let Some(Held { seat, work, .. }) = self.keeping.held.clone() else { return };
        if work.is_scratch {
            return;
        }
        let (key, mut work) = (self.later_key(), Rc::unwrap_or_clone(work));
        if seat.owner() == Owner::Lesson {
            work.based_on.clear();
            self.browser.write(&key, &work);
            self.keeping.notice = Some(Notice::Kept { name: work.title().into(), key });
            return;
        }
        self.keeping.notice = Some(Notice::Kept { name: work.title().into(), key: seat.key });
        self.hold(key, Work { name: String::new(), is_named: false, saved_ms: 0.0, ..work });
    }

    /// The step begins as it is written, and the edits to it become a project.
    pub(super) fn restart_step(&mut self) {
        if !self.keeping.is_settled() || self.keeping.owner() != Owner::Lesson {
            return;
        }
        self.branch();
        let Some(Held { seat, work, .. }) = self.keeping.held.take() else { return };
        if !work.is_scratch {
            self.browser.remove(&seat.key);
        }
        // Scratch work with no text in the editors is never written.
        let fresh = Rc::new(Work { is_scratch: true, ..Work::default() });
        self.effects.push(Effect::ClearEditors);
        self.load(seat.clone());
        self.keeping.held = Some(Held { seat, saved: fresh.clone(), work: fresh });
    }

    pub(super) fn look_at_storage(&mut self) {
        self.keeping.listings += 1;
        let Some(held) = &self.keeping.held else { return };
        let stored = self.browser.read(&held.seat.key);
        if matches!(&stored, Stored::Work(work) if work.based_on == held.work.based_on)
            && has_changed_elsewhere(&stored, &held.saved)
        {
            self.keeping.notice = Some(Notice::Outdated);
        }
    }

    /// Examples that are only looked at take turns in one project.
    pub(super) fn scratch_key(&self) -> String {
        let mut projects = self.browser.projects().into_iter();
        let found = projects.find(|(_, it)| matches!(it, Stored::Work(work) if work.is_scratch));
        found.map_or_else(|| self.free_key(), |(key, _)| key)
    }

    pub(super) fn free_key(&self) -> String {
        let is_held = self.keeping.project().is_some_and(|(key, _)| key == FIRST_KEY);
        if !is_held && self.browser.read(FIRST_KEY) == Stored::Nothing {
            return FIRST_KEY.into();
        }
        self.later_key()
    }

    /// Made of the time, so that no key of a deleted project comes again.
    pub(super) fn later_key(&self) -> String {
        let held = self.keeping.project().map(|(key, _)| key);
        let mut keys = (self.browser.now_ms() as u64..).map(|ms| format!("{FIRST_KEY}.{ms}"));
        keys.find(|key| Some(key.as_str()) != held && self.browser.read(key) == Stored::Nothing)
            .unwrap_or_default()
    }

    /// For the project of `key`.
    pub(super) fn unused_name(&self, wanted: &str, key: &str) -> String {
        let others = self.browser.projects().into_iter().filter(|(other, _)| other != key);
        let taken: Vec<_> = others.filter_map(|(_, it)| Some(it.work()?.name)).collect();
        let numbered = (2..).map(|number: u32| format!("{wanted} {number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        names.find(|name| !taken.contains(name)).unwrap_or_default()
    }
}

/// Whether writing would destroy something that this tab has not seen. Settings do not count.
fn has_changed_elsewhere(stored: &Stored, seen: &Work) -> bool {
    match stored {
        Stored::Nothing => false,
        Stored::Work(work) => {
            let is_as_seen =
                !seen.is_scratch && work.revision == seen.revision && work.has_text_of(seen);
            !work.is_scratch && !is_as_seen
        }
        Stored::Newer | Stored::Unreadable => true,
    }
}
